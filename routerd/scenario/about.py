"""What a scenario is about: the comment that opens its file, which the report shows."""

import re
from itertools import takewhile

_MOST_LETTERS = 2_000
_NOT_PROSE = re.compile(r"!|yaml-language-server:|vim?:|-\*-|\S+\.ya?ml$")  # or the file's name


def opening_comment(text: str) -> str:
    """Its paragraphs, a line each. It ends at the first line that is not a comment."""
    comment = takewhile(lambda line: line.startswith("#"), text.lstrip().splitlines())
    lines = (line.strip("# \t") for line in comment)
    prose = (line if re.search(r"\w", line) else "" for line in lines if not _NOT_PROSE.match(line))
    paragraphs = (" ".join(part.split()) for part in "\n".join(prose).split("\n\n"))
    about = "\n".join(filter(None, paragraphs))
    return about if len(about) <= _MOST_LETTERS else about[: _MOST_LETTERS - 1].rstrip() + "…"


def as_comment(about: str) -> str:
    """The lines that `opening_comment` reads back."""
    return "#\n".join(f"# {paragraph}\n" for paragraph in about.splitlines())
