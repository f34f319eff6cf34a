import os
import subprocess
import sys

import pytest

from tests.playing import ROOT
from tests.plugins.samples import written

TYPED = """
    import networkx as nx
    import routerd

    class Mine(routerd.Algorithm):
        name = "mine"
        exponent: float = 2.0

        def precompute(self, view: routerd.View) -> None:
            self._paths: list[str] = nx.shortest_path(view.to_networkx(), view.source, "D")

        def route(self, view: routerd.View, call: routerd.Call) -> list[routerd.Link] | None:
            def cost(link: routerd.Link) -> float | None:
                return link.age + link.delay if link.available >= call.bandwidth else None

            return view.shortest_route(call, cost)

        def on_result(
            self, call: routerd.Call, route: list[routerd.Link], refused: routerd.Link | None
        ) -> None:
            print(call.id, [link.name for link in route], refused and refused.colors)

    class Old(routerd.Trigger):
        name = "old"

        def fires(self, link: routerd.TriggerLink) -> bool:
            link.delay  # type: ignore[attr-defined]
            return link.age > 1 and link.available != link.advertised

    routerd.run("demo", plugins=[Mine, Old, "other.py"]).summary["blocking"]
    routerd.sweep("demo", vary={"routing.exponent": [1, 2]}, plugins=[Mine]).points
    routerd.RouteFinder("mci", "mine", plugins=[Mine], exponent=3).routes("A", "B")[0].routers
    with routerd.Lab("demo", overrides={"duration": "60s"}, seed=1, plugins=[Mine]) as lab:
        lab.advance("5s")
        holds: bool = lab.do({"expect": {"converged": True}})
        print(lab.show("Seattle", "database")[0]["link"], lab.now + 1)
        lab.advance(None)  # type: ignore[arg-type]
    blocking: float = lab.result.summary["blocking"] + routerd.load_result("x").summary["blocking"]
    routerd.load_topology(nx.path_graph(3))
    routerd.run("demo", plugins=[Mine()])  # type: ignore[list-item]
"""


@pytest.mark.soak
def test_users_file_passes_strict_mypy_which_still_finds_its_mistakes(tmp_path, cache):
    """Strict mode refuses an `ignore` that is not needed, so the types are not `Any`."""
    file = written(tmp_path / "mine.py", TYPED)
    flags = ["--strict", "--follow-imports=silent", f"--cache-dir={cache.mkdir('mypy')}"]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, file],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": str(ROOT), "PYTHONPATH": ""},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
