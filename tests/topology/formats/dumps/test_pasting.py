"""Dumps as terminals hand them over: with their own marks, and cut short."""

import re
from random import Random

import pytest

from tests.topology.dumps import notes, read, read_or_none, sample, ways

DUMPS = ["ospf-opaque-area.txt", "isis-database-detail.txt", "isis-ted.json"]
DUMPS += ["cisco.txt", "junos.txt"]
RUBBED_OUT = "\b" * 9 + " " * 9 + "\b" * 9


def paged(mark):
    def page(text):
        lines = text.splitlines(True)
        return "".join(mark * (n % 7 == 6 and n < len(lines) - 6) + s for n, s in enumerate(lines))

    return page


def prefixed(prefix):
    return lambda text: "".join(prefix + line for line in text.splitlines(True))


PASTINGS = {
    "prompts": lambda text: f"Last login: Mon\n[me@r1 ~]$ vtysh\nr1# show it\n{text}r1# exit\n",
    "time of XR": lambda text: f"RP/0/RP0/CPU0:r1#show it\nThu Nov  2 21:27:17.362 UTC\n{text}",
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "double spacing": lambda text: text.replace("\n", "\n\n"),
    "no indentation": lambda text: re.sub(r"(?m)^[ \t]+", "", text).strip(),
    "hard spaces": lambda text: text.replace("  ", "\xa0 "),
    "More on its own line": paged(" --More-- \n"),
    "More before a line": paged(" --More--         "),
    "More with backspaces": paged(f" --More-- {RUBBED_OUT}"),
    "More with ^H": paged(" --More-- " + RUBBED_OUT.replace("\b", "^H")),
    "More with escapes": paged("\x1b[7m--More--(45%)\x1b[27m\r\x1b[K"),
    "more of Junos": paged("---(more 12%)---\r\0                \r\0"),
    "less": paged(":\x1b[K\r\x1b[K"),
    "syslog": paged("*Mar  1 00:01:02.003: %SYS-5-CONFIG_I: Configured from console\n"),
    "logger's times": prefixed("[2026-01-05 10:00:01.250] "),
    "quoted in a mail": prefixed("> "),
    "UTF-16": lambda text: text.encode("utf-16"),
}


@pytest.mark.parametrize("name", DUMPS)
def test_terminal_changes_nothing(name):
    text = sample(name)
    plain = read(text)
    for pasting, paste in PASTINGS.items():
        assert read(paste(text)) == plain, pasting


def check_cuts(name, cuts):
    """What is cut is refused, or gives only true values and a note that the whole lacks."""
    text = sample(name)
    whole = read(text)
    true_values = {way[2:4] for way in ways(whole)} | {(155, 155)}
    true_values |= {(100_000, 100_000), (1_000, 750)}
    for cut in cuts(text):
        part = read_or_none(cut)
        if part and (part.routers, part.links) != (whole.routers, whole.links):
            new = "; ".join(set(part.notes) - set(whole.notes))
            assert re.search(r"cut|partial|LSAs? read", new), cut[-200:]
            assert {way[2:4] for way in ways(part)} <= true_values, cut[-200:]


@pytest.mark.parametrize("name", DUMPS)
def test_dump_cut_at_some_places_is_never_silently_smaller(name):
    def cuts(text):
        places = Random(1).sample(range(len(text)), 15)
        return [text[:at] for at in places] + [text[: text.find("\n", at) + 1] for at in places]

    check_cuts(name, cuts)


@pytest.mark.soak
@pytest.mark.parametrize("name", [name for name in DUMPS if name.endswith(".txt")])
def test_dump_cut_at_any_line_is_never_silently_smaller(name):
    def cuts(text):
        ends = [found.end() for found in re.finditer("\n", text)]
        return [text[:at] for at in ends] + [text[at:] for at in ends[:-8:5]]

    check_cuts(name, cuts)


@pytest.mark.parametrize(
    ("name", "last_words"),
    [
        ("ospf-opaque-area.txt", "Resource class/color: 0x8000"),
        ("ospf-opaque-area.txt", "Resource class/color: 0x80000000\n"),
        ("cisco.txt", "Affinity Bit : 0x1\n"),
        ("isis-database-detail.txt", "Traffic Engineering Metric: 33\n"),
        ("junos.txt", "Metric: 15\n"),
    ],
)
def test_link_that_lost_its_last_lines_is_left_out(name, last_words):
    text = sample(name)
    assert re.search(
        "cut short.* left out", notes(read(text[: text.index(last_words)] + last_words))
    )


def test_lines_lost_between_two_lsas_do_not_mix_their_values():
    lines = sample("ospf-opaque-area.txt").splitlines(True)
    topology = read("".join(lines[:28] + lines[58:]))
    assert "damaged left out" in notes(topology)
    assert 1_000 not in [way[2] for way in ways(topology)]


def test_dump_that_was_quit_at_the_pager_says_so():
    text = sample("ospf-opaque-area.txt")
    assert "cut short at a pager" in notes(read(text[: text.rindex("  LS age")] + "--More--\nr1#"))


def test_first_words_alone_are_no_link():
    assert read_or_none("\n   OSPF Rout") is None
    assert read_or_none("r1#show ip") is None


def test_our_own_file_may_quote_a_dump():
    text = "# from: OSPF Router with ID (1.1.1.1)\nlinks: [{between: [A, B]}]\n"
    assert read(text).links[0].between == ("A", "B")


def test_second_database_in_a_file_gets_a_note():
    both = read(sample("ospf-opaque-area.txt") + "r1# show\n" + sample("isis-database-detail.txt"))
    assert both.links == read(sample("ospf-opaque-area.txt")).links
    assert "only that of `show ip ospf database opaque-area` was read" in notes(both)
