import json
import os

import pytest

from tests.playing import command
from tests.report.conftest import PATIENCE, browser  # noqa: F401


class Teacher:
    """Someone with a folder and a lab of their own, whose browser only notes what it is given."""

    def __init__(self, folder):
        self.folder = folder
        self.opened = folder / "opened.txt"
        opener = folder / "browser"
        opener.write_text('#!/bin/sh\necho "$1" >> opened.txt\n')
        opener.chmod(0o700)
        self._env = os.environ | {"ROUTERD_HOME": str(folder / "home"), "BROWSER": str(opener)}

    def tries(self, *words):
        return command(*words, cwd=self.folder, env=self._env)

    def runs(self, *words):
        done = self.tries(*words)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def brings_up(self, scenario, *words, name="lab"):
        """Gives the page's address."""
        self.lab = name
        (self.folder / "lab.json").write_text(json.dumps(scenario))
        said = self.runs("up", "lab.json", "--name", name, "--out=out", "--view", *words)
        return said.splitlines()[0]

    def tidies(self):
        if list(self.folder.glob("home/labs/*")):
            self.tries("down", self.lab)


@pytest.fixture
def teacher(tmp_path):
    teacher = Teacher(tmp_path)
    yield teacher
    teacher.tidies()


@pytest.fixture
def page(browser):  # noqa: F811
    """On a laptop's screen. An error of a script, a dialog or a foreign request fails the test."""
    trouble = []
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: trouble.append(error.stack))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: "//127.0.0.1:" in r.url or trouble.append(r.url))
    yield page
    page.close()
    assert trouble == []
