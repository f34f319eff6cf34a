"""Clicks through reports, and compares what they show with the result files."""

import json
import shutil
from bisect import bisect_right
from pathlib import Path

import pytest
from playwright.sync_api import expect

from routerd.lab.pace import Control
from routerd.scenario.load import load_scenario
from routerd.topology.numbering import Numbering
from tests.faults.dying import dying
from tests.playing import command
from tests.report.conftest import TWO_FRAMES
from tests.report.folders import lines, run, samples, table

HOSTILE = ["</script><img src=x onerror=alert(1)>", "__proto__", "{{7*7}}", "<!-- a > b"]


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    """Calls that block and crank back, and a link that fails under them."""
    scenario = {
        "topology": "fish",
        "duration": "4s",
        "flooding": {"hold_down": "1s"},
        "traffic": [{"rate": "40/s", "bandwidth": "20Mbps", "hold": {"exponential": "1s"}}],
        "events": [
            {"at": "2s", "link_down": ["C", "D"]},
            {"at": "3s", "link_up": ["C", "D"]},
            {"at": "3s", "expect": {"converged": True, "within": "1s"}},
        ],
    }
    return run(tmp_path_factory.mktemp("busy"), scenario)


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    return run(tmp_path_factory.mktemp("lesson"), "crankback")


def overlap(*shapes):
    a, b = (shape.bounding_box() for shape in shapes)
    axes = ("x", "width"), ("y", "height")
    return all(a[at] < b[at] + b[size] and b[at] < a[at] + a[size] for at, size in axes)


def rows(page, selector):
    read = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.eval_on_selector_all(f"{selector} tbody tr", read)


def attributes(page, selector, name):
    return page.eval_on_selector_all(selector, f"all => all.map(e => e.getAttribute('{name}'))")


def looks(page):
    """By link number. The map draws the fullest links last, and the failed ones over them."""
    drawn = [kind.removeprefix("link ") for kind in attributes(page, ".link", "class")]
    assert drawn == sorted(drawn, key=lambda look: (look == "cut", look))
    numbers = map(int, attributes(page, ".link", "data-link"))
    return [look for _, look in sorted(zip(numbers, drawn, strict=True))]


def level(share):
    return f"level-{bisect_right([0.25, 0.5, 0.75, 0.9], share) + (share > 0)}"


def test_the_headline_and_the_charts_agree_with_the_summary(visit, busy):
    page, summary = visit(busy), json.loads((busy / "summary.json").read_text())
    assert page.inner_text("#verdict") == "Passed"
    names, values = (page.locator(f".tiles {part}").all_inner_texts() for part in ("dt", "dd"))
    assert [values[names.index(name)] for name in ("calls", "blocked", "crankbacks")] == [
        str(summary["calls"]["requested"]),
        f"{summary['blocking']:.2%}",
        str(summary["crankbacks"]),
    ]
    assert rows(page, "#expectations") == [["✓ held", "3s", "converged, within 1s"]]
    assert attributes(page, "#faults-lane .mark", "class") == ["mark fault", "mark mend"]
    assert page.locator("#crankbacks-lane .mark").count() == summary["crankbacks"] > 1
    assert page.is_hidden("#crankbacks")
    calls = table(busy / "calls.csv")
    bins = [[c for c in calls if int(float(c["at"]) * 10) == tenth] for tenth in range(40)]
    blocking = [sum(c["state"] == "blocked" for c in some) / max(1, len(some)) for some in bins]
    assert list(map(float, attributes(page, "#blocking .bar", "data-value"))) == blocking
    rates = map(float, attributes(page, "#advertisements .bar", "data-value"))
    assert sum(rates) * 0.1 == pytest.approx(summary["advertisements_originated"])
    assert page.evaluate("document.documentElement.scrollHeight") == 768


