"""Reads the manual's pages, as GitHub shows them."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from markdown_it import MarkdownIt

from tests.playing import ROOT

PAGES = ["README.md", *sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("docs/**/*.md"))]


class Block(NamedTuple):
    """A block of code. A comment `<!-- not run: REASON -->` before it gives `is_run` false."""

    kind: str
    text: str
    line: int
    is_run: bool


@cache
def _tokens(page):
    return MarkdownIt().enable("table").parse((ROOT / page).read_text(encoding="utf-8"))


def blocks(page):
    tokens = _tokens(page)
    return [
        Block(token.info, token.content, token.map[0] + 1, not _is_mark(tokens[index - 1]))
        for index, token in enumerate(tokens)
        if token.type == "fence"
    ]


def _is_mark(token):
    return token.type == "html_block" and bool(re.match(r"<!-- not run: \w", token.content))


def steps(block):
    """Each command of a block, with the lines that it is shown to print."""
    text = block.text.replace("\\\n", "")
    if block.kind == "sh":
        return [(line, []) for line in text.splitlines() if line.strip()]
    typed = f"\n{text}".split("\n$ ")[1:] if block.kind == "console" else ()
    return [(line, shown) for line, *shown in map(str.splitlines, typed)]


def _spans(page):
    return (span for token in _tokens(page) for span in token.children or ())


def links(page):
    return [url for span in _spans(page) if (url := span.attrGet("href") or span.attrGet("src"))]


def quoted_code(page):
    return [span.content for span in _spans(page) if span.type == "code_inline"]


def anchors(page):
    tokens, seen = _tokens(page), Counter()
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            words = "".join(span.content for span in tokens[index + 1].children)
            name = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
            yield f"{name}-{seen[name]}" if seen[name] else name
            seen[name] += 1
