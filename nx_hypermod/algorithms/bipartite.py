"""Communities of both sides at once, by bipartite modularity (Barber 2007)."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, label_sets, partition_labels
from ..convert.sides import TwoSided, two_sided
from ..core.arguments import non_negative
from ..core.counted_edges import quantised_ratios
from ..engine.arrays import Ids
from ..models.barber import Barber
from .louvain.optimiser import SearchOptions, optimised, search_options, starting_labels
from .louvain.suitability import warn_of_singletons


def bipartite_modularity(
    G: Any,
    communities: PartitionLike,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    *,
    nodes: Iterable[Hashable] | None = None,
) -> float:
    r"""Barber's modularity of a partition of both sides, with Dormann and Strauss's weights.

    .. math::

        Q = \frac{1}{m} \sum_{v, e \text{ together}} \Big( a_{ve} - \gamma \frac{k_v s_e}{m} \Big)

    Node v has the weight :math:`a_{ve}` in hyperedge e. The two margins are k and s, and m is the
    total. It equals ``networkx.bipartite.modularity``.

    Parameters
    ----------
    G : bipartite graph, or a hypergraph in any form
    communities : iterable of sets, ``{vertex: label}`` or igraph.VertexClustering
        They hold the vertices of both sides. If `G` is no graph, `to_networkx` names those.
    weight : str or None
        The attribute of the graph's *edges*. If `G` is no graph, the default takes its membership
        weights. Repeats add up, and the weights of hyperedges are not used.
    resolution : float
        :math:`\gamma`. Above 1 it favours smaller communities.
    nodes : iterable, optional
        One side of a graph that has no marks.

    Raises
    ------
    NotAPartition
        If `communities` misses, repeats or invents a vertex.

    Examples
    --------
    >>> baskets = {"lunch": ["bread", "soup"], "tea": ["bread", "cake", "jam"]}
    >>> hm.bipartite_modularity(baskets, [{"lunch", "bread", "soup"}, {"tea", "cake", "jam"}])
    0.32

    References
    ----------
    - M. J. Barber, "Modularity and community detection in bipartite networks", Physical
      Review E 76, 2007.
    - C. F. Dormann and R. Strauss, "A method for detecting modules in quantitative bipartite
      networks", Methods in Ecology and Evolution 5, 2014.
    """
    resolution = non_negative("resolution", resolution)
    graph = two_sided(G, nodes, weight)
    return barber_score(graph, partition_labels(graph.vertices, communities), resolution)


def bipartite_louvain(
    G: Any,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Any = None,
    *,
    effort: int = 1,
    initial: PartitionLike | None = None,
    nodes: Iterable[Hashable] | None = None,
    progress: bool = False,
    n_jobs: int | None = None,
    n_communities: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    fixed: PartitionLike | None = None,
) -> list[set[Any]]:
    """Find which nodes go with which hyperedges, by `bipartite_modularity`.

    The parameters are those of `bipartite_modularity` and `hyper_louvain`, whose search it uses.
    Here `min_size` and `max_size` count the vertices of both sides, and `fixed` may hold either.

    Returns
    -------
    list of sets
        Every vertex of both sides is in one connected set. The largest set comes first.

    Examples
    --------
    >>> G = nx.davis_southern_women_graph()
    >>> communities = hm.bipartite_louvain(G, seed=0)
    >>> len(communities), round(hm.bipartite_modularity(G, communities), 4)
    (4, 0.3455)
    >>> labels = hm.to_labels(G, communities, both_sides=True)
    >>> labels["Evelyn Jefferson"] == labels["E1"]
    True
    """
    options = search_options(resolution, threshold, seed, effort, progress, n_jobs, max_level)
    graph = two_sided(G, nodes, weight)
    options = options.within(graph.vertices, n_communities, min_size, max_size, fixed)
    labels = barber_labels(graph, starting_labels(graph.vertices, initial), options)
    warn_of_singletons(labels, lambda: np.concatenate(_ends(graph)), options.constraints)
    return label_sets(graph.vertices, labels)


def barber_score(graph: TwoSided, labels: Ids, resolution: float) -> float:
    """The modularity of a label for each vertex."""
    ends = [labels[end] for end in _ends(graph)]
    if len(weights := graph.incidence.pin_weights_or_ones()) == 0:
        return 0.0
    weights = np.ldexp(weights, -np.frexp(weights.max())[1])  # exact, and sums cannot overflow
    first, second = (np.bincount(end, weights, len(labels)) for end in ends)
    inside, total = weights[ends[0] == ends[1]].sum(), weights.sum()
    return float((inside * total - resolution * (first * second).sum()) / total**2)


def barber_labels(graph: TwoSided, start: Ids | None, options: SearchOptions) -> Ids:
    """The result of `bipartite_louvain`, as labels."""
    count, model = len(graph.vertices.nodes), None
    if len(graph.incidence.pins):
        weights = quantised_ratios(graph.incidence.pin_weights_or_ones())
        model = Barber(*_ends(graph), weights, count)
    return optimised(model, count, start, options)


def _ends(graph: TwoSided) -> tuple[Ids, Ids]:
    incidence = graph.incidence
    return incidence.pins, (incidence.pin_edges() + len(incidence.nodes)).astype(np.uint32)
