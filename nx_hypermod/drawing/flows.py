"""The sizes of lasting communities at each time, and the nodes that stay in them or move."""

from functools import cached_property

import numpy as np

from ..core.splits import count_splits
from ..engine.arrays import Ids, Offsets

LANES = 24  # so many communities are drawn


class Flows:
    """Times with no node are passed over, so a *step* is a place among the other ``times``."""

    def __init__(self, appearances: Ids) -> None:
        """It has a row for each active node at each time: the time, the node and the id."""
        at, nodes, ids = appearances.astype(np.int64).T
        self.times, steps = np.unique(at, return_inverse=True)
        order = np.lexsort((steps, nodes))
        self.steps, self.nodes, self.ids = steps[order], nodes[order], ids[order]
        self.count = int(ids.max(initial=-1)) + 1
        # By appearance: whether the one before is of the same node, at the step before.
        self.follows = (np.diff(self.nodes, prepend=-1) == 0) & (
            np.diff(self.steps, prepend=0) == 1
        )
        self._lives = count_splits(self.ids, self.steps)

    def life_of(self, community: int) -> tuple[Offsets, Offsets]:
        """The steps at which it has members, and how many."""
        ids, steps, sizes = self._lives
        start, end = ids.searchsorted([community, community + 1])
        return steps[start:end], sizes[start:end]

    def largest(self) -> Offsets:
        """The ids, by their size at its largest."""
        ids, _, sizes = self._lives
        peaks = np.zeros(self.count, np.int64)
        np.maximum.at(peaks, ids, sizes)
        return (-peaks).argsort(kind="stable")

    @cached_property
    def ribbons(self) -> Offsets:
        """A row for each: the step that it reaches, the ids that it joins, and its nodes."""
        later = np.flatnonzero(self.follows)
        pairs = self.ids[later - 1] * self.count + self.ids[later]
        steps, pairs, counts = count_splits(self.steps[later], pairs)
        return np.column_stack([steps, *np.divmod(pairs, max(self.count, 1)), counts])

    def lanes(self) -> list[int]:
        """The largest communities, each beside the one that it trades most nodes with."""
        chosen = self.largest()[:LANES]
        places = np.full(self.count, len(chosen))
        places[chosen] = np.arange(len(chosen))
        trade = np.zeros((len(chosen) + 1, len(chosen) + 1))
        np.add.at(trade, tuple(places[self.ribbons[:, 1:3]].T), self.ribbons[:, 3])
        trade += trade.T
        order: list[int] = []
        for new in range(len(chosen)):  # where it makes the ribbons shortest; of equals, last
            tries = [[*order[:at], new, *order[at:]] for at in range(new, -1, -1)]
            spans = np.abs(np.subtract.outer(*[np.arange(new + 1)] * 2))
            order = tries[int(np.argmin([(trade[np.ix_(x, x)] * spans).sum() for x in tries]))]
        return chosen[order].tolist()
