import textwrap

import pytest

from routerd.topology.load import load_topology


@pytest.fixture
def load(tmp_path):
    """Loads text as a file. The default name has an ending that tells nothing."""

    def load_text(text, name="network.dat", **options):
        (tmp_path / name).write_text(textwrap.dedent(text), encoding="utf-8")
        return load_topology(tmp_path / name, **options)

    return load_text
