import pytest

from routerd.errors import InputError

OTHERS = {
    "4 3\n0 1\n1 2\n2 3": "counts",
    "4 3\n1 2 10\n2 3 10\n3 4 10": "counts",
    "3 2\n0 10 20\n1 30 40\n2 5 5\n0 1 9\n1 2 9": "counts",
    "3\n0 1 1\n1 0 1\n1 1 0": "counts",
    "A B C\nB C\nC D": "adjacency",
    "0 1 3\n1 0 2\n2 1 3\n3 0 2": "adjacency",
    "1 3 4\n2 3 5\n3 6\n5 6": "adjacency",
    "A: B C\nB: C\nC:": "adjacency",
    "0 2\n1 {}\n2 {}\n1 1\n2 {}": "syntax",
    "1 -> 2\n2 -> 3": "syntax",
    "a=1 b=2\nb=2 c=3": "syntax",
    "name: lab\nowner: us": "YAML",
    "1 1 0\n1 1 1\n0 1 1": "matrix",
    "*Vertices 2\n1 a\n2 b\n*Edges\n1 2": "Pajek",
    "%%MatrixMarket matrix coordinate\n3 3 2\n1 2 1\n2 3 1": "Matrix Market",
    "c roads\np sp 2 1\na 1 2 7": "DIMACS",
    "1 Oslo\n2 Bern\n#\n1 2": "Trivial Graph",
    "1|2|0\n1|3|-1": "CAIDA",
    "graph LR\nA --> B": "Mermaid",
    "hostname r1\ninterface Gi0/1\n bandwidth 100": "configuration",
    "import os\nimport sys": "program",
    "[lab]\nname = x": "INI",
    "apples 3\npears 4": "table of names and whole numbers",
    "Oslo,59.9,10.7\nBern,46.9,7.4": "table of names and figures",
    "127.0.0.1 localhost\n10.0.0.1 r1": "addresses",
    "2024-01-01,5\n2024-01-02,6": "time series",
    "r1:eth1 r2:eth1\nr2:eth2 r3:eth1\nr3:eth2 r1:eth2": "no name is in two",
    "Good morning\nDear all\nKind regards": "no name is in two",
    "Step one 1\nthen we go on\nand we stop here": "prose",
    "name,age,weight\nAda,36,60\nBo,41,80": "table of names and whole numbers",
    "item,kind,cost\napple,fruit,1\npear,fruit,2": "something other",
    "device,interface,speed\nA,eth1,10\nA,eth2,10": "ports",
    "LSP Name,from,to,bandwidth\nx,A,B,1": "tunnels",
    "at,from,to,bandwidth\n1,A,B,1": "calls",
    "src,dst,demand\nA,B,1": "demands",
    "services:\n  web: {image: x}": "Compose",
    '{"project_id": "x", "topology": {"nodes": [], "links": []}}': "GNS3",
    '{"nodes": [{"id": 0}], "adjacency": [[]]}': "adjacency JSON",
    '[{"source": "A", "target": "B"}]': "JSON",
}


@pytest.mark.parametrize("name", ["network.txt", "network.csv"])
@pytest.mark.parametrize("text", OTHERS)
def test_other_text_is_refused_in_one_line_that_says_what_it_is(load, text, name):
    kind = "" if name.endswith("csv") and text.startswith("services") else OTHERS[text]
    with pytest.raises(InputError, match=rf"\A.*looks like .*{kind}.*\Z"):
        load(text, name)


@pytest.mark.parametrize(
    ("text", "routers", "links"),
    [
        ("A B\nC D", 4, 2),
        ("1 2\n2 3\n3 1", 3, 3),
        ("3 2\n1 2\n1 3", 3, 3),
        ("1 2 3\n2 3 5\n3 1 4", 3, 3),
        ("1 2\n2 3 100\n3 1 100", 3, 3),
        ("1,2,3\n1,4,5\n2,4,4\n3,4,5", 4, 4),
        ("from,to\nKöln,B\nC,Ko\u0308ln", 3, 2),
        ("hub 1\nhub 2\nhub 3", 4, 3),
        ("h1 s1\nh2 s1\nh3 s1", 4, 3),
        ("1.1 1.2\n1.2 2.1", 3, 2),
        ("10.0.0.1 10.0.0.2\n10.0.0.2 10.0.0.3", 3, 2),
        ("2001:db8:: 2001:db8::1\n2001:db8::1 2001:db8::2", 3, 2),
        ("1\n2\n3\n4\n1 2\n2 3", 4, 2),
        ("A B\nB C\nD", 4, 2),
        ("hub,spoke,capacity\nA,B,1\nA,C,1", 3, 2),
        ("from,to\nx=1,y[2]", 2, 1),
        ("My network\n\nA B\nB C", 3, 2),
        ("Backbone\n1 2\n2 3", 3, 2),
        ("u v\n1 2\n2 3", 3, 2),
        ("| from | to |\n|---|---|\n| A | B |", 2, 1),
        ("from,to\nCore links\nA,B\nNew York\nTotal: 1\nExported on 2024-01-01", 3, 1),
    ],
)
def test_a_true_list_is_read_and_only_its_routers(load, text, routers, links):
    topology = load(text)
    assert (len(topology.routers), len(topology.links)) == (routers, links)


@pytest.mark.parametrize("missing", ["NaN", "#N/A", "n/a", "-"])
def test_a_missing_value_is_no_router(load, missing):
    with pytest.raises(InputError, match=r":3: .* is a missing value"):
        load(f"from,to\nA,B\nB,{missing}")


def test_names_that_differ_in_case_alone_are_noted(load):
    assert "'Oslo' and 'oslo' taken as different" in load("from,to\nOslo,B\nB,oslo").notes[0]
