import pytest

from routerd import InputError
from tests.failing import DIAMOND, study

MESH = DIAMOND + "tunnels: [{mesh: [S, D], bandwidth: 1Mbps}]\n"
NO_GROUPS = MESH.replace(", srlgs: [duct]", "")


def kinds(found):
    return {row["kind"] for row in found.rows.values()}


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (DIAMOND + "duration: 1s", {}, "has no tunnels"),
        (MESH, {"fail": "links,ruters"}, "did you mean 'routers'"),
        (MESH, {"fail": ""}, "write any of links,srlgs,routers"),
        (NO_GROUPS, {"fail": "srlgs"}, "no link is in a shared-risk group"),
        (MESH, {"fail": "routers", "adjacency__hello": "off"}, "--set adjacency.hello=1s"),
        (MESH, {"settle": "soon"}, "--settle: "),
        (MESH, {"settle": "0s"}, "longer than 0"),
        (MESH + "events: [{at: 1s, srlg_down: duct}]", {"fail": "srlgs"}, "nothing can fail"),
    ],
)
def test_what_cannot_be_studied_is_refused_and_nothing_is_written(tmp_path, text, flags, cause):
    with pytest.raises(InputError, match=cause):
        study(tmp_path, text, **flags)
    assert list(tmp_path.iterdir()) == []


def test_without_hellos_routers_are_left_out_with_a_note(tmp_path):
    found = study(tmp_path, MESH, adjacency__hello="off")
    assert kinds(found) == {"link", "srlg"}
    assert ["hello: off" in note for note in found.index["notes"]] == [True]


def test_network_without_groups_has_its_links_and_routers_failed(tmp_path):
    found = study(tmp_path, NO_GROUPS)
    assert (kinds(found), found.index["notes"]) == ({"link", "router"}, [])


def test_what_the_scenario_leaves_down_does_not_fail_again(tmp_path):
    found = study(tmp_path, MESH + "events: [{at: 1s, kill: A}]")
    assert sorted(found.rows) == ["B", "B->D", "D", "D->E", "E", "S", "S->B", "duct"]
    assert found.index["notes"] == ["left out 3 failures of what the scenario leaves down"]
    assert found.figures("S->B", "lost", "unreachable") == ["2", "2"]
