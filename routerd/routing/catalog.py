"""The table of algorithms. A new one is one module and one entry here."""

from random import Random
from typing import Any

from routerd.routing.age_aware import AgeAware, AgeAwareOptions
from routerd.routing.algorithm import Algorithm, Options, PluginOptions
from routerd.routing.cspf import Cspf, CspfOptions
from routerd.routing.dynamic_alternative import DynamicAlternative, DynamicAlternativeOptions
from routerd.routing.extremal import Extremal, ExtremalOptions
from routerd.routing.graph import Graph
from routerd.routing.ibf import Ibf, IbfOptions
from routerd.routing.k_paths import KPaths, KPathsOptions
from routerd.routing.min_cost_dag import MinCostDag, MinCostDagOptions
from routerd.routing.path_cache import PathCache, PathCacheOptions
from routerd.routing.qos_table import QosTable, QosTableOptions
from routerd.routing.shortest_widest import ShortestWidest, ShortestWidestOptions
from routerd.routing.static import Static, StaticOptions
from routerd.routing.widest_shortest import WidestShortest, WidestShortestOptions

ALGORITHMS: dict[str, tuple[type[Options], type[Algorithm[Any]]]] = {
    "static": (StaticOptions, Static),
    "widest-shortest": (WidestShortestOptions, WidestShortest),
    "shortest-widest": (ShortestWidestOptions, ShortestWidest),
    "qos-table": (QosTableOptions, QosTable),
    "dynamic-alternative": (DynamicAlternativeOptions, DynamicAlternative),
    "path-cache": (PathCacheOptions, PathCache),
    "min-cost-dag": (MinCostDagOptions, MinCostDag),
    "k-paths": (KPathsOptions, KPaths),
    "extremal": (ExtremalOptions, Extremal),
    "ibf": (IbfOptions, Ibf),
    "cspf": (CspfOptions, Cspf),
    "age-aware": (AgeAwareOptions, AgeAware),
}
DEFAULT = "qos-table"

OPTIONS: dict[str, type[Options]] = {name: options for name, (options, _) in ALGORITHMS.items()}
DESCRIPTIONS: dict[str, str] = {name: kind.summary for name, (_, kind) in ALGORITHMS.items()}


def name_of(options: Options) -> str:
    """The name of the algorithm that these options belong to."""
    if isinstance(options, PluginOptions):
        return options.name
    return str(options.__struct_config__.tag)


def kind_of(options: Options) -> type[Algorithm[Any]]:
    """The algorithm that these options belong to."""
    if isinstance(options, PluginOptions):
        return options.kind
    return ALGORITHMS[name_of(options)][1]


def create(options: Options, graph: Graph, source: int, rng: Random) -> Algorithm[Any]:
    """The algorithm that these options belong to, routing from one source."""
    return kind_of(options)(options, graph, source, rng)
