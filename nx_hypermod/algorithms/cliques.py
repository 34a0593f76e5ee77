"""The baselines: flattening each hyperedge to a clique."""

from collections.abc import Hashable, Iterable
from typing import Any

from ..convert.communities import PartitionLike, label_sets, partition_labels
from ..convert.dispatch import as_incidence
from ..convert.igraph import igraph_pair_graph
from ..convert.networkx import networkx_pair_graph
from ..core.arguments import non_negative, whole_number
from ..core.incidence import Incidence
from ..core.labels import library_of
from ..engine.arrays import Ids
from ..models.modularity import Modularity
from ..models.projection.links import projected_modularity
from ..models.projection.objectives import clique_credit
from ..models.projection.weightings import (
    MAX_PAIRS,
    Weighting,
    projected_pairs,
    weighted_projection,
    with_degree_weighting,
)
from .louvain.optimiser import (
    SearchOptions,
    best_labels,
    optimised,
    search_options,
    starting_labels,
)
from .louvain.suitability import warn_of_singletons
from .modularity import score_labels


def clique_projection(
    G: Any,
    *,
    weighting: Weighting = "degree",
    max_pairs: int = MAX_PAIRS,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> Any:
    """The weighted graph that joins each two members of a hyperedge.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`.
    weighting : {"degree", "count", "pairs", "binary"}
        What a hyperedge of size d and weight w adds to each of its pairs: ``w / (d - 1)``,
        which preserves degrees; w; or ``w / C(d, 2)``. "binary" gives each joined pair 1 in
        all. A repeated member gives a self-loop, and a weight of zero gives nothing.
        With membership weights a that sum to s, "count" gives ``w a_u a_v``; "degree" scales that
        by ``s / (s**2 - sum a**2)``, and "pairs" to sum to w. "binary" warns that it has no use
        for them.
    max_pairs : int
        Refuse, before any work, if the hyperedges hold more pairs than this in all.

    Returns
    -------
    networkx.Graph, or igraph.Graph if `G` is one
        With every node, its attributes, and ``weight`` on the edges. In igraph, the nodes are
        renumbered in order, and labelled as `to_igraph` does.

    Examples
    --------
    >>> list(hm.clique_projection([[1, 2, 3], [1, 2]]).edges(data="weight"))
    [(1, 2, 1.5), (1, 3, 0.5), (2, 3, 0.5)]
    """
    max_pairs = whole_number("max_pairs", max_pairs, least=0)
    incidence = as_incidence(G, nodes, weight, keep_attributes=True, pin_weights="all")
    build = igraph_pair_graph if library_of(G) == "igraph" else networkx_pair_graph
    return build(incidence, projected_pairs(incidence, weighting, max_pairs))


def clique_modularity(
    G: Any,
    communities: PartitionLike,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    *,
    weighting: Weighting = "degree",
    nodes: Iterable[Hashable] | None = None,
) -> float:
    """The graph modularity of a partition on `clique_projection`.

    Only "binary" builds the projection, and is bound by its limit of 20 million pairs. The
    parameters are those of `hyper_modularity` and `clique_projection`.

    Examples
    --------
    >>> edges = [[1, 2, 3], [3, 4, 5], [4, 5, 6]]
    >>> round(hm.clique_modularity(edges, [{1, 2, 3}, {4, 5, 6}]), 4)
    0.2716
    """
    resolution = non_negative("resolution", resolution)
    incidence = as_incidence(G, nodes, weight, pin_weights="all")
    return projection_score(
        incidence, partition_labels(incidence, communities), weighting, resolution
    )


def projection_score(incidence: Incidence, labels: Ids, weighting: str, resolution: float) -> float:
    """The `clique_modularity` of labels."""
    if (projection := weighted_projection(incidence, weighting)) is not None:
        return projected_modularity(projection, labels, resolution)
    return score_labels(
        with_degree_weighting(incidence, weighting), labels, clique_credit, resolution
    )


def clique_louvain(
    G: Any,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Any = None,
    *,
    weighting: Weighting = "degree",
    initial: PartitionLike | None = None,
    effort: int = 1,
    nodes: Iterable[Hashable] | None = None,
    progress: bool = False,
    n_jobs: int | None = None,
    n_communities: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    fixed: PartitionLike | None = None,
) -> list[set[Any]]:
    """Find communities of high `clique_modularity`: what flattening and Louvain would give.

    Only "binary" builds the projection, and is bound by its limit of 20 million pairs. The
    parameters are those of `hyper_louvain` and `clique_projection`.

    Examples
    --------
    >>> hm.clique_louvain([[1, 2, 3], [1, 3], [3, 4], [4, 5, 6], [4, 6]], seed=0)
    [{1, 2, 3}, {4, 5, 6}]
    """
    options = search_options(resolution, threshold, seed, effort, progress, n_jobs, max_level)
    incidence = as_incidence(G, nodes, weight, pin_weights="all")
    options = options.within(incidence, n_communities, min_size, max_size, fixed)
    labels = projection_labels(incidence, weighting, starting_labels(incidence, initial), options)
    warn_of_singletons(labels, incidence.linked_pins, options.constraints)
    return label_sets(incidence, labels)


def projection_labels(
    incidence: Incidence, weighting: str, start: Ids | None, options: SearchOptions
) -> Ids:
    """The result of `clique_louvain`, as labels."""
    if (projection := weighted_projection(incidence, weighting, is_quantised=True)) is None:
        flattened = with_degree_weighting(incidence, weighting)
        return best_labels(flattened, clique_credit, start, options)
    model = None
    if projection.has_links():
        level, sizes = projection.level(len(incidence.nodes))
        model = Modularity(level, sizes, clique_credit(sizes))
    return optimised(model, len(incidence.nodes), start, options)
