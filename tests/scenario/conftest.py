import pytest

from routerd.errors import InputError
from routerd.scenario.load import load_scenario

NETWORK = (
    "topology: {links: [{between: [Oslo, Bern]}, {between: [Bern, NO]}, {between: [NO, Köln]}]}"
)


@pytest.fixture
def load(tmp_path):
    """Loads these keys, with a line of four routers after them unless they state a topology."""

    def load(text, overrides=None):
        path = tmp_path / "s.yaml"
        path.write_text(text if "topology:" in text else f"{text}\n{NETWORK}", encoding="utf-8")
        return load_scenario(path, overrides or {})

    return load


@pytest.fixture
def mistakes(load, tmp_path):
    """The lines of the refusal of these keys, without the folder."""

    def mistakes(text, overrides=None):
        with pytest.raises(InputError) as refusal:
            load(text, overrides)
        return str(refusal.value).replace(f"{tmp_path}/", "").split("\n")

    return mistakes
