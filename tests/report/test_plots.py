import pytest

from routerd.report.plots import Picture, draw_plots
from routerd.results.sweep.index import read_index
from routerd.results.sweep.scales import scale_of
from routerd.results.sweep.tables import read_points
from tests.sweeping import plan, rows, scenario_file, sweep

BLOCK = """
    sweep:
      seeds: 2
      vary: {routing.period: [4, 500ms]}
      variants:
        _$\\frac{$: {}
        on demand: {routing.algorithm: widest-shortest, without: routing.period}
      plots:
        - {y: blocking, title: ../$a^$ <b>}
        - {y: blocking, x: variant}
        - {y: blocking, x: routing_time_per_call, scale: log}
        - {y: best_effort_throughput, scale: log}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plots")
    sweep(plan(scenario_file(folder, BLOCK)), folder / "out")
    return folder / "out"


def axes_of(folder, number):
    index = read_index(folder)
    [axes] = Picture(index, index.plots[number], read_points(folder, index)).draw().axes
    return axes


@pytest.mark.parametrize(
    ("values", "unit", "positions"),
    [
        (["1", "2.5"], "", [1, 2.5]),
        (["0%", "150%"], "%", [0, 150]),
        (["500ms", "120s"], "s", [0.5, 120]),
        (["1ms", "20ms"], "ms", [1, 20]),
        (["64kbps", "5Mbps"], "Mb/s", [0.064, 5]),
        (["20/s", "3/s"], "per second", [20, 3]),
        (["30s", "off"], None, [0, 1]),
    ],
)
def test_quantities_stand_by_size_and_anything_else_in_a_row(values, unit, positions):
    scale = scale_of({value: value for value in values})
    assert (scale.unit, list(scale.positions.values())) == (unit, pytest.approx(positions))


def test_markers_and_bars_are_the_means_and_intervals_of_points_csv(folder):
    slow, fast, on_demand = (
        (100 * float(point["blocking"]), 100 * float(point["blocking_ci95"]))
        for point in rows(folder / "points.csv")
    )
    axes = axes_of(folder, 0)
    assert (axes.get_xlabel(), axes.get_ylabel()) == (
        "Recomputation period (s)",
        "Blocking (% of calls)",
    )
    [(line, _, [bars])] = axes.containers
    assert line.get_xydata().ravel().tolist() == pytest.approx([0.5, fast[0], 4, slow[0]])
    assert bars.get_segments()[1][:, 1] == pytest.approx([slow[0] - slow[1], slow[0] + slow[1]])
    assert axes.lines[-1].get_ydata() == pytest.approx([on_demand[0]] * 2)


def test_categories_are_named_and_not_joined(folder):
    axes = axes_of(folder, 1)
    assert [label.get_text() for label in axes.get_xticklabels()] == ["_$\\frac{$", "on demand"]
    styles = [(line.get_linestyle(), line.get_marker()) for line, _, _ in axes.containers]
    assert styles == [("None", "o"), ("None", "s")]


def test_categories_against_another_figure_each_get_a_named_marker(tmp_path):
    file = scenario_file(tmp_path, "sweep: {plots: [{y: blocking, x: computation_rate}]}")
    sweep(plan(file, "routing.algorithm=static,widest-shortest", seeds=1), tmp_path / "out")
    [legend] = axes_of(tmp_path / "out", 0).figure.legends
    assert [text.get_text() for text in legend.get_texts()] == ["static", "widest-shortest"]


def test_axes_legend_and_title_use_plain_names_or_the_users(tmp_path):
    source = scenario_file(tmp_path, "sweep: {labels: {blocking: Loss}}")
    flags = ("traffic.0.rate=5/s,10/s", "signalling.trunk_reservation=[],[2%]")
    for labels in ({}, {"traffic.0.rate": "λ (Hz)"}):
        sweep(plan(source, *flags, seeds=1, labels=labels), tmp_path / "out")
        axes = axes_of(tmp_path / "out", 0)
        assert axes.get_xlabel() == ("λ (Hz)" if labels else "Arrival rate (per second)")
        assert axes.get_ylabel() == "Loss (% of calls)"
        assert axes.figure.legends[0].get_title().get_text() == "Trunk reservation"
    assert axes.figure.get_suptitle() == "Loss against λ (Hz)"


def test_bars_of_lines_stand_apart_and_are_said_to_be_95_percent_intervals(tmp_path):
    flags = ("duration=3s,4s", "routing.algorithm=static,k-paths")
    sweep(plan(scenario_file(tmp_path), *flags, seeds=2), tmp_path / "out")
    axes = axes_of(tmp_path / "out", 0)
    axes.figure.draw_without_rendering()
    first, second = (
        bars.get_transform().transform(bars.get_segments()[0])[0, 0] * 72 / axes.figure.dpi
        for _, _, [bars] in axes.containers
    )
    assert second - first == pytest.approx(4)
    assert "Means of 2 runs. Bars are 95% confidence intervals." in axes.figure.get_supxlabel()


def test_every_kind_is_drawn_inside_the_folder_with_users_text_as_text(folder):
    draw_plots(folder)
    plots = read_index(folder).plots
    assert sorted(path.name for path in folder.glob("*.svg")) == sorted(p.svg for p in plots)
    assert all((folder / plot.pdf).read_bytes().startswith(b"%PDF") for plot in plots)
    picture = (folder / plots[0].svg).read_text()
    assert "<!-- _$\\frac{$ -->" in picture
    assert "<b>" not in picture
