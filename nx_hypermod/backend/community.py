"""NetworkX's community functions, with its own signatures."""

import inspect
import math
from collections.abc import Hashable, Iterable, Iterator
from numbers import Integral, Real
from typing import Any, TypeAlias

import networkx as nx
from networkx.algorithms.community.quality import NotAPartition

from ..algorithms import bipartite
from ..algorithms.blockmodel.communities import blockmodel_communities
from ..algorithms.default.evident import most_evident
from ..algorithms.greedy import hyper_greedy
from ..algorithms.hierarchy.levels import levels_around
from ..algorithms.louvain.communities import hyper_louvain, hyper_louvain_partitions
from ..algorithms.louvain.optimiser import search_options
from ..algorithms.modularity import hyper_modularity
from ..convert.communities import PartitionLike, community_positions, label_sets
from ..convert.constraints import CONSTRAINTS
from ..convert.dispatch import as_incidence
from ..convert.graphs import read_graph, warn_of_unmarked_sides
from ..convert.networkx import NetworkXSource
from ..core.incidence import lone_nodes
from ..core.memberships import PinWeights
from ..hypergraph import Hypergraph
from ..models.rules import Rule
from .rules import CONFIGURED, chosen_rule, is_auto

Side: TypeAlias = Iterable[Hashable] | None
Weight: TypeAlias = Hashable | None

# From NetworkX 3.7 Leiden has a metric, whose default is not modularity. NetworkX fills in
# defaults only when it converts the graph, so a Hypergraph must get the same one from us.
_metric = inspect.signature(nx.community.leiden_communities).parameters.get("metric")
_DEFAULT_METRIC: str = "modularity" if _metric is None else _metric.default
# NetworkX's threshold ends the search at a level, and ours ends the sweeps within one. They have
# the same effect while it is no more than the gain that our roughest sweeps leave anyway.
_SMALL_THRESHOLD = 0.01


def louvain_communities(
    G: Any,
    weight: Weight = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Any = None,
    *,
    rule: Rule = CONFIGURED,
    nodes: Side = None,
    n_communities: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    fixed: PartitionLike | None = None,
) -> list[set[Any]]:
    rule, asked = chosen_rule(rule), (n_communities, min_size, max_size, fixed)
    constraints: dict[str, Any] = dict(zip(CONSTRAINTS, asked, strict=True))
    is_networkxs = rule == "strict" and all(x is None for x in asked)
    if is_read_as_ordinary(G, nodes) and is_networkxs and not is_ours(resolution, threshold):
        given = G, weight, resolution, threshold, max_level, seed
        return nx.community.louvain_communities(*given, backend="networkx")
    if is_auto(rule):
        H = _for_evidence(G, nodes, weight, resolution)
        return blockmodel_communities(H, seed=seed, **constraints)
    H = hypergraph_of(G, nodes, weight)
    return hyper_louvain(
        H, "weight", resolution, threshold, max_level, seed, rule=rule, **constraints
    )


def louvain_partitions(
    G: Any,
    weight: Weight = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    seed: Any = None,
    *,
    rule: Rule = CONFIGURED,
    nodes: Side = None,
) -> Iterator[list[set[Any]]]:
    rule = chosen_rule(rule)
    if is_read_as_ordinary(G, nodes) and rule == "strict" and not is_ours(resolution, threshold):
        given = G, weight, resolution, threshold, seed
        return nx.community.louvain_partitions(*given, backend="networkx")
    if is_auto(rule):
        return _levels(_for_evidence(G, nodes, weight, resolution), seed)
    H = hypergraph_of(G, nodes, weight)
    return hyper_louvain_partitions(H, "weight", resolution, threshold, seed, rule=rule)


def leiden_communities(
    G: Any,
    weight: Weight = "weight",
    resolution: float = 1,
    max_level: int | None = None,
    seed: Any = None,
    *,
    metric: str = _DEFAULT_METRIC,
    theta: float | None = None,
    **extras: Any,
) -> list[set[Any]]:
    _decline_other_metrics(G, metric)
    return louvain_communities(G, weight, resolution, max_level=max_level, seed=seed, **extras)


def leiden_partitions(
    G: Any,
    weight: Weight = "weight",
    resolution: float = 1,
    seed: Any = None,
    *,
    metric: str = _DEFAULT_METRIC,
    theta: float | None = None,
    **extras: Any,
) -> Iterator[list[set[Any]]]:
    _decline_other_metrics(G, metric)
    return louvain_partitions(G, weight, resolution, seed=seed, **extras)


def greedy_modularity_communities(
    G: Any,
    weight: Weight = None,
    resolution: float = 1,
    cutoff: int = 1,
    best_n: int | None = None,
    *,
    rule: Rule = "strict",
    nodes: Side = None,
) -> list[frozenset[Any]] | list[set[Any]]:
    if rule != "strict":
        raise ValueError(f"the greedy search has only the strict rule; use Louvain for {rule!r}")
    are_whole = isinstance(cutoff, Integral) and isinstance(best_n, Integral | None)
    if is_read_as_ordinary(G, nodes) and not (are_whole and is_ours(resolution)):
        given = G, weight, resolution, cutoff, best_n
        return nx.community.greedy_modularity_communities(*given, backend="networkx")
    H = hypergraph_of(G, nodes, weight)
    if not H.edges:  # NetworkX then ignores the counts, and returns plain sets
        return [{node} for node in H]
    return list(map(frozenset, hyper_greedy(H, "weight", resolution, cutoff, best_n)))


