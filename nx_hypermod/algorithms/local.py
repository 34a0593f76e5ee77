"""The natural community around a node."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ..convert.dispatch import as_incidence, check_weight_name
from ..convert.sources import node_positions, source_positions
from ..core.arguments import whole_number
from ..core.incidence import Incidence
from ..core.labels import listed
from ..engine.arrays import Offsets
from ..hypergraph import Hypergraph
from ..models.evidence.observations import damped_level
from ..parallel.monitor import Monitor
from ..parallel.pool import worker_pool
from ..parallel.threads import checked_n_jobs
from ..search.local import LocalSearch
from .chance.evidence import weighed_edges


def local_community(
    G: Any,
    source: Any,
    *,
    size: int | None = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> set[Any]:
    """The natural community around one node or several, with nothing to tune.

    It diffuses from the source along hyperedges, to about a thousand nodes. It partitions those at
    the resolution that describes them in the fewest bits, and returns the source's part. The same
    input always gives the same set.

    A `Hypergraph` keeps what the first call prepares. Later calls cost by the source's
    surroundings, whatever the size of the rest.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`. Weights, membership weights and repeats count by their
        logarithms, as in `find_communities`.
    source : node, or collection of nodes
        What the community must hold.
    size : int, optional
        Shrink or grow the community to this many nodes, or as near as the sources and their
        component allow.

    Returns
    -------
    set
        It is connected, if the sources are joined within the nodes that it looked at.

    Raises
    ------
    NodeNotFound
        If a source is not a node.

    Examples
    --------
    >>> G = nx.ring_of_cliques(1000, 5)
    >>> sorted(hm.local_community(G, 7))
    [5, 6, 7, 8, 9]
    >>> len(hm.local_community(G, 7, size=15))
    15
    """
    size = None if size is None else whole_number("size", size)
    incidence, search = _prepared_search(G, nodes, weight)
    sources = source_positions(incidence, source)
    return _labels(incidence, sources if search is None else search.around(sources, size))


def local_communities(
    G: Any,
    sources: Iterable[Hashable],
    *,
    size: int | None = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
) -> dict[Any, set[Any]]:
    """The `local_community` of each of many nodes.

    `n_jobs`, or joblib's Dask backend, searches around the sources side by side. The other
    parameters are those of `local_community`.

    Returns
    -------
    ``{source: set}``, in the order given

    Examples
    --------
    >>> hm.local_communities(nx.barbell_graph(4, 0), [0, 7])
    {0: {0, 1, 2, 3}, 7: {4, 5, 6, 7}}
    """
    size, n_jobs = None if size is None else whole_number("size", size), checked_n_jobs(n_jobs)
    (incidence, search), sources = _prepared_search(G, nodes, weight), listed(sources, "sources")
    positions = dict(zip(sources, node_positions(incidence, sources).tolist(), strict=True))
    if search is None:
        return {source: {incidence.nodes[place]} for source, place in positions.items()}
    with worker_pool(search, n_jobs, len(positions), 1, progress) as pool:
        found = pool.run_all([partial(_around, place, size) for place in positions.values()])
    return {source: _labels(incidence, own) for source, own in zip(positions, found, strict=True)}


def _prepared_search(
    G: Any, nodes: Any, weight: Hashable | None
) -> tuple[Incidence, LocalSearch | None]:
    """The search, which a Hypergraph keeps; None if no two nodes are linked."""
    check_weight_name(weight)
    kept = G._incidence.prepared if isinstance(G, Hypergraph) else {}
    if nodes is not None or (LocalSearch, weight) not in kept:
        incidence = as_incidence(G, nodes, weight, pin_weights="all")
        if (LocalSearch, weight) not in kept:
            kept[LocalSearch, weight] = _search_of(incidence)
    return G._incidence if isinstance(G, Hypergraph) else incidence, kept[LocalSearch, weight]


def _search_of(incidence: Incidence) -> LocalSearch | None:
    edges = weighed_edges(incidence)
    firsts = edges.sizes.cumsum() - edges.sizes
    if (edges.pins == np.repeat(edges.pins[firsts], edges.sizes)).all():
        return None
    return LocalSearch(*damped_level(*edges[:4], len(incidence.nodes)))


def _around(source: int, size: int | None, search: LocalSearch, monitor: Monitor) -> Offsets:
    members = search.around(np.array([source]), size)
    monitor.on_pass()
    return members


def _labels(incidence: Incidence, members: Offsets) -> set[Any]:
    return set(map(incidence.nodes.__getitem__, members.tolist()))
