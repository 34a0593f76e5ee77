"""The hyperedges that count in a score: those with two or more members and some weight."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..engine.arrays import Flags, Floats, Ids, Offsets
from ..engine.levels.level import Level
from ..engine.levels.sizes import Sizes, base_level
from .incidence import Incidence
from .rounding import quantised

# Pin weights are kept this far from 0, so that their squares are not.
_LEAST_RATIO = 1e-100


class CountedEdges(NamedTuple):
    """Hyperedges, with their pins end to end."""

    sizes: Offsets
    pins: Ids
    weights: Floats  # as `counted_weights` scales them
    pin_weights: Floats | None = None  # then a node has at most one pin in a hyperedge
    repeat: float = 0.0  # the weight of one repeat, if that is what they count

    def quantised(self) -> "CountedEdges":
        """With `quantised_ratios` for any pin weights, as a search needs them."""
        if self.pin_weights is None or len(self.pins) == 0:
            return self
        repeat = self.repeat / self.pin_weights.max()
        return self._replace(
            pin_weights=np.maximum(quantised_ratios(self.pin_weights), repeat), repeat=repeat
        )

    def pin_edges(self) -> Ids:
        """The hyperedge of each pin."""
        return np.repeat(np.arange(len(self.sizes), dtype=np.uint32), self.sizes)

    def only_pins(self, is_kept: Flags) -> "CountedEdges":
        """Without the other pins, and without any hyperedge that is left with fewer than two."""
        pin_edges = self.pin_edges()
        sizes = np.bincount(pin_edges[is_kept], minlength=len(self.sizes))
        counts = sizes > 1
        is_kept = is_kept & counts[pin_edges]
        pin_weights = None if self.pin_weights is None else self.pin_weights[is_kept]
        return CountedEdges(sizes[counts], self.pins[is_kept], self.weights[counts], pin_weights)

    def pin_weights_or_ones(self) -> Floats:
        """The pin weights, or ones."""
        return np.ones(len(self.pins)) if self.pin_weights is None else self.pin_weights


def counted_edges(incidence: Incidence, scales_weights: bool = True) -> CountedEdges:
    """The hyperedges that count. Pin weights are over the largest, and equal weights are none."""
    members, pin_weights, repeat = incidence.member_counts(), None, 0.0
    if incidence.has_telling_pin_weights():
        top = incidence.pin_weights_or_ones().max()
        incidence = replace(incidence, pin_weights=incidence.pin_weights_or_ones() / top).merged()
        pin_weights = np.maximum(incidence.pin_weights_or_ones(), _LEAST_RATIO)
        members, repeat = (members, 1 / top) if incidence.are_repeats else (incidence.sizes, 0.0)
    weights = incidence.weights if (members > 1).all() else incidence.weights * (members > 1)
    weights = _at_most_one(weights) if scales_weights else weights
    sizes, pins, counted = incidence.sizes, incidence.pins, weights > 0
    if counted.all():
        return CountedEdges(sizes, pins, weights, pin_weights, repeat)
    kept = np.repeat(counted, sizes)
    pin_weights = None if pin_weights is None else pin_weights[kept]
    return CountedEdges(sizes[counted], pins[kept], weights[counted], pin_weights, repeat)


def quantised_ratios(pin_weights: Floats) -> Floats:
    """As shares of the largest, `quantised`."""
    return quantised(np.maximum(pin_weights / pin_weights.max(), _LEAST_RATIO))


def counted_weights(incidence: Incidence) -> Floats:
    """Each hyperedge's weight, or 0 if it does not count.

    They are scaled by a power of two to at most 1: that is exact, and sums cannot overflow.
    """
    return _at_most_one(incidence.weights * (incidence.sizes > 1))


def _at_most_one(weights: Floats) -> Floats:
    top = weights.max(initial=0)
    return weights if top == 1 else np.ldexp(weights, -np.frexp(top)[1])


def counted_level(incidence: Incidence) -> tuple[Level, Sizes] | None:
    """The hyperedges that count, as the engine's arrays; None if there are none."""
    sizes, pins, weights = counted_edges(incidence)[:3]
    return base_level(sizes, pins, weights, len(incidence.nodes)) if len(sizes) else None
