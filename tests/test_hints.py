"""The two forms of the hints agree."""

import re
from pathlib import Path

from routerd import hints

COMPILED = Path(hints.__file__).with_name("compiled_hints.pxd").read_text()


def test_every_hint_has_a_compiled_form():
    """Cython would quietly call the plain one, which does nothing."""
    plain = {name for name, value in vars(hints).items() if type(value).__name__ == "function"}
    assert plain == set(re.findall(r"^cdef inline void (\w+)", COMPILED, re.M))
    assert "ARE_TAKEN" in COMPILED


def test_every_module_that_gives_hints_is_compiled_with_the_real_ones():
    sources = Path(hints.__file__).parent.rglob("*.py")
    users = [path for path in sources if "\nfrom routerd import hints\n" in path.read_text()]
    assert users
    for path in users:
        assert "cimport compiled_hints as hints" in path.with_suffix(".pxd").read_text(), path
