import re
from importlib import import_module
from pathlib import Path

import pytest

import routerd

LAYOUT = re.compile(r"cdef extern class ([\w.]+)\.(\w+).*:\n((?:    cdef .*\n)+)")
LAYOUTS = [
    pytest.param(module, name, body, id=name)
    for file in sorted(Path(routerd.__file__).parent.rglob("layouts.pxd"))
    for module, name, body in LAYOUT.findall(file.read_text())
]


def test_each_layer_has_its_layouts():
    assert {"Setup", "Place", "Offer"} <= {layout.id for layout in LAYOUTS}


@pytest.mark.parametrize(("module", "name", "body"), LAYOUTS)
def test_layout_lists_the_fields_as_python_stores_them(module, name, body):
    fields = ", ".join(line.split(maxsplit=3)[3] for line in body.splitlines()).split(", ")
    assert fields == sorted(getattr(import_module(module), name).__slots__)
