import shutil

import pytest

from routerd.errors import InputError
from routerd.report.page.write import write_report
from routerd.results.folder import ResultFolder, result_folder
from tests.playing import command
from tests.report.folders import page_data, run
from tests.sweeping import plan, scenario_file, sweep


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return run(tmp_path_factory.mktemp("run"), "crankback")


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy")


def test_the_command_prints_the_path_and_refuses_a_foreign_folder(folder):
    assert command("report", folder).stdout == f"{folder / 'report.html'}\n"
    refused = command("report", folder.parent)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "not a result folder" in refused.stderr


def test_a_sweep_that_was_cut_short_says_so_and_counts_each_failed_point_once(tmp_path):
    def fail_two(tasks):
        yield {task.key: f"fault {number}" for number, task in enumerate(tasks[:2])}

    sweep(plan(scenario_file(tmp_path), seeds=3), tmp_path / "out", fail_two)
    text = write_report(tmp_path / "out").read_text()
    assert "This sweep was interrupted" in text
    assert "<dt>failed points</dt><dd>1</dd>" in text
    with pytest.raises(InputError, match="this is a sweep"):
        result_folder(tmp_path / "out")


def test_a_report_is_made_again_the_same_and_goes_with_its_run(folder):
    first = write_report(folder).read_bytes()
    assert write_report(folder).read_bytes() == first
    assert str(folder).encode() not in first
    run(folder, "first-call")
    assert not (folder / "report.html").exists()


@pytest.mark.parametrize("had_report", [False, True])
def test_a_users_own_file_is_never_overwritten(folder, had_report):
    if had_report:
        write_report(folder)
    (folder / "report.html").write_text("mine")
    with pytest.raises(InputError, match="routerd did not write this"):
        write_report(folder)
    assert (folder / "report.html").read_text() == "mine"


def test_a_run_that_is_going_on_has_no_report_yet(tmp_path):
    with ResultFolder(tmp_path, []), pytest.raises(InputError, match="still writing"):
        write_report(tmp_path)


@pytest.mark.parametrize(
    "name", ["summary.json", "scenario.yaml", "calls.csv", "links.csv", "samples.jsonl"]
)
@pytest.mark.parametrize("damage", [b"\xff\x00 {", b'{"format": 1}\n', b"a,b\n1,2\n"])
def test_a_damaged_file_is_named(folder, name, damage):
    (folder / name).write_bytes(damage)
    with pytest.raises(InputError, match=name):
        write_report(folder)
    assert not (folder / "report.html").exists()


@pytest.mark.parametrize("name", ["summary.json", "scenario.yaml", "calls.csv", "links.csv"])
def test_a_missing_file_is_named(folder, name):
    (folder / name).unlink()
    with pytest.raises(InputError, match=name):
        write_report(folder)


def test_samples_of_another_network_are_refused(folder, tmp_path):
    shutil.copy(run(tmp_path / "other", "local-repair") / "samples.jsonl", folder)
    with pytest.raises(InputError, match=r"samples\.jsonl:1: this sample is not of the network"):
        write_report(folder)


def test_a_report_does_without_samples_and_damaged_log_lines_and_says_so(folder):
    (folder / "samples.jsonl").unlink()
    with (folder / "logs" / "A.jsonl").open("a") as log:
        log.write('garbled\n{"t": 9')
    data, text = page_data(folder)
    assert data["frames"] == []
    assert "nothing to replay" in text
    assert "unfinished lines, 2 in all" in text
