import resource
import subprocess
import sys
from functools import partial

import pytest

from routerd.results.folder import write_atomically
from tests.playing import command

RUN = ("run", "chaos", "--speed=20")


def room_for(size):
    """No file can grow past this size, as on a full disk."""
    return partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))


def assert_refused(done, cause):
    assert done.returncode == 2
    assert cause in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("runtime", "size"), [("virtual", 0), ("virtual", 500), ("virtual", 30_000), ("tasks", 30_000)]
)
def test_full_disk_is_a_clear_error_and_leaves_no_summary(tmp_path, runtime, size):
    done = command(*RUN, "--runtime", runtime, "--out", tmp_path, preexec_fn=room_for(size))
    assert_refused(done, "cannot write the results: File too large; free some space")
    assert not list(tmp_path.glob("*summary*"))


def test_folder_that_cannot_be_made_is_a_clear_error(tmp_path):
    (tmp_path / "file").touch()
    done = command(*RUN, "--out", tmp_path / "file" / "results")
    assert_refused(done, "cannot write the results: Not a directory")


def test_full_disk_under_standard_output_is_a_clear_error(tmp_path):
    with (tmp_path / "output").open("w") as output:
        line = [sys.executable, "-m", "routerd", "list"]
        streams = {"stdout": output, "stderr": subprocess.PIPE, "text": True}
        done = subprocess.run(line, preexec_fn=room_for(10), check=False, **streams)
    assert_refused(done, "cannot write the output: File too large")


def test_a_write_that_fails_half_way_leaves_the_old_file_whole(tmp_path):
    def chunks():
        yield "half"
        raise OSError("no space left")

    path = tmp_path / "summary.json"
    path.write_text("old")
    with pytest.raises(OSError, match="no space"):
        write_atomically(path, chunks())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_logs_reads_a_file_whose_last_line_was_cut_off(tmp_path):
    command("run", "crankback", "--runtime=virtual", "--out", tmp_path)
    whole = command("logs", tmp_path).stdout.splitlines()
    log = tmp_path / "logs" / "A.jsonl"
    log.write_bytes(log.read_bytes()[:-20])
    done = command("logs", tmp_path)
    assert done.returncode == 0
    assert len(done.stdout.splitlines()) == len(whole) - 1
    assert "A.jsonl: left out 1 damaged or unfinished line" in done.stderr
