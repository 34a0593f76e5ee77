"""The ids that a user sees, and the table of events."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...models.temporal.events import beginnings, endings
from ...models.temporal.lineage import lives_of
from ...models.temporal.slices import Slices


class Event(NamedTuple):
    """The sizes are those before a death or a merge, and after a birth or a split."""

    time: int  # the first of the slices that shows it
    event: str
    community: int
    size: int
    other: int | None  # the community that it joins or leaves
    other_size: int | None


def oldest_first(slices: Slices, labels: Ids) -> Ids:
    """Gapless labels, numbered by their first time, and then by their size there."""
    lives = lives_of(labels, slices.times)
    first_nodes = np.unique(labels, return_index=True)[1]
    order = np.lexsort((first_nodes, -lives.sizes[lives.firsts], lives.times[lives.firsts]))
    return np.argsort(order).astype(np.uint32)[labels]


def events_of(slices: Slices, labels: Ids) -> list[Event]:
    """In order of time; then deaths, merges, splits and births; then largest first."""
    lives = lives_of(labels, slices.times)

    def size(label: int, time: int) -> int:
        """At its latest time up to this one, or else at its first."""
        first, last = lives.firsts[label], lives.lasts[label]
        place = int(lives.times[first + 1 : last + 1].searchsorted(time, "right"))
        return int(lives.sizes[first + place])

    events = []
    for found, kinds, step in (
        (endings(slices, labels), ("death", "merge"), 1),
        (beginnings(slices, labels), ("birth", "split"), 0),
    ):
        for label, time, heir in zip(*(x.tolist() for x in found[:3]), strict=True):
            other = (heir, size(heir, time)) if heir >= 0 else (None, None)
            events.append(Event(time + step, kinds[heir >= 0], label, size(label, time), *other))
    order = ["death", "merge", "split", "birth"]
    return sorted(events, key=lambda own: (own.time, order.index(own.event), -own.size))