def modularity(
    G: Any,
    communities: PartitionLike,
    weight: Weight = "weight",
    resolution: float = 1,
    *,
    rule: Rule = CONFIGURED,
    nodes: Side = None,
) -> float:
    if rule is CONFIGURED and is_auto(rule := chosen_rule(rule)):
        rule = "strict"  # "auto" chooses a search, and has no modularity of its own
    if is_read_as_ordinary(G, nodes) and rule == "strict" and not is_ours(resolution):
        return nx.community.modularity(G, communities, weight, resolution, backend="networkx")
    H = hypergraph_of(G, nodes, weight)
    return hyper_modularity(H, communities, "weight", resolution, rule=rule)


def bipartite_modularity(
    G: Any,
    communities: PartitionLike,
    nodes: Iterable[Hashable],
    *,
    weight: Weight = "weight",
    resolution: float = 1,
) -> float:
    if isinstance(G, Hypergraph):  # the score is the same whichever side is named
        return bipartite.bipartite_modularity(G, communities, weight, resolution)
    side = [vertex for vertex in nodes if vertex in G]
    return bipartite.bipartite_modularity(G, communities, weight, resolution, nodes=side)


def is_partition(G: Any, communities: PartitionLike, *, nodes: Side = None) -> bool:
    if is_ordinary(G, nodes):
        G = Hypergraph._from_incidence(lone_nodes(tuple(G)))
    try:
        community_positions(as_incidence(G, nodes, None, pin_weights="all"), communities)
    except NotAPartition:
        return False
    return True


def is_ours(resolution: Any, threshold: Any = 0) -> bool:
    """Whether these mean the same to us as to NetworkX, which otherwise serves a plain graph."""
    are_numbers = isinstance(resolution, Real) and isinstance(threshold, Real)
    return are_numbers and 0 <= resolution < math.inf and 0 <= threshold <= _SMALL_THRESHOLD


def has_sides(G: "nx.Graph[Any]") -> bool:
    """Whether the vertices' marks differ. A projection keeps one side's mark on every vertex."""
    marks = [mark for _, mark in G.nodes(data="bipartite")]
    return any(mark != marks[0] for mark in marks)


def is_ordinary(G: Any, nodes: Side) -> bool:
    """Whether this is a graph with no sides, for which NetworkX has the meaning."""
    return isinstance(G, nx.Graph) and nodes is None and not has_sides(G)


def is_read_as_ordinary(G: Any, nodes: Side) -> bool:
    """`is_ordinary`, with a warning where the graph may have sides that are not marked."""
    if not is_ordinary(G, nodes):
        return False
    if could_have_sides(G):
        warn_of_unmarked_sides("nx_hypermod.from_networkx")
    return True


def could_have_sides(G: "nx.Graph[Any]") -> bool:
    """Whether it is undirected and has edges, which all join two sides."""
    if G.is_directed() or nx.is_empty(G, backend="networkx"):
        return False
    return bool(nx.is_bipartite(G, backend="networkx"))


def hypergraph_of(
    G: Any, nodes: Side, weight: Weight, pin_weights: PinWeights = "none"
) -> Hypergraph:
    """Whatever the backend was given, as a Hypergraph."""
    if not is_ordinary(G, nodes):
        return Hypergraph._from_incidence(as_incidence(G, nodes, weight, pin_weights=pin_weights))
    if G.is_directed():
        raise NotImplementedError("hypermod has no directed modularity; use G.to_undirected()")
    return Hypergraph._from_incidence(read_graph(NetworkXSource(G), None, weight, bipartite=False))


def _for_evidence(G: Any, nodes: Side, weight: Weight, resolution: Any) -> Hypergraph:
    if resolution != 1:
        raise ValueError(
            f'rule="auto" chooses the resolution itself, so it cannot be {resolution!r}. Leave it '
            'out, ask for n_communities=, or pass another rule, such as "linear"'
        )
    return hypergraph_of(G, nodes, weight, "all")


def _levels(H: Hypergraph, seed: Any) -> Iterator[list[set[Any]]]:
    """Those of `find_communities`, finest first."""
    incidence = as_incidence(H, None, "weight", pin_weights="all")
    options = search_options(1, 1e-7, seed)
    found = most_evident(incidence, None, False, options)
    levels = levels_around(incidence, found, options).partitions
    return (label_sets(incidence, level.labels) for level in reversed(levels))


def _decline_other_metrics(G: Any, metric: str) -> None:
    if metric != "modularity":
        # NetworkX swallows the second kind to try its own code, which suits only its own graphs.
        kind = nx.NetworkXNotImplemented if isinstance(G, Hypergraph) else NotImplementedError
        raise kind(f'hypermod has no metric {metric!r}; pass metric="modularity"')
