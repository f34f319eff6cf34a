"""A router's output as it is pasted from a terminal or logged by one, without the terminal's part.

Indentation is dropped too, since pagers, mail and chat all change it.
"""

import re
from collections.abc import Iterator

PROMPT = ""
"""Stands for a line with a prompt, where one command's output ends."""

_LINE = re.compile(r"^.*$", re.MULTILINE)
_ESCAPE = re.compile(
    r"^:(?=\x1b)|(?:\x1b|\^\[)(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]{0,500}\x07|[()][A-Z0-9]|[=>78M])"
    r"|\^[HM]|[\x00-\x08\x0e-\x1f\x7f]"
)
_PAGER = re.compile(
    r"<?-{2,4} ?\(?more(?: \d{1,3}%)?\)? ?-{2,4}>?(?: ?\(\d{1,3}%\))?|^\s*lines \d+-\d+\S*|\(END\)",
    re.IGNORECASE,
)
_PREFIX = re.compile(  # a mail's quoting, or a logger's time
    r"(?:> ?)*+(?:\[[^\]]{0,30}\d\d:\d\d[^\]]{0,30}\]"
    r"|(?:\d{4}[-/]\d\d[-/]\d\d[ T_])?\d\d:\d\d:\d\d(?:[.,:]\d+)?(?:Z|[+-]\d\d:?\d\d)?)?[: ]*"
)
_PROMPT = re.compile(r"""\[[^\]]{1,100}\] ?[#$]|[^\s#"{][^\s"]{0,100}[#>$]|[#$](?: |$)|\{master""")
_LOGGED = re.compile(r"%[A-Z][\w-]{0,60}-\d-\w{1,40} ?:")  # a message on Cisco's console
_END_SEEN = 2_000


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that says something, with single spaces, and its number."""
    for number, found in enumerate(_LINE.finditer(text), start=1):
        if line := _tidied(found[0]):
            yield number, PROMPT if _PROMPT.match(line) else line


def split(line: str) -> tuple[str, str]:
    """The key in lower case, and the value, of a line such as `Link ID : 10.0.0.1`."""
    key, _, value = line.partition(":")
    return key.strip().lower(), value.strip()


def stops_at_pager(text: str) -> bool:
    """Whether a pager's question is the last thing before the end, or before the last prompt."""
    for line in reversed(text[-_END_SEEN:].split("\n")):
        if (shown := _tidied(line)) and not _PROMPT.match(shown):
            return False
        if (pager := _PAGER.search(line)) and not re.search(r"100%|END", pager[0]):
            return True
    return False


def unfinished_line(text: str) -> str:
    """The last line, if it has no line break and so may lack its end."""
    line = _tidied(text[text.rfind("\n") + 1 :])
    return "" if _PROMPT.match(line) else line


def _tidied(line: str) -> str:
    if "^" in line or not line.isprintable():
        line = _ESCAPE.sub("", line)
    if "--" in line or "lines" in line or "END" in line:
        line = _PAGER.sub("", line)
    if "%" in line and _LOGGED.search(line):
        return ""
    line = " ".join(line.split())
    prefix = _PREFIX.match(line)
    return line[prefix.end() :] if prefix else line
