"""The hyperedges that count in a score: those with two or more members and some weight."""

from typing import NamedTuple

import numpy as np

from ..engine.arrays import Floats, Ids, Offsets
from ..engine.levels.level import Level
from ..engine.levels.sizes import Sizes, base_level
from .incidence import Incidence


class CountedEdges(NamedTuple):
    """Hyperedges, with their pins end to end."""

    sizes: Offsets
    pins: Ids
    weights: Floats  # as `counted_weights` scales them


def counted_edges(incidence: Incidence) -> CountedEdges:
    """The hyperedges that count."""
    sizes, pins = incidence.sizes, incidence.pins
    weights = counted_weights(incidence)
    counted = weights > 0
    if counted.all():
        return CountedEdges(sizes, pins, weights)
    return CountedEdges(sizes[counted], pins[np.repeat(counted, sizes)], weights[counted])


def counted_weights(incidence: Incidence) -> Floats:
    """Each hyperedge's weight, or 0 if it does not count.

    They are scaled by a power of two to at most 1: that is exact, and sums cannot overflow.
    """
    weights = incidence.weights * (incidence.sizes > 1)
    return np.ldexp(weights, -np.frexp(weights.max(initial=0))[1])


def counted_level(incidence: Incidence) -> tuple[Level, Sizes] | None:
    """The hyperedges that count, as the engine's arrays; None if there are none."""
    sizes, pins, weights = counted_edges(incidence)
    return base_level(sizes, pins, weights, len(incidence.nodes)) if len(sizes) else None
