"""The commands that the manual names are real, also those that no test can run."""

import re
import shlex

import pytest
from typer.main import get_command

from routerd.cli.app import app
from tests.manual.pages import PAGES, blocks, quoted_code, steps
from tests.playing import ROOT

CLI = get_command(app)
TARGETS = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)


def mistakes(line):
    """The unknown commands, flags and targets in a line of shell."""
    for part in re.split(r" (?:&&|\|\||[&|;>]) ", line):
        if found := re.search(r"(?:^|[ /])(routerd|make) (.*)", part.partition(" # ")[0]):
            name, *words = shlex.split(found[2])
            if found[1] == "make":
                yield from [f"make {name}"] * (name not in TARGETS and "=" not in name)
            elif not name.isupper():  # which stands for any command
                yield from unknown_flags(*([None, [name]] if name[0] == "-" else [name, words]))


def unknown_flags(name, words):
    if (command := CLI if name is None else CLI.commands.get(name)) is None:
        return [f"routerd {name}"]
    real = {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)}
    used = (flag[1] for word in words if (flag := re.match(r"\[?(--[\w-]+)", word)))
    return [flag for flag in used if flag not in {*real, "--help"}]


@pytest.mark.parametrize("page", PAGES)
def test_commands_and_flags_exist(page):
    lines = [line for block in blocks(page) for line, _ in steps(block)]
    lines += (code for code in quoted_code(page) if re.match(r"routerd |make ", code))
    assert [(line, mistake) for line in lines for mistake in mistakes(line)] == []


def test_a_wrong_command_flag_or_target_is_noticed():
    line = "sudo make dmeo && routerd run demo --sead=1 --json | routerd rnu  # routerd plays"
    assert list(mistakes(line)) == ["make dmeo", "--sead", "routerd rnu"]
