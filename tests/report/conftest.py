"""A headless Chromium, in which any console error, dialog or request fails the test."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from routerd.report.page.write import write_report

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
PATIENCE = 120_000  # ms: only a page that is broken makes a test wait this long
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture(scope="module")  # Playwright keeps an event loop running, which others must not see
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("ROUTERD_BROWSER") == "required" else pytest.skip
        give_up("there is no Chromium to test the report in; try: apt-get install chromium")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser):
    """Opens a folder's report on a laptop's screen, with no network."""
    trouble = []
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    page.set_default_timeout(PATIENCE)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error.stack))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.is_navigation_request() or trouble.append(r.url))

    def open_report(folder):
        report = folder / "report.html"
        page.goto((report if report.exists() else write_report(folder)).as_uri())
        page.evaluate(TWO_FRAMES)  # the map and the charts are drawn once they know their size
        return page

    yield open_report
    page.close()
    assert trouble == []
