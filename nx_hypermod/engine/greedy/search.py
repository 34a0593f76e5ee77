"""Choosing the next edge to merge: the best one, or one at random.

An edge's gain is `merging_credit` less `merging_tax`. The heap holds upper bounds on the gains.
A merge voids the bounds of the edges that it rewrites, and adds to the credit of their supersets.
For the rest it can only raise the tax, so their bounds hold. The top bound is made exact.
"""

import math
from time import monotonic

import numpy as np

from ..arrays import Floats, Offsets
from ..jit import helper, kernel
from .heap import Heap, new_heap, set_key
from .index import END
from .merge import heir_of, merge_parts
from .parts import (
    Merging,
    first_cut,
    merging_credit,
    merging_tax,
    next_cut,
    part_count,
    stamp_parts,
)

# Gains are rounded to multiples of this, so that ties are ties, and no change is no loss.
_GRAIN = 2.0**-48
# Small, so that a time budget is kept to within milliseconds.
_WORK_PER_CALL = 100_000
ALL_STEPS = 2**62


def merge_best(merging: Merging, fewest_parts: int, steps: int, seconds: float) -> None:
    """Merge by the best edge until every merge would lose, or a budget is spent."""
    _run_best(merging, (0.0, fewest_parts, fewest_parts), steps, seconds)


def merge_down_to(merging: Merging, fewest_parts: int, enough_parts: int) -> None:
    """Merge by the best edge, at any loss, until there are few enough parts or no edges."""
    if merging.counters[0]["parts"] > enough_parts:
        _run_best(merging, (-math.inf, fewest_parts, enough_parts), ALL_STEPS, math.inf)


def merge_at_random(
    merging: Merging, fewest_parts: int, steps: int, seconds: float, rng: np.random.Generator
) -> None:
    """Try the cut edges in random order, over and over, until none is worth merging."""
    clock, parts_before = _SearchClock(seconds), 0
    while parts_before != merging.counters[0]["parts"]:
        parts_before = merging.counters[0]["parts"]
        draws = rng.permutation(len(merging.ends))
        while len(draws) and steps > 0 and clock.has_time():
            used, steps = _try_edges(merging, draws, fewest_parts, steps)
            draws = draws[used:]


def _run_best(merging: Merging, limits: tuple[float, int, int], steps: int, seconds: float) -> None:
    edge_count = len(merging.weights)
    heap, credits, clock = new_heap(merging.ranks), np.zeros(edge_count), _SearchClock(seconds)
    while edge_count and steps > 0 and clock.has_time():
        steps = _merge_best(merging, heap, credits, *limits, steps)


class _SearchClock:
    """A time budget that starts after the first kernel call, which may have to compile."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._calls, self._start = seconds, 0, 0.0

    def has_time(self) -> bool:
        self._calls += 1
        if self._calls <= 2:
            self._start = monotonic()
        return monotonic() - self._start < self._seconds


@kernel
def _try_edges(merging: Merging, draws: Offsets, fewest_parts: int, steps: int) -> tuple[int, int]:
    """Do one call's work; return the draws used and the steps left."""
    used, merging.counters[0].work = 0, 0
    while used < len(draws) and steps > 0 and merging.counters[0].work < _WORK_PER_CALL:
        edge = heir_of(merging, draws[used])
        used += 1
        steps -= part_count(merging, edge) > 0
        if (
            _may_merge(merging, edge, fewest_parts)
            and _gain(merging, edge, merging_credit(merging, edge)) >= 0
        ):
            merge_parts(merging, edge)
    return used, steps


@kernel
def _merge_best(
    merging: Merging,
    heap: Heap,
    credits: Floats,
    least_gain: float,
    fewest_parts: int,
    enough_parts: int,
    steps: int,
) -> int:
    """Do one call's work; return the steps left, or 0 if the search has ended."""
    merging.counters[0].work = 0
    while steps > 0 and merging.counters[0].work < _WORK_PER_CALL:
        edge = heap.edges[0]
        bound = heap.keys[edge]
        if bound < least_gain or bound == -np.inf or merging.counters[0].parts <= enough_parts:
            return 0
        gain = -np.inf
        if _may_merge(merging, edge, fewest_parts):
            if bound == np.inf:
                credits[edge] = merging_credit(merging, edge)
            gain = _gain(merging, edge, credits[edge])
        if gain < bound:
            set_key(heap, edge, gain)
        else:
            steps -= 1
            for changed in merging.changed[: merge_parts(merging, edge)]:
                heap.ranks[changed] = merging.ranks[changed]
                set_key(heap, changed, np.inf)
                _credit_supersets(merging, heap, credits, changed)
    return steps


@helper
def _gain(merging: Merging, edge: int, credit: float) -> float:
    return np.rint((credit - merging_tax(merging, edge)) / _GRAIN) * _GRAIN


@helper
def _may_merge(merging: Merging, edge: int, fewest_parts: int) -> bool:
    count = part_count(merging, edge)
    return count > 0 and merging.counters[0].parts - (count - 1) >= fewest_parts


@helper
def _credit_supersets(merging: Merging, heap: Heap, credits: Floats, edge: int) -> None:
    """Add the weight that has arrived at an edge to each edge that touches all of its parts."""
    count, weight = part_count(merging, edge), merging.arrived[edge]
    stamp, quietest = stamp_parts(merging, edge)
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        if merging.parts[part].degree < merging.parts[quietest].degree:
            quietest = part
    incidence = first_cut(merging, quietest)
    while incidence != END:
        other = merging.incidence_edges[incidence]
        if _stamped_count(merging, other, stamp) == count:
            credits[other] += weight
            set_key(heap, other, heap.keys[other] + weight + 2 * _GRAIN)
        incidence = next_cut(merging, quietest, incidence)


@helper
def _stamped_count(merging: Merging, edge: int, stamp: int) -> int:
    count = 0
    for part in merging.pins[merging.starts[edge] : merging.ends[edge]]:
        count += merging.parts[part].stamp == stamp
    merging.counters[0].work += part_count(merging, edge)
    return count