def test_the_slider_replays_load_and_failures(visit, busy):
    page, links = visit(busy), table(busy / "links.csv")
    for time, failed in ((1, []), (2.5, ["C->D", "D->C"]), (4, [])):
        page.fill("#time", str(time))
        [sample] = [sample for sample in samples(busy) if sample["t"] == time]
        assert looks(page) == [
            "cut" if link["link"] in failed else level(reserved / int(link["capacity"]))
            for link, reserved in zip(links, sample["reserved"], strict=True)
        ]
        assert page.locator(".marks .failure").count() == len(failed) / 2
    page.select_option("#view", "mean")
    assert looks(page) == [level(float(link["utilisation"])) for link in links]
    page.select_option("#view", "peak")
    assert looks(page) == [level(float(link["peak"])) for link in links]
    page.press("#time", "Home")
    page.press("#time", "PageUp")
    assert page.inner_text("#clock") == f"{samples(busy)[10]['t'] * 1000:g}ms"
    page.fill("#time", "3.9")
    page.click("#play")
    expect(page.locator("#clock")).to_have_text("4s")
    expect(page.locator("#play")).to_have_text("Play")


def test_links_of_a_router_that_died_are_drawn_and_listed_as_unknown(visit, tmp_path):
    dying(4).complete(tmp_path)
    page = visit(tmp_path)
    assert "r1 died unasked" in page.inner_text(".caveat")
    page.select_option("#view", "mean")
    assert sorted(attributes(page, ".link.unknown", "data-link")) == ["1", "2"]
    assert page.is_visible("#unknown-key")
    page.click("#links-tab")
    unknown = [row[0] for row in rows(page, "#link-list") if row[-2:] == ["unknown"] * 2]
    assert sorted(unknown) == ["r1 → r0", "r1 → r2"]


def test_folder_of_release_0_1_shows_its_means_and_its_peaks_as_unknown(visit, tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "released/0.1/run", tmp_path / "run")
    page = visit(folder)
    assert ["link peak", "unknown"] in rows(page, "#figures")
    page.click("#links-tab")
    listed = rows(page, "#link-list")
    assert {row[-1] for row in listed} == {"unknown"}
    links = Numbering(load_scenario(folder / "scenario.yaml").topology).links
    uses = zip(links, table(folder / "links.csv"), strict=True)
    means = sorted(100 * float(use["utilisation"]) * k.capacity / k.limit for k, use in uses)
    assert sorted(float(row[-2][:-1]) for row in listed) == pytest.approx(means, abs=0.06)


def test_header_shows_the_calls_and_the_bandwidth_that_were_lost(visit, tmp_path):
    page = visit(run(tmp_path, Path(__file__).parents[1] / "faults/results/route-of-dropped.yaml"))
    names, values = (page.locator(f".tiles {tag}").all_inner_texts() for tag in ("dt", "dd"))
    assert dict(zip(names, values, strict=True))["calls dropped"] == "1 (5Mbps)"


def test_calls_and_logs_are_searched_and_filtered(visit, busy):
    page, calls = visit(busy), table(busy / "calls.csv")
    page.press("#summary-tab", "ArrowRight")
    assert [row[0] for row in rows(page, "#call-list")] == [call["id"] for call in calls]
    page.select_option("#call-kind", "blocked")
    page.fill("#call-search", "S0-1")
    wanted = [c["id"] for c in calls if c["state"] == "blocked" and "s0-1" in c["id"]]
    assert [row[0] for row in rows(page, "#call-list")] == wanted != []

    log = lines(*busy.glob("logs/*.jsonl"))
    page.click("#logs-tab")
    page.press("#time", "Home")
    assert page.inner_text("#log-count") == f"{len(log):,} lines"
    page.click("#log-list tfoot button")
    assert len(rows(page, "#log-list")) == 400
    page.select_option("#log-router", label="C")
    page.select_option("#log-event", "crankback")
    wanted = [e["call"] for e in log if (e["router"], e["event"]) == ("C", "crankback")]
    assert [row[3].split()[0] for row in rows(page, "#log-list")] == wanted != []
    page.fill("#log-from", "5")
    assert page.inner_text("#log-count") == "0 lines"


