"""The four weightings of the projection, and its links as a list of pairs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core.counted_edges import counted_edges, counted_weights
from ...core.incidence import Incidence, starts_of
from ...core.memberships import limited_to
from ...engine.arrays import Floats, Ids, Offsets
from .factors import Projection, projection_of
from .links import new_links

Weighting: TypeAlias = Literal["degree", "count", "pairs", "binary"]

# A NetworkX graph with this many edges takes about 7 GB.
MAX_PAIRS = 20_000_000

# What a hyperedge of size d and weight 1 gives each of its pairs.
_PAIR_WEIGHTS: dict[str, Callable[[Floats], Floats]] = {
    "degree": lambda d: 1 / (d - 1),
    "count": np.ones_like,
    "pairs": lambda d: 2 / (d * (d - 1)),
    "binary": np.ones_like,
}


class Pairs(NamedTuple):
    """Weighted pairs of nodes, by position."""

    firsts: NDArray[np.integer[Any]]
    seconds: NDArray[np.integer[Any]]
    weights: NDArray[np.float64]


def weighted_projection(
    incidence: Incidence, weighting: str, is_quantised: bool = False
) -> Projection | None:
    """None unless the memberships have pin weights that count."""
    _check_weighting(weighting)
    if weighting == "binary" or not incidence.has_telling_pin_weights():
        return None
    edges = counted_edges(incidence)
    return projection_of(*(edges.quantised() if is_quantised else edges), weighting)


def with_degree_weighting(incidence: Incidence, weighting: str) -> Incidence:
    """A hypergraph whose "degree" projection is, up to scale, the one asked for."""
    if weighting == "binary":
        firsts, seconds, weights = projected_pairs(incidence, weighting, MAX_PAIRS)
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


def projected_pairs(incidence: Incidence, weighting: str, max_pairs: int) -> Pairs:
    """Each joined pair once, in order."""
    from scipy.sparse import diags_array, triu

    _check_weighting(weighting)
    if weighting == "binary":
        incidence = replace(incidence, weights=np.sign(incidence.weights))
        incidence = incidence if incidence.are_repeats else limited_to(incidence, "none")
    lengths, pins, pin_weights, factors, loops = _factored(incidence, weighting)
    if len(pins) == 0:
        return Pairs(pins, pins, np.zeros(0))
    _refuse_too_many_pairs(lengths, max_pairs)
    count = len(incidence.nodes)
    between = triu(new_links(starts_of(lengths), pins, pin_weights, factors, count).matrix(), k=1)
    projection = (between + diags_array(np.bincount(pins, loops, count), dtype=float)).tocsr()
    projection.eliminate_zeros()
    projection.sort_indices()
    pairs = projection.tocoo()
    return Pairs(pairs.row, pairs.col, np.ones(pairs.nnz) if weighting == "binary" else pairs.data)


def _factored(incidence: Incidence, weighting: str) -> tuple[Offsets, Ids, Floats, Floats, Floats]:
    """The hyperedges' lengths, distinct pins, pin weights and factors, and each pin's loop."""
    # Links grow as this power of the pin weights' unit, which is kept out of the factors' way.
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
