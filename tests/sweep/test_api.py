import asyncio
import inspect
import subprocess
import sys
from pathlib import Path

import numpy
import pytest

import routerd
from tests.sweeping import rows, scenario_file

SCENARIO = {
    "topology": "ring:4",
    "duration": 3,
    "traffic": [{"load": "50%", "bandwidth": "30Mbps", "hold": {"exponential": 1}}],
}


def test_rows_have_quantities_as_numbers_and_nothing_is_written(tmp_path, monkeypatch):
    async def as_in_a_notebook():
        vary = {"traffic.0.load": ["20%", 0.8], "routing.algorithm": ["static", "k-paths"]}
        return routerd.sweep(SCENARIO, vary=vary, seeds=2, baseline="static")

    monkeypatch.chdir(tmp_path)
    result = asyncio.run(as_in_a_notebook())
    assert (result.out, list(tmp_path.iterdir())) == (None, [])
    assert [point["traffic.0.load"] for point in result.points] == [0.2, 0.2, 0.8, 0.8]
    last = {"traffic.0.load": 0.8, "routing.algorithm": "k-paths"}
    alone = routerd.run(SCENARIO, "virtual", last, seed=2).summary
    wanted = last | {"seed": 2, "blocking": alone["blocking"], "best_effort_throughput": None}
    assert result.runs[-1].items() >= wanted.items()
    *_, base, point = (point["blocking"] for point in result.points)
    assert result.differences[-1]["blocking_diff"] == pytest.approx(point - base)


def test_folder_is_written_where_it_is_asked_for(tmp_path):
    source, out = Path(scenario_file(tmp_path)), tmp_path / "out"
    overrides = {"sweep.plots": [{"y": "blocking"}]}
    result = routerd.sweep(source, {"warmup": numpy.arange(2)}, numpy.int64(1), overrides, out)
    assert [run["fingerprint"] for run in result.runs] == [
        run["fingerprint"] for run in rows(out / "runs.csv")
    ]
    assert (result.out, (out / "blocking.pdf").is_file()) == (out, True)


def test_notebook_gets_a_table_and_a_plot_with_names_as_text():
    block = {"variants": {"<b>": {}, "<i>": {"warmup": 1}}, "labels": {"blocking": "<u>"}}
    html = routerd.sweep(SCENARIO | {"sweep": block}, seeds=1, baseline="<b>")._repr_html_()
    assert (html.count("<table"), html.count("<img"), "&lt;i&gt;" in html) == (2, 1, True)
    assert [tag for tag in ("<b>", "<i>", "<u>") if tag in html] == []


def test_failed_runs_and_a_missed_precision_are_warned_of_at_the_callers_line():
    vary, limit = {"flooding.trigger": ["10%", "soon"]}, {"sweep.max_seeds": 3}
    with pytest.warns(UserWarning, match="(?s)failed: flooding.trigger=soon.*2 points") as caught:
        result = routerd.sweep(SCENARIO, vary, overrides=limit, precision="0.01%")
    assert (len(result.runs), caught[-1].filename) == (3, __file__)


@pytest.mark.parametrize(
    "given",
    [
        {"vary": {"warmup": "1s"}},
        {"vary": {"warmup": []}},
        {"vary": {"warmup": 1}},
        {"vary": ["warmup"]},
        {"seeds": [1, 2]},
        {"jobs": 0},
        {"precision": 5},
    ],
)
def test_bad_input_is_an_input_error(given):
    with pytest.raises(routerd.InputError):
        routerd.sweep("crankback", **given)


def test_name_is_both_the_function_and_the_package():
    program = (
        "import routerd\n"
        "assert len(routerd.sweep('crankback', seeds=1).runs) == 1\n"
        "from routerd.sweep.plan import SweepPlan\n"
        "assert len(routerd.sweep('crankback', seeds=2).runs) == 2\n"
        "from routerd import sweep\n"
        "assert len(sweep('crankback').runs) == 3\n"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
    assert "baseline" in inspect.signature(routerd.sweep).parameters
