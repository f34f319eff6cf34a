import pytest

from routerd.errors import InputError

LAB = """\
name: lab
topology:
  nodes:
    no: {kind: linux}
    spine:
    lone:
  links:
    - endpoints: ["no:eth1", "spine:e1-1"]
    - type: veth
      endpoints: [{node: spine, interface: e1-2}, {node: no, interface: eth2}]
    - endpoints: ["spine:e1-3", "host:veth0"]
    - {type: macvlan, endpoint: {node: spine, interface: e1-4}, host-interface: eth0}
"""


def test_brief_and_extended_links_are_read_and_outside_ones_noted(load):
    topology = load(LAB)
    assert [site.name for site in topology.routers] == ["no", "spine", "lone"]
    assert [link.between for link in topology.links] == [("no", "spine"), ("spine", "no")]
    assert "2 links to outside the lab left out" in topology.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAB.replace("spine:e1-1", "spnie:e1-1"), ":8: .*did you mean 'spine'"),
        (LAB.replace(', "spine:e1-1"', ""), ":8: a link needs two endpoints"),
        (LAB.replace("    lone:", "{{- range $n := seq 1 4 }}"), ":6: this is a Go template"),
    ],
    ids=["misspelt", "short", "template"],
)
def test_broken_file_is_refused_with_its_line(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)
