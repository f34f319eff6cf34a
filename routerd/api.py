"""The public functions. `routerd/__init__.py` exports them."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path

from routerd.plugins.interface import Given
from routerd.plugins.used import with_plugins
from routerd.posix import require_posix
from routerd.results.result import Result
from routerd.scenario.load import load_scenario


def run(
    scenario: str | PathLike[str] | Mapping[str, object],
    runtime: str | None = None,
    overrides: Mapping[str, object] | None = None,
    out: str | PathLike[str] | None = None,
    *,
    seed: int | None = None,
    speed: float = 1.0,
    plugins: Iterable[Given] | None = None,
    capture: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Run a scenario: a file, a bundled name or a mapping. It works inside an event loop too.

    `overrides` sets keys as `--set` does, such as `{"flooding.trigger": "20%"}`. The result
    folder is written only if `out` names one. `plugins` lists classes or files that the scenario
    may name. With `capture`, the folder also gets `capture.pcapng`, for Wireshark. `jobs` or
    `scheduler` spreads the tasks runtime over processes or a Dask cluster. Raises `InputError`
    for bad input, and for a mistake in a plug-in.
    """
    require_posix("routerd.run")
    from routerd.lab.run import Run
    from routerd.runtime.interface import Spread

    flags = {
        key: value for key, value in (("runtime", runtime), ("seed", seed)) if value is not None
    }
    with with_plugins(plugins):
        loaded = load_scenario(scenario, {**(overrides or {}), **flags})
    prepared = Run(loaded, speed=speed, capture=capture, spread=Spread(jobs, scheduler))
    result = prepared.complete(None if out is None else Path(out))
    if result.summary["interrupted"]:
        raise KeyboardInterrupt
    return result
