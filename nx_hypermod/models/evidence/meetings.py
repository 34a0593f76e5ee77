"""Which communities meet in the hyperedges: the hypergraph that a coarser level must explain.

Its nodes are the communities. One *meets* a hyperedge of d members if it holds more of them than
``(d - 1) p``, for its share of degree p. In a small hyperedge one member is enough. A large one
strays into every community, and there it takes more than are due by chance.

Each distinct hyperedge is one observation, however many others meet the same communities.
"""

import math

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import count_splits
from ...engine.arrays import Ids, Offsets
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import compact
from ...engine.levels.sizes import base_level
from .observations import Distinct, Reading, as_counts, damped, merged_edges, reading_of
from .regions import cut_by, regions_of, shares_within, sums


class Meetings:
    """The distinct hyperedges of one hypergraph, ready for any partition of its nodes."""

    def __init__(self, counted: CountedEdges) -> None:
        merged, plain = merged_edges(*counted[:4])
        self._lengths, self._pins = np.diff(merged.starts), merged.pins.copy()
        self._ties = (
            None
            if (ties := damped(plain)).min() == ties.max()
            else as_counts(ties, self._pin_edges())
        )
        strengths, as_one = damped(merged.weights), np.zeros(len(self._lengths), np.uint32)
        # What each hyperedge counts for, by each reading of its weight.
        self._counts = [as_counts(strengths, as_one)]
        if (strengths != 1).any():
            self._counts.append(as_counts(merged.weights, as_one))

    def among(self, communities: Ids, regions: Ids) -> Distinct | None:
        """Of the communities in each region, which has a label for each. None if no two meet."""
        lengths, pins, edges = self._met(communities, regions)
        if len(edges) == 0:
            return None
        nodes, (pins, count) = np.flatnonzero(np.bincount(pins)), compact(pins)
        level, sizes = base_level(lengths, pins, self._counts[0][edges], count)
        own = regions_of(regions[nodes], level.starts, pins)
        ties, cost = np.ones(len(pins)), np.full(own.number, math.log(len(self._counts)))
        readings = [
            _with_repeats(reading_of(level.starts, pins, counts[edges], ties, own, cost))
            for counts in self._counts
        ]
        return Distinct(nodes, readings, lowest_level(level), sizes)

    def _met(self, communities: Ids, regions: Ids) -> tuple[Offsets, Ids, Offsets]:
        """The lengths and pins of the meetings, and the hyperedge that each is of."""
        edges, pins, held = count_splits(self._pin_edges(), communities[self._pins], self._ties)
        degrees = sums(held * self._counts[0][edges], pins, len(regions))
        shares = shares_within(np.maximum(degrees, 1e-300), regions)
        splits = CountedEdges(np.bincount(edges), pins.astype(np.uint32), self._counts[0], held)
        cut, edges = cut_by(splits, regions)
        held, of_pins = cut.pin_weights_or_ones(), np.repeat(np.arange(len(edges)), cut.sizes)
        is_met = held > (sums(held, of_pins) - 1)[of_pins] * shares[cut.pins]
        lengths = np.bincount(of_pins[is_met], minlength=len(edges))
        is_kept = lengths > 1
        return lengths[is_kept], cut.pins[is_met & is_kept[of_pins]], edges[is_kept]

    def _pin_edges(self) -> Ids:
        return np.repeat(np.arange(len(self._lengths), dtype=np.uint32), self._lengths)


def _with_repeats(reading: Reading) -> Reading:
    """Two communities can meet again, so no draw of a pair is wasted."""
    chance = reading.chance
    return reading._replace(chance=chance._replace(pairs=chance.pairs[:0], pair_rates=np.zeros(0)))
