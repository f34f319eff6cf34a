"""Clicks through the page of a live lab, as a teacher would."""

import json
import os
import re
import signal

from playwright.sync_api import expect

from routerd.lab.run import Run
from routerd.scenario.load import load_scenario

STALE = {"topology": "diamond", "flooding": {"period": "off", "trigger": "off"}}
MARKUP = ["<img src=x onerror=alert(1)>", "</script><script>alert(2)</script>", "a: [b], #'\"{{c}}"]


def click_router(page, name):
    number = page.evaluate("name => data.routers.indexOf(name)", name)
    page.locator(f'[data-router="{number}"]').click()


def click_link(page, name):
    """On its own half, where a link that is up is widest and one that is down is dashed."""
    x, y = page.evaluate(
        """name => {
          const { x, y } = curveOf(links.find((link) => link.name === name)).at(0.2);
          const box = map.getBoundingClientRect();
          return [box.x + x * camera.unit, box.y + y * camera.unit];
        }""",
        name,
    )
    page.mouse.click(x, y)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def place_call(page, source, destination, bandwidth):
    page.fill("#call-bandwidth", bandwidth)
    click_router(page, source)
    press(page, "Call from here")
    click_router(page, destination)


def test_lesson_on_stale_link_state(teacher, page):
    page.goto(teacher.brings_up(STALE, "--runtime=virtual", "--paused", "--no-open"))
    answer, caption = page.locator("#answer"), page.locator("#caption")
    wrong, message = page.locator("#map .label.wrong"), page.locator("#messages .message")
    expect(page.locator("#verdict")).to_have_text("Paused")

    page.check("#signalling-only")
    place_call(page, "B", "D", "40")
    expect(message).to_have_text(["setup"])
    for delivered in ("B > D setup of call call-1", "D > B confirm of call call-1"):
        press(page, "Step")
        expect(answer).to_contain_text(delivered)
    press(page, "Step")
    expect(answer).to_contain_text("No message has come")
    expect(message).to_have_count(0)  # the page shows each for a while, and so lags behind

    page.fill("#call-bandwidth", "20Mbps")
    click_router(page, "A")
    expect(wrong).to_have_text(["believes 45, actual 5, 30 s old"])
    press(page, "Call from here")
    click_router(page, "D")
    expect(message).to_have_text(["setup"])
    outward = int(message.get_attribute("data-over"))
    press(page, "Step")
    expect(message).to_have_text(["crankback"])
    assert int(message.get_attribute("data-over")) == outward ^ 1
    expect(page.locator("#story")).to_contain_text("refused at B->D")
    press(page, "Resume")
    expect(page.locator("#story .attempt").last).to_contain_text("A > C > E > D: up")
    expect(page.locator("#ladder")).to_contain_text("crankback")

    click_router(page, "B")
    press(page, "Advertise now")
    click_router(page, "A")
    expect(wrong).to_have_text([re.compile("believes 155, actual 135")] * 2)
    page.fill("[name=trigger]", "soon")
    press(page, "Set")
    expect(page.locator("#answer.refused")).to_contain_text("flooding.trigger")
    page.fill("[name=trigger]", "5")
    press(page, "Set")
    expect(caption).to_have_text("It is right about every link")

    press(page, "call-1")
    press(page, "Release call-1")
    expect(page.locator("#call-list .outcome")).to_have_text(["up", "released"])
    page.select_option("#view", "actual")
    click_link(page, "C → E")
    press(page, "Pull link")
    expect(caption).to_have_text("1 link down")
    page.keyboard.press("Escape")
    click_link(page, "C → E")
    press(page, "Mend link")
    expect(caption).to_have_text("Every link works")
    page.click("#logs-tab")
    expect(page.locator("#log-list")).to_contain_text("neighbor_down")

    with page.expect_download() as saving:
        press(page, "Save as scenario")
    saving.value.save_as(teacher.folder / "played.yaml")
    played = load_scenario(teacher.folder / "played.yaml")
    assert played.events[3].set.trigger == 0.05
    assert len(played.events) == 7

    teacher.runs("down", "lab")
    expect(page.locator("#gone")).to_be_visible()
    expect(page.locator("#step")).to_be_disabled()
    again = Run(load_scenario(teacher.folder / "out/scenario.yaml")).complete()
    summary = json.loads((teacher.folder / "out/summary.json").read_text())
    assert (again.summary["crankbacks"], summary["crankbacks"]) == (1, 1)
    assert again.summary["fingerprint"] == summary["fingerprint"]


def test_daemons_with_names_that_look_like_markup(teacher, page):
    first, middle, last = MARKUP
    line = {"links": [{"between": [first, middle]}, {"between": [middle, last]}]}
    scenario = {"topology": line, "adjacency": {"hello": "200ms", "dead": "10min"}}
    page.goto(teacher.brings_up(scenario, "--runtime=processes", "--no-open", name=middle))
    expect(page.locator("h1")).to_have_text(middle)
    expect(page.locator("#time-row")).to_be_hidden()

    place_call(page, first, last, "1Mbps")
    expect(page.locator("#story .attempt")).to_contain_text(f"{' > '.join(MARKUP)}: up")
    page.click("#links-tab")
    expect(page.locator("#link-list .fail")).to_contain_text("believes 155, actual 154")
    click_router(page, last)
    press(page, "Kill")
    expect(page.locator("#caption")).to_contain_text("It is dead")
    press(page, "Restart")
    expect(page.get_by_role("button", name="Kill")).to_be_visible()
    assert page.locator("img").count() == 0

    [record] = teacher.folder.glob("home/labs/*/lab.json")
    os.kill(json.loads(record.read_text())["pid"], signal.SIGKILL)
    expect(page.locator("#gone")).to_be_visible()
