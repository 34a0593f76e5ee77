"""The hyperedges that count in a score: those with two or more members and some weight."""

from typing import NamedTuple

import numpy as np

from .._parts import Parts
from ..engine.jit import Floats, Ids, Offsets
from ..engine.level import Level
from ..engine.sizes import Sizes, base_level


class CountedEdges(NamedTuple):
    """Hyperedges, with their pins end to end."""

    sizes: Offsets
    pins: Ids
    weights: Floats  # as `counted_weights` scales them


def counted_edges(parts: Parts) -> CountedEdges:
    """The hyperedges that count."""
    sizes, pins = parts.sizes, parts.pins
    weights = counted_weights(parts)
    counted = weights > 0
    if counted.all():
        return CountedEdges(sizes, pins, weights)
    return CountedEdges(sizes[counted], pins[np.repeat(counted, sizes)], weights[counted])


def counted_weights(parts: Parts) -> Floats:
    """Each hyperedge's weight, or 0 if it does not count.

    They are scaled by a power of two to at most 1: that is exact, and sums cannot overflow.
    """
    weights = parts.weights * (parts.sizes > 1)
    return np.ldexp(weights, -np.frexp(weights.max(initial=0))[1])


def scored_level(parts: Parts) -> tuple[Level, Sizes] | None:
    """The hyperedges that count, as the engine's arrays; None if there are none."""
    sizes, pins, weights = counted_edges(parts)
    return base_level(sizes, pins, weights, len(parts.nodes)) if len(sizes) else None
