"""The comment that opens a scenario says what it is about, and is saved with it."""

import pytest

from routerd.scenario.load import load_scenario
from routerd.scenario.save import save_scenario


@pytest.mark.parametrize(
    ("comment", "about"),
    [
        ("", ""),
        ("# One\r\n# line.\r\n#\r\n# Two: <b>.\r\n\r\n# Not this.\r\n", "One line.\nTwo: <b>."),
        ("\ufeff\n#####\n## Boxed ##\n# -----\n", "Boxed"),
        ("# mine.yaml\n# yaml-language-server: $schema=s.json\n# Mine.\n", "Mine."),
        ("# " + "x" * 3_000 + "\n", "x" * 1_999 + "…"),
    ],
    ids=["none", "paragraphs", "rulers", "directives", "long"],
)
def test_opening_comment_is_read_and_survives_saving(tmp_path, comment, about):
    (tmp_path / "mine.yaml").write_bytes(f"{comment}topology: line:2\n# Nor this.\n".encode())
    scenario = load_scenario(tmp_path / "mine.yaml")
    assert scenario.about == about
    save_scenario(scenario, tmp_path)
    assert load_scenario(tmp_path / "scenario.yaml").about == about
