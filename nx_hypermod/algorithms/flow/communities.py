"""The community around a node."""

import reprlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from ...convert.communities import community_mask
from ...convert.dispatch import as_incidence
from ...convert.sources import node_positions, one_or_several, source_positions
from ...core.incidence import Incidence
from ...core.labels import listed
from ...engine.arrays import Flags, Offsets
from ...parallel.monitor import Monitor
from ...parallel.pool import worker_pool
from ...parallel.threads import checked_n_jobs
from ...search.flow import CommunitySearch
from .kinds import FlowModel, Kind, checked_kind


def flow_community(
    G: Any,
    source: Any,
    *,
    kind: str = "hyperedge",
    sink: Any = None,
    minimal: bool = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    within: Iterable[Hashable] | None = None,
) -> set[Any]:
    """A community around a node, in which every member has at least as much inside as outside.

    With a sink, it is the source side of the smallest minimum cut. Without one, it is the
    search of Miyagawa et al.: take the cheapest cut in which the source passes, then intersect it
    with the cuts to other sinks, cheapest first, while the source survives. Members that fail are
    removed after each step, so the result always passes `is_flow_community`. Where no cut passes,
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
    within : collection of nodes, optional
        The only nodes that may be members, such as a `local_community`. Without a sink, the result
        is the largest connected community among them.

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

    Notes
    -----
    An isolated source is its own community, and the result always lies within the source's
    connected component. The finding that no community exists is exact. Distant nodes are shed
    first, and a minimal community need not be the smallest of all. With both `within` and `sink`,
    the nodes outside `within` count as sinks too.

    Weights such as 0.1 and 1/3 are read as those fractions, so 0.1 + 0.2 ties with 0.3. Weights
    with no common unit are rounded for the search, to about ``2**-60`` of the sum of ``w * d**2``,
    so it may miss a tie. Its result is then checked exactly.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [1, 3], [3, 4], [4, 5, 6], [4, 5], [4, 6]]
    >>> hm.flow_community(edges, 1, sink=4)
    {1, 2, 3}
    >>> hm.flow_community(edges, 1, minimal=True)
    {1, 3}
    >>> hm.flow_community(edges, 1, within={1, 2, 3, 6})
    {1, 2, 3}

    References
    ----------
    - H. Miyagawa, M. Shigeno, S. Takahashi and M. Zhang, "Community extraction in
      hypergraphs based on adjacent numbers", ISORA 2010, 309-316.
    """
    checked = checked_kind(kind)
    incidence = as_incidence(G, nodes, weight)
    sources = _mask(incidence, source_positions(incidence, source))
    setting = _setting(incidence, checked, sources, sink, within)
    if (inside := _community(setting, sources, minimal)) is None:
        left_out = reprlib.repr(sink) if setting.sinks.any() else "any node"
        place = "" if setting.allowed.all() else ", lies within the given nodes"
        rounded = "" if setting.model.is_exact else ", with the weights rounded to a common unit"
        raise nx.NetworkXError(
            f"no community of kind {kind!r} holds {reprlib.repr(source)}{place} and "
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
    within: Iterable[Hashable] | None = None,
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
    places = node_positions(incidence, sources)
    setting = _setting(incidence, checked, _mask(incidence, places), sink, within)
    positions = dict(zip(sources, places.tolist(), strict=True))
    runs = [partial(_members_around, place, minimal) for place in positions.values()]
    with worker_pool(setting, n_jobs, len(runs), 1, progress) as pool:
        found = pool.run_all(runs)
    return {
        source: None if members is None else set(map(incidence.nodes.__getitem__, members.tolist()))
        for source, members in zip(positions, found, strict=True)
    }


@dataclass
class _Setting:
    model: FlowModel
    sinks: Flags
    allowed: Flags


def _setting(incidence: Incidence, kind: Kind, sources: Flags, sink: Any, within: Any) -> _Setting:
    sinks = _mask(incidence, one_or_several(incidence, () if sink is None else sink, "sink"))
    if (both := sources & sinks).any():
        raise nx.NetworkXError(f"{incidence.nodes[np.argmax(both)]!r} is both source and sink")
    allowed = np.ones_like(sinks) if within is None else community_mask(incidence, within)
    return _Setting(FlowModel(incidence, kind), sinks, allowed)


def _members_around(
    source: int, minimal: bool, setting: _Setting, monitor: Monitor
) -> Offsets | None:
    inside = _community(setting, np.arange(len(setting.sinks)) == source, minimal)
    monitor.on_pass()
    return None if inside is None else np.flatnonzero(inside)


def _community(setting: _Setting, sources: Flags, minimal: bool) -> Flags | None:
    model, sinks = setting.model, setting.sinks | ~setting.allowed
    if (sources & sinks).any():
        return None
    search = CommunitySearch(model.sets, model.gadgets, sources)
    if setting.sinks.any():
        inside = search.by_cut(sinks)
    else:
        inside = search.largest_within(~sinks) if sinks.any() else search.by_all_cuts()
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


def _mask(incidence: Incidence, positions: Offsets) -> Flags:
    mask = np.zeros(len(incidence.nodes), np.bool_)
    mask[positions] = True
    return mask
