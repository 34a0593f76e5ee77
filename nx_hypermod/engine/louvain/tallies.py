"""For each large edge, how many of its members each community holds, largest first.

An edge spread over more than ``TALLY_CAPACITY`` communities follows only the largest, and is
marked partial until it is counted again. The counts that it does hold stay exact. A rule that
pays majorities loses next to nothing by this, and an edge of any size costs linear time.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Ids, Records
from ..jit import edge_batches, helper, kernel, span
from ..levels.level import Level
from .layout import TALLY_CAPACITY, Layout

_SLOT_RECORD = np.dtype([("community", "u4"), ("count", "u4")], align=True)


class Tallies(NamedTuple):
    """Tally t runs from slot ``Layout.tally_starts[t]`` to the first slot with count 0."""

    slots: Records
    partial: Flags
    changed: Flags  # since its members were last woken
    members: Ids  # scratch, by community; all zero between uses


def count_tallies(level: Level, layout: Layout, labels: Ids) -> Tallies:
    """The tallies of a partition."""
    tally_count = len(layout.tally_edges)
    tallies = Tallies(
        slots=np.empty(layout.tally_starts[-1], _SLOT_RECORD),
        partial=np.empty(tally_count, np.bool_),
        changed=np.zeros(tally_count, np.bool_),
        members=np.zeros(len(labels), np.uint32),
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
    for pin in span(level.starts, edge):
        tallies.members[labels[level.pins[pin]]] += level.counts[pin]
    length, partial = 0, False
    for pin in span(level.starts, edge):
        community = labels[level.pins[pin]]
        if tallies.members[community] > 0:
            _rise(slots, length, community, tallies.members[community])
            tallies.members[community] = 0
            partial |= length == TALLY_CAPACITY
            length += length < TALLY_CAPACITY
    slots[length].count = 0
    tallies.partial[tally] = partial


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
    elif tallies.partial[large.tally] or place == TALLY_CAPACITY:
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
