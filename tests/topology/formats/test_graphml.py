import pytest

from routerd.errors import InputError
from routerd.topology.model import Site, Units

NODES = '<node id="A"/><node id="B"/>'


def graphml(body, keys="", prologue=""):
    return (
        f'{prologue}<graphml>{keys}\n<graph edgedefault="undirected">\n{body}\n</graph></graphml>'
    )


def test_keys_default_applies_where_an_edge_is_silent(load):
    keys = '<key id="c" for="edge" attr.name="Capacity"><default>10</default></key>'
    edges = '<edge source="A" target="B"/><edge source="B" target="A"><data key="c">2</data></edge>'
    topology = load(graphml(NODES + edges, keys), units=Units(bandwidth="Gbps"))
    assert [link.capacity[0] for link in topology.links] == [10e9, 2e9]


def test_yed_labels_and_places_are_found_among_the_graphics(load):
    shape = '<y:Shape><y:Geometry x="3" y="4"/><y:NodeLabel>Oslo<y:Model/></y:NodeLabel></y:Shape>'
    topology = load(graphml(f'<node id="n0"><data key="d6">{shape}</data></node>'))
    assert topology.routers == (Site("Oslo", x=3, y=4),)


def test_entity_bomb_is_refused(load):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    prologue = f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]>'
    with pytest.raises(InputError, match="limit on XML entity declarations"):
        load(graphml('<node id="&e9;"/>', prologue=prologue))


def test_external_entity_is_never_read(load, tmp_path):
    (tmp_path / "names.dtd").write_text('<!ENTITY name "Oslo">')
    prologue = f'<!DOCTYPE graphml SYSTEM "{tmp_path}/names.dtd">'
    assert len(load(graphml(NODES, prologue=prologue)).routers) == 2
    with pytest.raises(InputError, match="&name; is defined outside the file"):
        load(graphml('<node id="A"><data key="label">&name;</data></node>', prologue=prologue))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml(NODES)[:-12], ":4: this is not well-formed XML"),
        (graphml("<node/>"), ":3: this <node> has no id"),
        (graphml(NODES + '\n<edge source="A" target="b"/>'), ":4: .*did you mean 'B'"),
        (graphml("<a>" * 100_000), "limit of 50 levels"),
        (graphml("<a/>" * 100_000), "limit of 100,000 elements"),
        ("<!DOCTYPE html><html></html>", "this XML is <html>"),
    ],
    ids=lambda value: value[-30:],
)
def test_broken_file_is_refused_with_its_line(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_entities_are_refused_whatever_the_doctype_is_called(load):
    with pytest.raises(InputError, match="limit on XML entity declarations"):
        load('<!DOCTYPE lolz [<!ENTITY a "lol">]>\n<graphml>&a;</graphml>')
