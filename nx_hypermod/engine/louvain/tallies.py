"""For each large edge, how many of its members each community holds, largest first.

An edge spread over more communities than the tallies' capacity follows only the largest, and is
marked partial until it is counted again. The counts that it does hold stay exact. A rule that
pays majorities loses next to nothing by this, and an edge of any size costs linear time.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Ids, Records
from ..jit import edge_batches, helper, kernel, span
from ..levels.level import Level
from ..tuples import passed_whole
from .layout import Layout

_SLOT_RECORD = np.dtype([("community", "u4"), ("count", "u4")], align=True)


@passed_whole
class Tallies(NamedTuple):
    """Tally t runs from slot ``Layout.tally_starts[t]`` to the first slot with count 0."""

    slots: Records
    partial: Flags
    changed: Flags  # since its members were last woken
    members: Ids  # scratch, by community; all zero between uses
    met: Ids  # scratch: the communities of the edge in hand
    capacity: int  # at most `TALLY_CAPACITY`, which the layout has room for


_NO_FLAGS, _NO_IDS = np.zeros(0, np.bool_), np.zeros(0, np.uint32)
_NO_TALLIES = Tallies(np.zeros(0, _SLOT_RECORD), _NO_FLAGS, _NO_FLAGS, _NO_IDS, _NO_IDS, 0)


def count_tallies(level: Level, layout: Layout, labels: Ids, capacity: int) -> Tallies:
    """The tallies of a partition."""
    tally_count = len(layout.tally_edges)
    if tally_count == 0:
        return _NO_TALLIES
    tallies = Tallies(
        slots=np.empty(layout.tally_starts[-1], _SLOT_RECORD),
        partial=np.empty(tally_count, np.bool_),
        changed=np.zeros(tally_count, np.bool_),
        members=np.zeros(len(labels), np.uint32),
        met=np.empty(len(labels) + 1, np.uint32),
        capacity=capacity,
    )
    for first, last in edge_batches(layout.tally_starts):
        _count_range(level, layout, labels, tallies, first, last)
    return tallies


@kernel
def _count_range(
    level: Level, layout: Layout, labels: Ids, tallies: Tallies, first: int, last: int
) -> None:
    for tally in range(first, last):
        recount(level, layout, labels, tallies, tally)


@helper
def recount(level: Level, layout: Layout, labels: Ids, tallies: Tallies, tally: int) -> None:
    """Fill one tally from the labels, with the largest communities if not all fit."""
    edge = layout.tally_edges[tally]
    slots = tallies.slots[layout.tally_starts[tally] :]
    met = 0
    for pin in span(level.starts, edge):  # with no branch, which could not be foreseen
        tallies.met[np.uint64(met)] = community = labels[level.pins[pin]]
        met += tallies.members[community] == 0
        tallies.members[community] += level.counts[pin]
    length = 0
    for community in tallies.met[:met]:
        _rise(slots, length, community, tallies.members[community])
        tallies.members[community] = 0
        length += length < tallies.capacity
    slots[length].count = 0
    tallies.partial[tally] = met > length


@helper
def transfer(tallies: Tallies, large: Any, source: int, target: int) -> None:
    """Move the members in one large-edge record from one community to another."""
    slots = tallies.slots[large.slot :]
    place = _find(slots, source)
    if slots[place].count > 0:
        _sink(slots, place, source, slots[place].count - large.own_count)
    place = _find(slots, target)
    if slots[place].count > 0:
        _rise(slots, place, target, slots[place].count + large.own_count)
    elif tallies.partial[large.tally] or place == tallies.capacity:
        tallies.partial[large.tally] = True
    else:
        _rise(slots, place, target, large.own_count)
        slots[place + 1].count = 0
    tallies.changed[large.tally] = True


@helper
def _find(slots: Records, community: int) -> int:
    """The place of a community's slot, or of the closing slot if it has none."""
    place = 0
    while slots[place].count > 0 and slots[place].community != community:
        place += 1
    return place


@helper
def _rise(slots: Records, place: int, community: int, count: int) -> None:
    """Overwrite a slot with a larger count, keeping the order."""
    while place > 0 and slots[place - 1].count < count:
        slots[place] = slots[place - 1]
        place -= 1
    slots[place].community, slots[place].count = community, count


@helper
def _sink(slots: Records, place: int, community: int, count: int) -> None:
    """Overwrite a slot with a smaller count, keeping the order. At 0 it closes the tally."""
    while slots[place + 1].count > count:
        slots[place] = slots[place + 1]
        place += 1
    slots[place].community, slots[place].count = community, count
