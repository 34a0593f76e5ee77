"""Drawing nodes from groups, in proportion to their degrees."""

import math

import numpy as np

from ..engine.jit import Floats, Ids, Offsets


class Groups:
    """The groups that have any degree, largest first."""

    def __init__(self, labels: Ids, degrees: Floats) -> None:
        top = float(degrees.max(initial=0)) or 1.0
        volumes = np.bincount(labels, degrees / top)
        order = (-volumes).argsort(kind="stable")
        self.log_volume = math.log(top) + math.log(volumes.sum() or 1.0)
        self.shares = volumes[order][: np.count_nonzero(volumes)] / (volumes.sum() or 1.0)
        nodes = np.flatnonzero(degrees / top)
        ranks = order.argsort()[labels[nodes]]
        self._nodes = nodes[ranks.argsort(kind="stable")].astype(np.uint32)
        self._firsts = np.concatenate([[0], np.bincount(ranks).cumsum()])
        # Nodes lie end to end on a line, a unit for each group, so a faint group keeps precision.
        own_volumes = volumes[labels[self._nodes]]
        self._ends = (degrees[self._nodes] / top / own_volumes).cumsum()

    def members(self, groups: Offsets, rng: np.random.Generator) -> Ids:
        """A node from each of these groups."""
        places = self._ends.searchsorted(groups + rng.random(groups.shape))
        return self._nodes[places.clip(self._firsts[groups], self._firsts[groups + 1] - 1)]

    def beyond(self, first: int, shape: tuple[int, ...], rng: np.random.Generator) -> Offsets:
        """Groups from ``first`` on, in proportion to their shares."""
        return first + weighted_draws(np.log(self.shares[first:]), shape, rng)

    def other_than(self, groups: Offsets, count: int, rng: np.random.Generator) -> Offsets:
        """For each of these groups, a row of others, in proportion to their shares."""
        others = np.empty((len(groups), count), np.int64)
        if count > 0:
            # The first may hold nearly all. Any other holds at most half, so redraws are few.
            first = groups == 0
            others[first] = self.beyond(1, (int(first.sum()), count), rng)
            rows, columns = np.nonzero(np.broadcast_to(~first[:, None], others.shape))
            while len(rows):
                others[rows, columns] = drawn = self.beyond(0, rows.shape, rng)
                rows, columns = rows[drawn == groups[rows]], columns[drawn == groups[rows]]
        return others


def weighted_draws(log_odds: Floats, shape: tuple[int, ...], rng: np.random.Generator) -> Offsets:
    """Independent positions, with these odds."""
    odds = np.exp(log_odds - log_odds.max())
    return rng.choice(len(odds), shape, p=odds / odds.sum())
