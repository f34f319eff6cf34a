"""The commands of the README, the tutorial and the guides run, and print what is shown."""

import json
import re

import pytest

from tests import tshark
from tests.manual.pages import PAGES, blocks
from tests.manual.reader import follow
from tests.playing import ROOT, command

OWN_ALGORITHM = "docs/guides/own-algorithm.md"
FIRST = ["README.md", "docs/tutorial.md"]
GUIDES = FIRST + [page for page in PAGES if page.startswith("docs/guides/")]
FOLLOWED = [
    pytest.param(page, marks=() if page in FIRST else pytest.mark.soak)
    for page in GUIDES
    if page != OWN_ALGORITHM
    and any(block.is_run and block.kind in ("console", "python") for block in blocks(page))
]

pytestmark = pytest.mark.timeout(600)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """It has a checkout's samples, and labs of its own, which do not outlive it."""
    for name in ("scenarios", "tests"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.setenv("ROUTERD_HOME", str(tmp_path / "labs"))
    yield tmp_path
    if (tmp_path / "labs").exists():
        for lab in json.loads(command("labs", "--json").stdout):
            command("down", lab["name"])


@pytest.mark.parametrize("page", FOLLOWED)
def test_a_page_can_be_followed(page, folder):
    if any(block.is_run and "$ tshark" in block.text for block in blocks(page)):
        tshark.require()
    assert any(follow(page, folder))


def test_commands_that_are_not_run_are_marked():
    scripts = [(page, block) for page in GUIDES for block in blocks(page) if block.kind == "sh"]
    mend = "write these as `console` blocks, or put <!-- not run: REASON --> before them"
    assert [(page, block.line) for page, block in scripts if block.is_run] == [], mend


@pytest.mark.soak
def test_own_algorithm_ends_in_a_plot_and_an_agent_that_beats_random_choice(folder):
    output = follow(OWN_ALGORITHM, folder)
    assert (folder / "runs/compared/blocking.png").stat().st_size
    at_random, learnt = map(float, re.findall(r"([\d.]+) Gbit/s", output[-1]))
    assert learnt > at_random


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("$ seq 2\n2\n1", "did not print 1"),
        ("$ false", "exited with 1"),
        ("$ true\n$ echo $?\n1", "exited with 0"),
    ],
)
def test_a_page_that_shows_what_does_not_happen_fails(tmp_path, typed, complaint):
    (tmp_path / "page.md").write_text(f"```console\n{typed}\n```\n")
    with pytest.raises(AssertionError, match=complaint):
        follow(tmp_path / "page.md", tmp_path)
