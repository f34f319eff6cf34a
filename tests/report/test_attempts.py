"""A run's page tells of tunnels, preemptions, moves, switches and standbys."""

from tests.playing import example
from tests.report.folders import page_data, run
from tests.report.test_browser import attributes


def told(folder, source, overrides=None):
    """By call, each attempt's routers and outcome."""
    data, _ = page_data(run(folder, source, overrides))
    names, source = data["routers"], data["source"]
    return {
        call[0]: [
            (call[3] + "".join(names[source[k ^ 1]] for k in each["links"]), each["outcome"])
            for each in story["attempts"]
        ]
        for call, story in zip(data["calls"], data["stories"], strict=True)
    }


def test_preempted_route_names_its_link_and_the_stronger_call(tmp_path):
    assert told(tmp_path, example("te/preemption"))["bronze"][:2] == [
        ("SAB", "up until preempted on A->B, for gold"),
        ("SACB", "up until preempted on A->C, for silver"),
    ]


def test_moves_and_resizes_each_have_their_route(tmp_path):
    assert told(tmp_path, example("te/make-before-break"))["t"] == [
        ("ABD", "up until it was resized"),
        ("ABD", "up until B->D failed"),
        ("ABCD", "up until it moved"),
        ("ABD", "up, after a move"),
    ]


def test_failure_stops_the_working_route_and_not_the_later_standby(tmp_path):
    assert told(tmp_path, example("te/standby"))["safe"] == [
        ("SAD", "up until S->A failed"),
        ("SCD", "standby, then up"),
    ]


def test_standby_that_is_lost_leaves_the_working_route_up(tmp_path):
    events = {"events": [{"at": "1s", "link_down": ["C", "D"]}]}
    assert told(tmp_path, example("te/standby"), events)["safe"][:2] == [
        ("SAD", "up"),
        ("SCD", "standby, since lost or given up"),
    ]


def test_without_logs_the_last_route_and_standby_are_known(tmp_path):
    found = told(tmp_path, example("te/standby"), {"events": [], "log": "off"})
    assert found["safe"] == [("SAD", "last route"), ("SCD", "standby")]


def test_page_counts_tunnels_apart_from_calls_and_marks_a_groups_repair(visit, tmp_path):
    events = [{"at": "1s", "srlg_down": "duct"}, {"at": "2s", "srlg_up": "duct"}]
    folder = run(tmp_path, example("te/standby"), {"events": events, "duration": "4s"})
    assert not any(page_data(folder)[0]["arrivals"]["offered"])
    page = visit(folder)
    tiles = page.locator(".tiles div").all_text_contents()
    assert (tiles[0], any("blocked" in tile for tile in tiles)) == ("tunnels up2 of 2", False)
    assert attributes(page, "#faults-lane .mark", "class") == ["mark fault", "mark mend"]
    page.click("#calls-tab")
    page.select_option("#call-kind", "switched")
    page.click("#call-list tbody button")
    assert "a tunnel of 40Mbps" in page.inner_text("#story h2")
    assert attributes(page, ".attempt .badge", "class") == [
        "badge stopped",
        "badge ",
        "badge standby",
    ]
    assert "switched to its standby" in page.text_content("#ladder")
