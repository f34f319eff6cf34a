"""The public functions. `routerd/__init__.py` exports them."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from routerd.lab.run import Run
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
) -> Result:
    """Run a scenario: a file, a bundled name or a mapping. It works inside an event loop too.

    `overrides` sets keys as `--set` does, such as `{"flooding.trigger": "20%"}`. The result
    folder is written only if `out` names one. Raises `InputError` for bad input.
    """
    flags = {
        key: value for key, value in (("runtime", runtime), ("seed", seed)) if value is not None
    }
    loaded = load_scenario(scenario, {**(overrides or {}), **flags})
    result = Run(loaded, speed=speed).complete(None if out is None else Path(out))
    if result.summary["interrupted"]:
        raise KeyboardInterrupt
    return result
