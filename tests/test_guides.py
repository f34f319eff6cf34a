"""The manual's code runs, and prints what the manual shows."""

import re

import pytest

from tests import tshark
from tests.playing import ROOT, shell


def blocks(page):
    text = (ROOT / "docs/guides" / page).read_text(encoding="utf-8")
    return re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL)


def follow(page, folder):
    """Save each block that starts with its file's name, and type each command. Gives the output.

    What is shown must be printed, in that order. `...` stands for more lines, or the rest of one.
    """
    output = []
    for kind, text in blocks(page):
        if name := re.match(r"# (\S+\.\w+)\n", text):
            (folder / name[1]).write_text(text, encoding="utf-8")
        for step in f"\n{text}".split("\n$ ")[1:] if kind == "console" else ():
            line, *shown = step.splitlines()
            done = shell(line, folder)
            assert done.returncode == 0, done.stderr
            output.append(done.stdout)
            printed = (" ".join(each.split()) for each in output[-1].splitlines())
            for expected in filter(None, (" ".join(each.split()) for each in shown)):
                pattern = re.escape(expected).replace(r"\.\.\.", ".*")
                is_there = expected == "..." or any(re.fullmatch(pattern, p) for p in printed)
                assert is_there, f"{line} did not print {expected}:\n{output[-1]}"
    return output


@pytest.mark.timeout(600)
def test_own_algorithm_ends_in_a_plot_and_an_agent_that_beats_random_choice(tmp_path):
    output = follow("own-algorithm.md", tmp_path)
    assert (tmp_path / "runs/compared/blocking.png").stat().st_size
    at_random, learnt = map(float, re.findall(r"([\d.]+) Gbit/s", output[-1]))
    assert learnt > at_random


def test_failures_goes_from_two_spreadsheets_to_the_worst_failure(tmp_path):
    (tmp_path / "scenarios").symlink_to(ROOT / "scenarios")
    assert len(follow("failures.md", tmp_path)) > 5


def test_captures_shows_a_crankback_in_tshark(tmp_path):
    tshark.require()
    assert len(follow("captures.md", tmp_path)) == 3


def test_python_examples_run_as_one_script(tmp_path):
    code = "\n".join(text for kind, text in blocks("python.md") if kind == "python")
    (tmp_path / "all.py").write_text(code, encoding="utf-8")
    done = shell("python all.py", tmp_path)
    assert done.returncode == 0, done.stderr
    printed = done.stdout.splitlines()
    assert printed[1].startswith("True 2.0")
    assert printed[2] == "['West Orange->Denver', 'Denver->West Orange']"
    assert len(printed) == 7