def test_the_log_follows_the_slider(visit, busy):
    page, log = visit(busy), lines(*busy.glob("logs/*.jsonl"))
    ready_at = json.loads((busy / "summary.json").read_text())["ready_at"]
    page.click("#logs-tab")
    for time in (3.5, 1):
        page.fill("#time", str(time))
        last = max(t for t in (round(event["t"] - ready_at, 6) for event in log) if t <= time)
        current = page.locator("#log-list [aria-current]")
        assert current.inner_text().split()[0] == f"{last:.6f}"
        expect(current).to_be_in_viewport()
        assert float(page.inner_text("#log-list .to-come td")) > time
    page.click("#log-list caption button")
    assert len(rows(page, "#log-list")) == 400
    page.uncheck("#log-follow")
    assert page.locator("#log-list .to-come").count() == 0


def test_a_lesson_opens_on_what_it_is_about_and_on_its_stale_link(visit, lesson):
    page = visit(lesson)
    assert page.inner_text("#about").startswith("A source routes on stale link state, is refused")
    assert "1 set-up met a link that refused" in page.inner_text("#account")
    assert [(row[0], row[2]) for row in rows(page, "#moment-list")][2:5] == [
        ("500ms", "A places video: 20Mbps to D."),
        ("501ms", "B refuses video on B->D (bandwidth), and cranks it back. Ladder"),
        ("508ms", "video is up, on A > C > E > D."),
    ]
    assert page.locator(".chart svg:visible").count() == 0
    assert page.locator(".label.wrong").all_text_contents() == ["believes 45, actual 5"]
    stale = page.locator(".marks .stale, .label.wrong rect").all()
    badges = page.locator("#map .badge circle").all()
    assert (len(stale), len(badges)) == (2, 2)
    assert not any(overlap(mark, badge) for mark in stale for badge in badges)

    page.click("#moment-list tbody tr >> nth=1")
    assert page.locator(".label").all_text_contents() == ["5 of 45 free"]
    page.uncheck("#show-numbers")
    assert page.locator(".label").count() == 0
    page.click("#crankbacks-lane .mark")
    assert (page.inner_text("#clock"), page.input_value("#view")) == ("500ms", "0")
    page.click("#moment-list :text('Ladder')")
    page.fill("#time", "1")
    assert page.is_visible("#ladder")
    page.click("#close-call")
    assert page.locator(".route").count() == 0


def test_nothing_overflows_a_phone_and_text_grows_on_a_projector(visit, lesson):
    page = visit(lesson)
    small = page.locator("#map .name >> nth=0").bounding_box()["height"]
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.evaluate(TWO_FRAMES)
    assert page.locator("#map .name >> nth=0").bounding_box()["height"] > 1.25 * small
    page.set_viewport_size({"width": 360, "height": 740})
    for tab in ("summary", "calls", "links", "logs"):
        page.click(f"#{tab}-tab")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("#map .name").count() == 5


def test_colour_goes_by_what_is_reservable(visit, tmp_path):
    links = [{"between": ["A", "B"], "capacity": "100Mbps", "reservable": "40%"}]
    events = [{"at": 0, "call": {"from": "A", "to": "B", "bandwidth": "38Mbps"}}]
    page = visit(run(tmp_path, {"topology": {"links": links}, "events": events, "duration": 1}))
    assert looks(page) == ["level-5", "level-0"]
    assert page.locator(".label").all_text_contents() == ["2 of 40 free", "40 free"]
    page.click("#links-tab")
    assert rows(page, "#link-list")[0][:3] == ["A → B", "40Mbps", "95.0%"]
    assert page.is_visible("#links-note")


def test_crankbacks_are_charted_where_no_log_can_mark_them(visit, tmp_path):
    page = visit(run(tmp_path, "crankback", {"log": "off"}))
    assert page.is_hidden("#crankbacks-lane")
    rates = map(float, attributes(page, "#crankbacks .bar", "data-value"))
    assert sum(rates) * 0.05 == pytest.approx(1)


