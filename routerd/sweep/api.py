"""The public function `routerd.sweep`."""

import warnings
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory

from routerd.errors import InputError
from routerd.plugins.loading import Given, loading
from routerd.posix import require_posix
from routerd.results.sweep.index import Options
from routerd.results.sweep.remarks import failures, precision_remarks
from routerd.sweep.axes import axis_from_python
from routerd.sweep.plan import SweepPlan
from routerd.sweep.precision import parse_precision
from routerd.sweep.result import SweepResult
from routerd.sweep.run import sweeping
from routerd.sweep.workers import open_workers


def sweep(
    scenario: str | PathLike[str] | Mapping[str, object],
    vary: Mapping[str, Iterable[object]] | None = None,
    seeds: int | None = None,
    overrides: Mapping[str, object] | None = None,
    out: str | PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    precision: str | float | None = None,
    baseline: str | float | None = None,
    plugins: Iterable[Given] | None = None,
) -> SweepResult:
    """Run a scenario at every combination of values, as `routerd sweep` does.

    `scenario` is a file, a bundled name or a mapping, and `vary` gives keys their values, such as
    `{"traffic.0.load": ["20%", "40%"]}`. `plugins` lists classes or files that it may name.
    A folder is written only if `out` names one. It works
    inside an event loop too. Raises `InputError` for bad input, and warns of runs that failed and
    of points that missed the `precision`.
    """
    require_posix("routerd.sweep")
    if not isinstance(vary, Mapping | None):
        raise InputError('vary must be a mapping, such as {"flooding.trigger": ["10%", "20%"]}')
    axes = [axis_from_python(key, values) for key, values in (vary or {}).items()]
    options = Options(
        seeds=seeds,
        precision=None if precision is None else parse_precision(precision),
        baseline=None if baseline is None else str(baseline),
    )
    with loading(plugins):
        plan = SweepPlan(scenario, axes, overrides or {}, options)
    with ExitStack() as stack:
        workers = stack.enter_context(open_workers(jobs, scheduler, warnings.warn))
        folder = Path(stack.enter_context(TemporaryDirectory()) if out is None else out)
        run = stack.enter_context(sweeping(plan, folder))
        run.play(workers, lambda *_: None)
        if (index := run.index()).interrupted:
            raise KeyboardInterrupt
        if out is not None:
            run.draw_plots()
        result = SweepResult(run, None if out is None else folder)
    has_missed = index.precision is not None and index.precision.missed
    if remarks := failures(index) + (precision_remarks(index) if has_missed else []):
        warnings.warn("\n".join(remarks), stacklevel=3)
    return result
