"""Every link of the manual leads somewhere, and every page can be reached."""

import re
from urllib.parse import unquote, urlsplit

import pytest

from tests.manual.pages import PAGES, anchors, links
from tests.playing import ROOT


def targets(page):
    """Each link within the project, as its file and its anchor."""
    for url in map(urlsplit, links(page)):
        if not url.scheme:
            path = ((ROOT / page).parent / unquote(url.path)).resolve() if url.path else ROOT / page
            yield str(path.resolve().relative_to(ROOT.resolve())), unquote(url.fragment)


@pytest.mark.parametrize("page", PAGES)
def test_links_and_anchors_resolve(page):
    broken = [
        (file, anchor)
        for file, anchor in targets(page)
        if not (ROOT / file).exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_index_lists_every_page():
    listed = {file for file, _ in targets("docs/README.md")}
    assert set(PAGES) - listed - {"README.md", "docs/README.md"} == set()


def test_every_picture_is_shown():
    shown = {file for page in PAGES for file, _ in targets(page)}
    assert {str(path.relative_to(ROOT)) for path in ROOT.glob("docs/**/*.png")} - shown == set()


def test_pages_that_code_and_scenarios_name_exist():
    patterns = "routerd/**/*.py", "tools/**/*.py", "scenarios/**/*.yaml", "Makefile"
    texts = (path.read_text(encoding="utf-8") for each in patterns for path in ROOT.glob(each))
    named = {name for text in texts for name in re.findall(r"\bdocs/[\w/-]+\.md", text)}
    assert named
    assert named - set(PAGES) == set()