def test_the_parts_draw_new_data(visit, lesson):
    page = visit(lesson)
    page.click("#calls-tab")
    page.evaluate("""() => {
        data.stories[1] = { ...data.stories[1], rungs: data.stories[1].rungs.slice(0, 3) };
        data.log = [[0, 2, "novel", "news"]];
        data.frames[0].reserved.fill(45e6);
        update({ calls: true, log: true, frame: 0, view: "actual" });
    }""")
    assert page.locator(".rung").count() == 3
    assert looks(page).count("level-5") == 4
    page.click("#logs-tab")
    page.select_option("#log-event", "novel")
    assert rows(page, "#log-list") == [["0.000000", "C", "novel", "news"]]


def test_a_stale_belief_explains_a_crankback(visit, lesson):
    page = visit(lesson)
    links = [link["link"] for link in table(lesson / "links.csv")]
    page.select_option("#view", "actual")
    page.fill("#time", "0.25")
    assert page.locator(".route").count() == 0
    assert looks(page)[links.index("B->D")] == "level-4"
    page.click("[data-router='0']")
    assert page.input_value("#view") == "0"
    assert set(looks(page)) == {"level-0"}
    assert attributes(page, ".marks .stale", "class") == ["stale level-4"]
    page.click("#links-tab")
    assert rows(page, "#link-list")[0][:4] == ["B → D", "45Mbps", "88.9%", "0.0%"]

    page.click("#calls-tab")
    page.press("#call-list button:text('video')", "Enter")

    def drawn():
        return [links[int(link)] for link in attributes(page, ".route", "data-route-link")]

    assert drawn() == ["A->B", "B->D", "A->C", "C->E", "E->D"]
    assert page.locator(".attempt b").all_inner_texts() == ["refused at B->D (bandwidth)", "up"]
    page.click(".attempt >> nth=0")
    assert drawn() == ["A->B", "B->D"]
    assert page.locator(".routes .failure").count() == 1
    messages = page.locator(".rung:has(.arrow) text:not(.time)").all_text_contents()
    assert messages == ["setup", "crankback", *["setup"] * 3, *["confirm"] * 3, *["release"] * 3]
    page.keyboard.press("Escape")
    assert drawn() == []


def test_a_dead_router_is_crossed_out_and_believes_nothing(visit, tmp_path):
    page = visit(run(tmp_path, "router-failure"))
    page.fill("#time", "1.2")
    assert page.inner_text("#caption") == "2 links down, 1 router dead"
    expect(page.locator(".router.dead")).to_have_attribute("data-router", "1")
    page.hover("[data-router='1']")
    assert "Dead" in page.inner_text("#tooltip")
    page.select_option("#view", label="r0’s belief")  # noqa: RUF001
    assert "cut" not in looks(page)
    page.fill("#time", "2.5")
    assert looks(page).count("cut") == 4
    page.select_option("#view", "1")
    assert "dead" in page.inner_text("#caption")


def test_names_stay_text(visit, tmp_path):
    first, *_, last = HOSTILE
    scenario = {
        "topology": {"links": [{"between": HOSTILE[n : n + 2]} for n in range(3)]},
        "events": [
            {"at": 0, "call": {"id": first, "from": first, "to": last, "bandwidth": "1Mbps"}},
            {"at": 1, "link_down": HOSTILE[:2]},
            {"at": 2, "expect": {"call": first, "route": HOSTILE[::-1]}},
        ],
    }
    (tmp_path / "mine.yaml").write_text(f"# {first}\n#\n# {last}\n{json.dumps(scenario)}")
    page = visit(run(tmp_path / "out", tmp_path / "mine.yaml"))
    assert page.locator("#about, .about").all_inner_texts() == [first, last]
    assert f"{first} places {first}: 1Mbps to {last}." in page.inner_text("#moment-list")
    assert page.inner_text("#verdict") == "Failed"
    assert " > ".join(HOSTILE[::-1]) in page.inner_text("#expectations")
    page.select_option("#view", "1")
    page.click("#calls-tab")
    page.click("#call-list tbody tr")
    assert " > ".join(HOSTILE) in page.inner_text(".attempt")
    assert page.locator("#rails title").all_text_contents() == HOSTILE
    page.click("#logs-tab")
    page.select_option("#log-router", label="__proto__")
    assert {row[1] for row in rows(page, "#log-list")} == {"__proto__"}
    assert page.locator("img").count() == 0


