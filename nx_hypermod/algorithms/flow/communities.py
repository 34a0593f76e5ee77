"""The community around a node."""

import reprlib
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import compress
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from ...convert.communities import community_mask
from ...convert.dispatch import as_incidence
from ...core.incidence import Incidence
from ...core.labels import listed
from ...engine.arrays import Flags, Offsets
from ...engine.flow.search import CommunitySearch
from ...engine.monitor import Monitor
from ...parallel.pool import worker_pool
from ...parallel.threads import checked_n_jobs
from .kinds import FlowModel, checked_kind


def flow_community(
    G: Any,
    source: Any,
    *,
    kind: str = "hyperedge",
    sink: Any = None,
    minimal: bool = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> set[Any]:
    """A community around a node, in which every member has at least as much inside as outside.

    With a sink, it is the source side of the smallest minimum cut. Without one, it is the
    search of [1]_: take the cheapest cut in which the source passes, then intersect it with the
    cuts to other sinks, cheapest first, while the source survives. Members that fail are peeled
    off after each step, so the result always passes `is_flow_community`. Where no cut passes,
    the result is a minimal community, found without flows.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`. Repeated members count once.
    source : node, or collection of nodes
        What the community must hold.
    kind : {"hyperedge", "majority", "node", "mixed"}
        What counts as inside and outside; see `is_flow_community`.
    sink : node, or collection of nodes, optional
        What the community must leave out.
    minimal : bool
        Shrink the result until no smaller community inside it holds the source. On
        well-connected data the cuts alone leave most of the nodes in.

    Returns
    -------
    set

    Raises
    ------
    NodeNotFound
        If a source or sink is not a node.
    NetworkXError
        If a node is both source and sink, or if no such community exists.
    ValueError
        If the weights span so many orders of magnitude, about fifteen on small inputs, that
        rounding them to a common unit spoils the search.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [1, 3], [3, 4], [4, 5, 6], [4, 5], [4, 6]]
    >>> hm.flow_community(edges, 1, sink=4)
    {1, 2, 3}
    >>> hm.flow_community(edges, 1, minimal=True)
    {1, 3}

    References
    ----------
    .. [1] H. Miyagawa, M. Shigeno, S. Takahashi and M. Zhang, "Community extraction in
       hypergraphs based on adjacent numbers", ISORA 2010, 309-316.
    """
    checked = checked_kind(kind)
    incidence = as_incidence(G, nodes, weight)
    sources, sinks = (
        _node_mask(incidence, source),
        _node_mask(incidence, () if sink is None else sink),
    )
    if not sources.any():
        raise ValueError("source must hold at least one node")
    _refuse_overlap(incidence, sources, sinks)
    model = FlowModel(incidence, checked)
    if (inside := _community(model, sources, sinks, minimal)) is None:
        left_out = reprlib.repr(sink) if sinks.any() else "any node"
        rounded = "" if model.is_exact else ", with the weights rounded to a common unit"
        raise nx.NetworkXError(
            f"no community of kind {kind!r} holds {reprlib.repr(source)} and "
            f"leaves out {left_out}{rounded}; try another kind, source or sink"
        )
    return set(compress(incidence.nodes, inside.tolist()))


def flow_communities(
    G: Any,
    sources: Iterable[Hashable],
    *,
    kind: str = "hyperedge",
    sink: Any = None,
    minimal: bool = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
) -> dict[Any, set[Any] | None]:
    """The `flow_community` of each of many nodes, preparing the hypergraph only once.

    `n_jobs`, or joblib's Dask backend, searches around the sources side by side. The other
    parameters are those of `flow_community`.

    Returns
    -------
    ``{source: set}``, in the order given
        A source that is in no community has None.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [1, 3], [3, 4], [4, 5, 6], [4, 5], [4, 6]]
    >>> hm.flow_communities(edges, [1, 5], minimal=True)
    {1: {1, 3}, 5: {4, 5, 6}}
    """
    checked, n_jobs = checked_kind(kind), checked_n_jobs(n_jobs)
    incidence, sources = as_incidence(G, nodes, weight), listed(sources, "sources")
    sinks = _node_mask(incidence, () if sink is None else sink)
    _refuse_overlap(incidence, _mask_of_nodes(incidence, sources), sinks)
    positions = {source: incidence.node_index[source] for source in sources}
    runs = [partial(_members_around, place, minimal) for place in positions.values()]
    with worker_pool(
        _Setting(FlowModel(incidence, checked), sinks), n_jobs, len(runs), 1, progress
    ) as pool:
        found = pool.run_all(runs)
    return {
        source: None if members is None else set(map(incidence.nodes.__getitem__, members.tolist()))
        for source, members in zip(positions, found, strict=True)
    }


@dataclass
class _Setting:
    model: FlowModel
    sinks: Flags


def _members_around(
    source: int, minimal: bool, setting: _Setting, monitor: Monitor
) -> Offsets | None:
    inside = _community(
        setting.model, np.arange(len(setting.sinks)) == source, setting.sinks, minimal
    )
    monitor.on_pass()
    return None if inside is None else np.flatnonzero(inside)


def _community(model: FlowModel, sources: Flags, sinks: Flags, minimal: bool) -> Flags | None:
    search = CommunitySearch(model.sets, model.gadgets, sources)
    inside = search.by_cut(sinks) if sinks.any() else search.by_all_cuts()
    if inside is None or minimal:
        inside = search.minimal_within(~sinks if inside is None else inside)
    while inside is not None and not model.is_exact and (failing := model.failing(inside)).any():
        if (failing & sources).any():
            raise ValueError(
                "the weights span too many orders of magnitude to find this community exactly; "
                "cap the largest, or set the smallest to zero"
            )
        inside = inside & ~failing
    return inside


def _refuse_overlap(incidence: Incidence, sources: Flags, sinks: Flags) -> None:
    if (both := sources & sinks).any():
        raise nx.NetworkXError(f"{incidence.nodes[np.argmax(both)]!r} is both source and sink")


def is_flow_community(
    G: Any,
    community: Iterable[Hashable],
    *,
    kind: str = "hyperedge",
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> bool:
    """Whether a set has some nodes but not all, each with at least as much inside as outside.

    Each of a member's hyperedges, with c of its d members in the set, counts its weight times:

    ===================  ================  ================
    kind                 inside            outside
    ===================  ================  ================
    "hyperedge" or "h"   1 if c = d        1 if c = 1
    "majority" or "c"    1 if c > d/2      1 if c <= d/2
    "node" or "n"        c - 1             d - c
    "mixed" or "mc"      d - 1 if c = d    1 if c < d
    ===================  ================  ================

    The other parameters are those of `flow_community`.

    Examples
    --------
    >>> edges = [[1, 2], [1, 2, 3, 4], [2, 3, 4]]
    >>> hm.is_flow_community(edges, {1, 2}), hm.is_flow_community(edges, {1, 2}, kind="node")
    (True, False)
    """
    checked = checked_kind(kind)
    incidence = as_incidence(G, nodes, weight)
    inside = community_mask(incidence, community)
    failing = FlowModel(incidence, checked).failing(inside)
    return bool(inside.any() and not inside.all() and not failing.any())


def _node_mask(incidence: Incidence, given: Any) -> Flags:
    """One node or several. A tuple that is a node is that node."""
    is_collection = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    members = (
        listed(given, "source") if is_collection and not incidence.has_node(given) else [given]
    )
    return _mask_of_nodes(incidence, members)


def _mask_of_nodes(incidence: Incidence, members: Collection[Any]) -> Flags:
    for member in members:
        if not incidence.has_node(member):
            by_index = incidence.origin.node_vertices is not None and not isinstance(
                member, Integral
            )
            hint = "; igraph nodes are indices, unless you use from_igraph(g, label=...)" * by_index
            raise nx.NodeNotFound(f"{member!r} is not a node of the hypergraph{hint}")
    return community_mask(incidence, members)
