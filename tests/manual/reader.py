"""Follows a page of the manual in an empty folder, as its reader would.

1. A block that starts with `# NAME.EXT` is saved as that, and `# Add to NAME.EXT` adds to it.
2. Each command of a `console` block is typed. It must succeed, unless `echo $?` follows
   and shows its status.
3. What is shown must be printed, in that order. `...` stands for more lines, or for part of one.
4. The other `python` blocks run last, as one script. A `text` block after one is what it prints.
5. A block that is marked `<!-- not run: REASON -->` is left to `test_flags.py`.
"""

import re
from itertools import pairwise, zip_longest

from tests.manual.pages import blocks, steps
from tests.playing import shell

_FILE = re.compile(r"# (Add to )?(\S+\.\w+)\n")


def follow(page, folder):
    """Gives each command's output."""
    followed = [block for block in blocks(page) if block.is_run]
    output = []
    for block in followed:
        if name := _FILE.match(block.text):
            with (folder / name[2]).open("a" if name[1] else "w", encoding="utf-8") as file:
                file.write(block.text[name.end() if name[1] else 0 :])
        typed = steps(block) if block.kind == "console" else []
        for (line, shown), after in zip_longest(typed, typed[1:], fillvalue=("", [])):
            if line != "echo $?":
                status = int(after[1][0]) if after[0] == "echo $?" else 0
                output.append(_type(line, folder, shown, status))
    if code := [block.text for block in followed if _is_script(block)]:
        (folder / "examples.py").write_text("\n".join(code), encoding="utf-8")
        prints = (b.text for a, b in pairwise(followed) if _is_script(a) and b.kind == "text")
        output.append(_type("python examples.py", folder, "".join(prints).splitlines()))
    return output


def _is_script(block):
    return block.kind == "python" and not _FILE.match(block.text)


def _type(line, folder, shown, status=0):
    done = shell(f"exec 2>&1\n{line}", folder)
    assert done.returncode == status, f"{line} exited with {done.returncode}:\n{done.stdout}"
    printed = (" ".join(each.split()) for each in done.stdout.splitlines())
    for expected in filter(None, (" ".join(each.split()) for each in shown)):
        pattern = re.escape(expected).replace(r"\.\.\.", ".*")
        is_there = expected == "..." or any(re.fullmatch(pattern, each) for each in printed)
        assert is_there, f"{line} did not print {expected}:\n{done.stdout}"
    return done.stdout
