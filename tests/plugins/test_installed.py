"""A package of plug-ins, found through its entry points."""

import json

from tests.playing import command
from tests.plugins.samples import algorithm_file, long_way_file, scenario_file


def test_package_appears_in_the_list_though_part_of_it_is_broken(installed):
    done = command("list", "--json", **installed)
    listed = json.loads(done.stdout)
    assert listed["algorithms"]["long-way"] == "Always the long way."
    assert list(listed["triggers"]) == ["always"]
    assert "'broken' (ways.broken) cannot be loaded" in done.stderr


def test_package_is_imported_only_for_a_name_that_is_not_ours(installed, tmp_path):
    done = command("check", "crankback", **installed)
    assert (done.returncode, done.stderr) == (0, "")
    done = command("check", scenario_file(tmp_path), **installed)
    assert done.returncode == 2
    assert "No module named 'nowhere'" in done.stderr


def test_package_runs_in_processes_and_its_copy_stands_without_it(installed, tmp_path):
    out = tmp_path / "out"
    done = command("run", long_way_file(tmp_path), "--runtime=processes", "--out", out, **installed)
    assert done.returncode == 0, done.stdout + done.stderr
    assert command("report", out, **installed).stderr == ""
    flags = command("replay", out).stderr.splitlines()[-1].split()
    assert flags[1::2] == [str(out / "plugins/ways/long.py"), str(out / "plugins/more.py")]
    assert (
        command("run", out / "scenario.yaml", "--runtime=virtual", *flags, cwd=tmp_path).returncode
        == 0
    )


def test_file_may_not_take_an_installed_name(installed, tmp_path):
    file = algorithm_file(tmp_path / "mine.py")
    file.write_text(file.read_text().replace('"own"', '"long-way"'))
    done = command("list", "--plugin", file, **installed)
    assert done.returncode == 2
    assert "two algorithms are named long-way" in done.stderr
