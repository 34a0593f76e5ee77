"""The baselines: flattening each hyperedge to a clique."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any, Literal, TypeAlias

import numpy as np

from ..convert.communities import PartitionLike, label_sets, partition_labels
from ..convert.dispatch import as_incidence
from ..convert.export import Pairs
from ..convert.igraph import igraph_pair_graph
from ..convert.networkx import networkx_pair_graph
from ..core.arguments import non_negative, whole_number
from ..core.counted_edges import counted_edges, counted_weights
from ..core.incidence import Incidence, starts_of
from ..core.labels import library_of
from ..core.memberships import limited_to
from ..engine.arrays import Floats, Ids, Offsets
from ..models.modularity import Modularity
from ..models.projection.factors import Projection, projection_of
from ..models.projection.links import projected_modularity
from ..models.projection.objectives import clique_credit
from .louvain.optimiser import (
    SearchOptions,
    best_labels,
    optimised,
    search_options,
    starting_labels,
)
from .modularity import score_labels

Weighting: TypeAlias = Literal["degree", "count", "pairs", "binary"]

# A NetworkX graph with this many edges takes about 7 GB.
_MAX_PAIRS = 20_000_000

# What a hyperedge of size d and weight 1 gives each of its pairs.
_PAIR_WEIGHTS: dict[str, Callable[[Floats], Floats]] = {
    "degree": lambda d: 1 / (d - 1),
    "count": np.ones_like,
    "pairs": lambda d: 2 / (d * (d - 1)),
    "binary": np.ones_like,
}


def clique_projection(
    G: Any,
    *,
    weighting: Weighting = "degree",
    max_pairs: int = _MAX_PAIRS,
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
    return build(incidence, _projected_pairs(incidence, weighting, max_pairs))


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
    labels = partition_labels(incidence, communities)
    if (projection := _weighted_projection(incidence, weighting)) is not None:
        return projected_modularity(projection, labels, resolution)
    return score_labels(
        _with_degree_weighting(incidence, weighting), labels, clique_credit, resolution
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
    start = starting_labels(incidence, initial)
    return label_sets(incidence, projection_labels(incidence, weighting, start, options))


def projection_labels(
    incidence: Incidence, weighting: str, start: Ids | None, options: SearchOptions
) -> Ids:
    """The result of `clique_louvain`, as labels."""
    if (projection := _weighted_projection(incidence, weighting, is_quantised=True)) is None:
        flattened = _with_degree_weighting(incidence, weighting)
        return best_labels(flattened, clique_credit, start, options)
    model = None
    if projection.has_links():
        level, sizes = projection.level(len(incidence.nodes))
        model = Modularity(level, sizes, clique_credit(sizes))
    return optimised(model, len(incidence.nodes), start, options)


def _weighted_projection(
    incidence: Incidence, weighting: str, is_quantised: bool = False
) -> Projection | None:
    """None unless the memberships have amounts that count."""
    _check_weighting(weighting)
    if weighting == "binary" or not incidence.has_telling_pin_weights():
        return None
    edges = counted_edges(incidence)
    return projection_of(*(edges.quantised() if is_quantised else edges), weighting)


def _with_degree_weighting(incidence: Incidence, weighting: str) -> Incidence:
    """A hypergraph whose "degree" projection is, up to scale, the one asked for."""
    if weighting == "binary":
        firsts, seconds, weights = _projected_pairs(incidence, weighting, _MAX_PAIRS)
        pins = np.column_stack([firsts, seconds]).astype(np.uint32).ravel()
        return Incidence(
            incidence.nodes, range(len(weights)), starts_of(np.full(len(weights), 2)), pins, weights
        )
    factors = _pair_weights(incidence, weighting) * np.maximum(incidence.sizes - 1, 0)
    return replace(incidence, weights=counted_weights(incidence) * factors)


def _check_weighting(weighting: Any) -> None:
    if not isinstance(weighting, str) or weighting not in _PAIR_WEIGHTS:
        raise ValueError(f"weighting must be one of {list(_PAIR_WEIGHTS)}, not {weighting!r}")


def _pair_weights(incidence: Incidence, weighting: str) -> Floats:
    return _PAIR_WEIGHTS[weighting](np.maximum(incidence.sizes, 2.0))


def _projected_pairs(incidence: Incidence, weighting: str, max_pairs: int) -> Pairs:
    """Each joined pair once, in order."""
    from scipy.sparse import csr_array, diags_array, triu

    _check_weighting(weighting)
    if weighting == "binary":
        incidence = replace(incidence, weights=np.sign(incidence.weights))
        incidence = incidence if incidence.are_repeats else limited_to(incidence, "none")
    lengths, pins, pin_weights, factors, loops = _factored(incidence, weighting)
    if len(pins) == 0:
        return Pairs(pins, pins, np.zeros(0))
    _refuse_too_many_pairs(lengths, max_pairs)
    shape = len(lengths), len(incidence.nodes)
    matrix = csr_array((pin_weights, pins.astype(np.int64), starts_of(lengths)), shape=shape)
    between = triu(matrix.T.tocsr() @ diags_array(factors) @ matrix, k=1)
    projection = (between + diags_array(np.bincount(pins, loops, shape[1]), dtype=float)).tocsr()
    projection.eliminate_zeros()
    projection.sort_indices()
    pairs = projection.tocoo()
    return Pairs(pairs.row, pairs.col, np.ones(pairs.nnz) if weighting == "binary" else pairs.data)


def _factored(incidence: Incidence, weighting: str) -> tuple[Offsets, Ids, Floats, Floats, Floats]:
    """The lengths, distinct pins, amounts and factors of the hyperedges, and each pin's loop."""
    # Links grow as this power of the amounts' unit, which is kept out of the factors' way.
    top = incidence.pin_weights_or_ones().max(initial=0)
    unit = top ** {"degree": 1, "count": 2}.get(weighting, 0)
    if incidence.has_telling_pin_weights():
        own = projection_of(*counted_edges(incidence, scales_weights=False), weighting)
        return own.lengths, own.pins, own.shares * unit**0.5, own.factors, own.loops * unit / 2
    factors = _pair_weights(incidence, weighting) * incidence.weights * (incidence.sizes > 1) * unit
    counted = replace(incidence, pin_weights=np.ones(len(incidence.pins)))
    counted = counted.only_pins(np.repeat(factors > 0, incidence.sizes)).merged()
    counts = counted.pin_weights_or_ones()
    loops = counts * (counts - 1) / 2 * np.repeat(factors, counted.sizes)
    return counted.sizes, counted.pins, counts, factors, loops


def _refuse_too_many_pairs(sizes: Offsets, max_pairs: int) -> None:
    count = int((sizes * (sizes - 1) // 2).sum())
    if count > max_pairs:
        raise ValueError(
            f"the hyperedges hold {count:,} pairs, and a projection may have {max_pairs:,}. "
            'clique_modularity and clique_louvain need none, except for weighting="binary"; '
            "clique_projection takes a higher max_pairs="
        )
