import os

import pytest

from routerd.failures import intact, jobs
from routerd.failures.timeline import FailureTimeline
from routerd.results.failures import FILES
from routerd.sweep.cluster import cluster
from routerd.sweep.job import outcome_of
from tests.failing import DIAMOND, study
from tests.failures.test_damage import TUNNELS
from tests.sweep.test_cluster import dask, scheduler

MESH = DIAMOND + "tunnels: [{mesh: [S, D], bandwidth: 1Mbps}]\n"


def in_this_process(waiting):
    for job in waiting:
        yield {job.key: outcome_of(job)}


@pytest.mark.soak
def test_cluster_gives_the_same_files_byte_for_byte(tmp_path, monkeypatch):
    """Under its nanny, as by default, a worker is a daemon."""
    monkeypatch.setattr(jobs, "_LEAST_BATCH", 3)
    scenario, options = DIAMOND + TUNNELS, ("--nthreads=1", f"--local-directory={tmp_path}")
    with scheduler(tmp_path) as (_, address), dask(tmp_path, "worker", address, *options) as worker:
        try:
            with cluster(address, print) as workers:
                assert study(tmp_path / "there", scenario, workers=workers).index["ok"]
        finally:
            worker.terminate()
            worker.wait()
    study(tmp_path / "here", scenario)
    for name in (*FILES, "scenario.yaml"):
        assert (tmp_path / "there" / name).read_bytes() == (tmp_path / "here" / name).read_bytes()


def test_worker_that_settles_otherwise_gives_no_figures(tmp_path, monkeypatch):
    digests = iter("ab")
    monkeypatch.setattr(intact.Intact, "digest", property(lambda _: next(digests)))
    found = study(tmp_path, MESH, "links", workers=in_this_process)
    assert {"another state" in row["error"] for row in found.details.values()} == {True}


def test_failure_whose_process_dies_has_empty_cells_and_the_others_go_on(tmp_path, monkeypatch):
    play = jobs.Single.play

    def die_on_one(job, control):
        return os._exit(9) if job.failures[0].name == "S->A" else play(job, control)

    monkeypatch.setattr(jobs.Single, "play", die_on_one)
    for name, workers in (("here", None), ("there", in_this_process)):
        found = study(tmp_path / name, MESH, "links", workers=workers)
        *others, last = found.rows.values()
        assert list(last.values()) == ["link", "S->A", *[""] * 10]
        assert ([row["lost"] for row in others], found.index["ok"]) == (["0"] * 4, False)
        assert "died" in found.details["S->A"]["error"]


def test_audit_is_taken_after_each_failure(tmp_path, monkeypatch):
    audit = FailureTimeline.audit

    async def leak_first(timeline):
        if timeline._lab.network.unplugged == {0, 1}:
            timeline._lab.runtime.slots[0].router.admission.links[1].take(0, 5, 7)
        return await audit(timeline)

    monkeypatch.setattr(FailureTimeline, "audit", leak_first)
    found = study(tmp_path, MESH, "links")
    assert [name for name, row in found.details.items() if row["audit_findings"]] == ["S->A"]
    assert not found.index["ok"]
