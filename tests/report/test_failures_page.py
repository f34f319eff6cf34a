"""Clicks through the page of `routerd failures`, and compares it with the tables."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from routerd import InputError
from routerd.report.page import failures as page_module
from routerd.report.page.write import write_report
from routerd.scenario.load import load_scenario
from tests import failing
from tests.failing import DIAMOND
from tests.failures.test_damage import TUNNELS
from tests.report.test_browser import HOSTILE, attributes, looks, rows


def study(*arguments):
    """Playwright's event loop has this thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(failing.study, *arguments).result()


@pytest.fixture
def diamond(tmp_path):
    return study(tmp_path, DIAMOND + TUNNELS)


def numbers(page, selector, name):
    return [int(number) for number in attributes(page, selector, name)]


def test_click_shows_a_failure_with_its_loads_and_its_tunnels_routes(visit, diamond):
    page = visit(diamond.folder)
    listed = [(row[0], row[2]) for row in rows(page, "#failure-list")]
    assert listed == [(f"{r['kind']} {name}", r["lost"]) for name, r in diamond.rows.items()]
    assert "1 tunnel (1Gbps)" in page.inner_text(".remark")

    page.click("#failure-list button:text-is('A->D')")
    idle, gold, stub = "level-0", "level-3", "level-1"
    assert looks(page) == [idle, idle, "cut", "cut", gold, idle, gold, idle, idle, stub]
    assert rows(page, "#change-list") == [
        ["bronze70Mbps", "lostpreempted", "B > D", "–"],
        ["gold60Mbps", "restored", "S > A > DS > B > D", "5ms"],
    ]
    assert numbers(page, "#map .flow.new", "data-flow-link") == [4, 6]
    assert numbers(page, "#map .flow.lost", "data-flow-link") == [6]
    assert "link_down: [A, D]" in page.text_content("#command")

    page.click("#change-list button:text-is('gold')")
    assert numbers(page, ".route.stopped", "data-route-link") == [0, 2]
    assert numbers(page, "[data-attempt='1'] .route", "data-route-link") == [4, 6]
    page.keyboard.press("Escape")
    page.select_option("#view", "intact")
    assert ("cut" in looks(page), page.locator("#map .route, #map .flow").count()) == (False, 0)

    page.click("#links-tab")
    assert ["B → D", "100Mbps", "70.0%", "60.0%"] in rows(page, "#link-list")
    page.click("#intact-tab")
    assert rows(page, "#tunnel-list")[0][:2] == ["huge1Gbps", "down"]
    page.click("#failures-tab")
    page.click("#failure-list button:text-is('B')")
    assert numbers(page, ".router.dead", "data-router") == [3]


def test_names_stay_text(visit, tmp_path):
    ends = zip(HOSTILE, [*HOSTILE[1:], HOSTILE[0]], strict=True)
    scenario = {
        "topology": {"links": [{"between": list(pair), "srlgs": [HOSTILE[0]]} for pair in ends]},
        "tunnels": [{"id": HOSTILE[0], "from": HOSTILE[1], "to": HOSTILE[3], "bandwidth": "1Mbps"}],
    }
    page = visit(study(tmp_path, load_scenario(scenario), "srlgs").folder)
    page.click("#change-list button")
    assert page.inner_text("#caption") == f"srlg {HOSTILE[0]} · tunnel {HOSTILE[0]}"
    assert set(page.locator("#map .name").all_text_contents()) >= set(HOSTILE[1:])
    assert page.locator("img").count() == 0


def test_ten_thousand_tunnels_are_drawn_a_page_at_a_time_and_can_be_searched(visit, diamond):
    """The page is made from the files alone, so the tunnels are multiplied there."""
    path = diamond.folder / "routes.jsonl"
    intact, *failures = map(json.loads, path.read_text().splitlines())
    own, copies = intact["tunnels"], range(2_500)
    intact["tunnels"] = [[f"{name}-{k}", *rest] for k in copies for name, *rest in own]
    for each in failures:
        each["changes"] = [
            [len(own) * k + t, *rest] for k in copies for t, *rest in each["changes"]
        ]
    path.write_text("".join(json.dumps(line) + "\n" for line in (intact, *failures)))
    page = visit(diamond.folder)
    assert page.text_content("#tunnel-count") == "10,000 tunnels"
    assert page.inner_text("#change-count") == "7,500 tunnels"
    assert page.locator("body *").count() < 10_000
    page.fill("#change-search", "stub-2499")
    assert [row[0] for row in rows(page, "#change-list")] == ["stub-24995Mbps"]


def test_failure_that_the_page_has_no_room_for_shows_no_loads(visit, diamond, monkeypatch):
    monkeypatch.setattr(page_module, "_MOST_BYTES", 1)
    page = visit(diamond.folder)
    page.click("#failure-list button:text-is('A->D')")
    assert set(looks(page)) == {"unknown"}
    assert "changes.csv has them" in page.inner_text("#failure-facts")


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("failures.json", '"planned"', '"plan"', "damaged"),
        ("failures.json", '"format": 1', '"format": 9', "needs a newer routerd"),
        ("routes.jsonl", "\n", "", "damaged"),
        ("routes.jsonl", "[0,2]", "[0,99]", "not the routes of the network"),
    ],
)
def test_damaged_file_is_named(tmp_path, name, old, new, cause):
    path = study(tmp_path, DIAMOND + TUNNELS, "srlgs").folder / name
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        write_report(tmp_path)
