"""Every paper's sweep, cut very short."""

import shutil

import pytest

from routerd.sweep.job import outcome_of
from tests.sweeping import plan, sweep
from tools.papers import __main__ as script
from tools.papers import extremal, pages, pilot, relaxations, tables

pytestmark = [pytest.mark.soak, pytest.mark.xdist_group("papers")]

SHORT = {"duration": "2s", "warmup": "0s"}
SMALLER = {"cube": "torus:3x3x3", "torus": "torus:3x3"} | dict.fromkeys(
    ("powerlaw", "large", "dense", "sparse"), "powerlaw:20:2.9"
)


def play_in_turn(tasks):
    for task in tasks:
        yield {task.key: outcome_of(task)}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    out, indexes = tmp_path_factory.mktemp("papers"), {}
    for name in script.SWEEPS:
        smaller = [("topology", source) for word, source in SMALLER.items() if word in name]
        earlier = {"traffic.1.start": "0s"} if "best-effort" in name else {}
        planned = plan(f"papers/{name}", fixed=SHORT | dict(smaller) | earlier, seeds=1)
        indexes[name], _ = sweep(planned, out / name, play_in_turn)
    return out, indexes


@pytest.mark.parametrize("name", script.SWEEPS)
def test_every_point_loads_as_it_stands_and_runs_when_cut_short(name, results):
    planned = plan(f"papers/{name}", seeds=1)
    assert len(planned.tasks) == len(planned.points) > 1
    assert results[1][name].failures == []


def test_pages_are_written_from_the_sweeps_folders(results, tmp_path, monkeypatch):
    out, indexes = results
    shutil.copytree(pages.DOCS, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(pages, "DOCS", tmp_path)
    for name, index in indexes.items():
        for plot in index.plots:
            (out / name / plot.png).write_text(name)
    before = [page.read_text() for page in pages.all_pages()]
    measured = pages.Measured(out, extremal.measure(range(1)), relaxations.measure(range(1), 0.01))
    verdicts = pages.write(measured)
    after = [page.read_text() for page in pages.all_pages()]
    assert "| All | 0 | 0 |" in verdicts  # one seed gives no interval
    assert verdicts in after[0]
    assert [text.count("\n") for text in after] == [text.count("\n") for text in before]
    copies = list(tmp_path.glob("plots/papers/*/*.png"))
    assert copies
    assert [copy.read_text() for copy in copies] == [copy.parent.name for copy in copies]
    needs = pilot.seeds_table(claim for own in measured.claims().values() for claim in own)
    assert [name for name in script.SWEEPS if f"| {name} |" not in needs] == []


def test_close_claims_keep_their_rows_when_their_sweeps_are_left_out(
    results, tmp_path, monkeypatch
):
    def close_rows():
        lines = [line for page in pages.all_pages() for line in page.read_text().splitlines()]
        return [line for line in lines if line.startswith(("| Table 1b", "| MCI: on stale state"))]

    monkeypatch.setattr(pages, "DOCS", shutil.copytree(pages.DOCS, tmp_path / "docs"))
    for name in {*script.SWEEPS} - {*script.CLOSE}:
        shutil.copytree(results[0] / name, tmp_path / name)
        for plot in results[1][name].plots:
            (tmp_path / name / plot.png).touch()
    before = close_rows()
    routes, model = extremal.measure(range(1)), relaxations.measure(range(1), 0.01)
    pages.write(pages.Measured(tmp_path, routes, model))
    assert (len(before), close_rows()) == (5, before)
    assert not any(tables.KEEP in page.read_text() for page in pages.all_pages())
