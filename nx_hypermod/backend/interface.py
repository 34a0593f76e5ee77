"""How NetworkX hands graphs over, and when backend priority may choose us."""

import inspect
import math
from numbers import Real
from types import NoneType
from typing import Any

import networkx as nx

from ..convert.constraints import CONSTRAINTS
from ..convert.outputs import to_networkx
from ..hypergraph import Hypergraph
from . import community, counts, projections
from .community import could_have_sides, has_sides, is_ours
from .fallback import serves
from .rules import CONFIGURED, chosen_rule, is_auto

# In these, `nodes` is NetworkX's own argument.
_TAKE_NODES = "projected_graph", "bipartite_modularity"
_ANOTHER_METHOD = "ours is another search, or may differ in ties, order or the last digit"


def convert_from_nx(G: "nx.Graph[Any]", *args: Any, **kwargs: Any) -> "nx.Graph[Any]":
    """The graph itself: each function reads it afresh, so an edit in place is always seen."""
    # NetworkX is about to cache this result, and would warn at each later call that it may be
    # stale. It already holds our part of the cache, so detaching that part discards the entry.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("hypermod", None)
    return G


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """A Hypergraph as its bipartite graph; anything else as it is."""
    return to_networkx(result) if isinstance(result, Hypergraph) else result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool:
    """Whether the backend has this function for these arguments."""
    is_own = any(hasattr(module, name) for module in (community, counts, projections))
    return is_own or serves(name, [*args, *kwargs.values()])


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or why not: priority alone must never change what a working script means."""
    if kwargs.keys() & {"rule", *CONSTRAINTS} or (
        "nodes" in kwargs and not name.endswith(_TAKE_NODES)
    ):
        return True  # our own keywords
    is_search = name.startswith(("louvain", "leiden"))
    if not is_search and name != "modularity":
        return _ANOTHER_METHOD
    call = inspect.signature(getattr(nx.community, name)).bind(*args, **kwargs)
    call.apply_defaults()
    arguments, G, rule = call.arguments, call.arguments["G"], chosen_rule(CONFIGURED)
    if rule != "strict" and has_sides(G):
        return True  # a rule in the configuration is as deliberate as one in the call
    if not is_search:
        return _ANOTHER_METHOD
    if G.is_directed() or has_sides(G) or could_have_sides(G):
        return "the graph is directed, or may be bipartite"
    if is_auto(rule) and arguments["resolution"] != 1:
        return 'rule="auto" takes no resolution'
    if arguments.get("metric", "modularity") != "modularity":
        return "the metric is not modularity"
    weights = [] if arguments["weight"] is None else G.edges(data=arguments["weight"], default=1)
    if (
        not is_ours(arguments["resolution"], arguments.get("threshold", 0))
        or not all(_is_usable(value) for *_, value in weights)
        or type(arguments.get("max_level")) not in (int, NoneType)
    ):
        return "a weight or an argument is outside what hypermod accepts"
    return True


def _is_usable(number: Any) -> bool:
    return isinstance(number, int | float | Real) and 0 <= float(number) < math.inf