def test_long_names_are_told_apart_and_push_nothing_out_of_view(visit, tmp_path):
    names = ["x" * 69 + "1", "x" * 69 + "2"]
    call = {"id": "c" * 70, "from": names[0], "to": names[1], "bandwidth": "1Mbps"}
    scenario = {"topology": {"links": [{"between": names}]}, "events": [{"at": 0, "call": call}]}
    page = visit(run(tmp_path, scenario))

    def fits(selector):
        inner, outer = (page.locator(each).bounding_box() for each in (selector, ".side"))
        return outer["x"] <= inner["x"] <= outer["x"] + outer["width"] - inner["width"]

    assert sorted(name[-1] for name in page.locator("#map .name").all_text_contents()) == ["1", "2"]
    page.click("#logs-tab")
    assert fits("#log-list")
    page.click("#calls-tab")
    page.click("#call-list tbody tr")
    assert all(map(fits, ("#call-list", "#rails text >> nth=0", "#rails text >> nth=1")))


def test_runs_with_little_to_show_still_open(visit, tmp_path):
    stopped = Control()
    stopped.stop()
    folders = {
        "Passed": run(tmp_path / "lonely", {"topology": "line:1", "log": "off"}),
        "Interrupted": run(tmp_path / "stopped", "crankback", control=stopped),
    }
    for verdict, folder in folders.items():
        page = visit(folder)
        assert page.inner_text("#verdict") == verdict
        for control in ("#show-numbers", "#zoom-in", "#links-tab", "#logs-tab", "#calls-tab"):
            page.click(control)
        assert page.inner_text("#call-list tfoot") == "No calls to show."


def test_a_large_network_can_be_zoomed_into(visit, tmp_path):
    scenario = {
        "topology": "powerlaw:300:3",
        "duration": "1s",
        "log": "off",
        "adjacency": {"hello": "off"},
        "flooding": {"delivery": "instant"},
        "routing": {"algorithm": "widest-shortest"},
        "traffic": [{"rate": "50/s", "bandwidth": "20Mbps"}],
    }
    page = visit(run(tmp_path, scenario))
    assert len(looks(page)) == 900
    page.select_option("#view", "299")
    assert "900 one-way links" in page.inner_text("#caption")
    x = page.get_attribute("[data-router='299']", "cx")
    page.click("#zoom-in")
    expect(page.locator("[data-router='299']")).not_to_have_attribute("cx", x)
    page.click("#calls-tab")
    page.click("#call-list tbody tr >> nth=0")
    route = table(tmp_path / "calls.csv")[0]["route"]
    assert page.inner_text(".attempt span:last-child") == f"{route}: last route"


def test_a_sweep_shows_its_plots_and_a_table_that_sorts(visit, tmp_path):
    options = ["--set", "duration=60s", "--set", "warmup=0s", "--seeds", 2, "--jobs", 1]
    done = command(
        "sweep", "erlang", "--vary", "traffic.0.rate=5/s,20/s", *options, "--out", tmp_path
    )
    assert done.returncode == 0, done.stderr
    page, points = visit(tmp_path), table(tmp_path / "points.csv")
    widths = page.eval_on_selector_all("figure img", "all => all.map(img => img.naturalWidth)")
    assert len(widths) == len(list(tmp_path.glob("*.svg")))
    assert all(widths)
    page.dblclick("#points th:has-text('blocking') >> nth=0")
    for row, point in zip(rows(page, "#points"), points[::-1], strict=True):
        assert row[:2] == [point["traffic.0.rate"], "2"]
        shown = [float(number) / 100 for number in row[2].split("±")]
        wanted = [float(point["blocking"]), float(point["blocking_ci95"])]
        assert shown == pytest.approx(wanted, abs=0.0005)  # three digits of a percentage
    page.fill("#point-search", "20")
    expect(page.locator("#points tbody tr:visible")).to_have_count(1)
