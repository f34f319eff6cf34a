"""Every paper's sweep, cut very short."""

import shutil

import pytest

from routerd.sweep.job import outcome_of
from tests.sweeping import plan, sweep
from tools.papers import __main__ as script
from tools.papers import extremal

pytestmark = pytest.mark.soak

SHORT = {"duration": "2s", "warmup": "0s"}
SMALLER = {"cube": "torus:3x3x3", "powerlaw": "powerlaw:20:2.9", "savings": "torus:3x3"}


def play_in_turn(tasks):
    for task in tasks:
        yield {task.key: outcome_of(task)}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    out, indexes = tmp_path_factory.mktemp("papers"), {}
    for name in script.SWEEPS:
        smaller = [("topology", source) for word, source in SMALLER.items() if word in name]
        planned = plan(f"papers/{name}", fixed=SHORT | dict(smaller), seeds=1)
        indexes[name], _ = sweep(planned, out / name, play_in_turn)
    return out, indexes


@pytest.mark.parametrize("name", script.SWEEPS)
def test_every_point_loads_as_it_stands_and_runs_when_cut_short(name, results):
    planned = plan(f"papers/{name}", seeds=1)
    assert len(planned.tasks) == len(planned.points) > 1
    assert results[1][name].failures == []


def test_page_is_written_from_the_sweeps_folders(results, tmp_path, monkeypatch):
    out, indexes = results
    for name, picture in script.PICTURES.items():
        assert picture in [plot.png for plot in indexes[name].plots]
    before = (script.DOCS / "papers.md").read_text()
    shutil.copy(script.DOCS / "papers.md", tmp_path)
    monkeypatch.setattr(script, "DOCS", tmp_path)
    monkeypatch.setattr(script, "PICTURES", {})
    verdicts = script.write_page(out, extremal.measure(networks=1))
    after = (tmp_path / "papers.md").read_text()
    assert "| All | 0 |" in verdicts  # one seed gives no interval
    assert verdicts in after
    assert after.count("\n") == before.count("\n")
