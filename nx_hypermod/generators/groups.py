"""Drawing nodes from groups, in proportion to their degrees."""

import math

import numpy as np

from ..engine.arrays import Floats, Ids, Offsets
from .sampling import weighted_draws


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
        points, nodes = (
            (groups + rng.random(groups.shape)).ravel(),
            np.empty(groups.size, np.uint32),
        )
        order = points.argsort()  # so that the searches read memory in order
        own = groups.ravel()[order]
        places = self._ends.searchsorted(points[order])
        nodes[order] = self._nodes[places.clip(self._firsts[own], self._firsts[own + 1] - 1)]
        return nodes.reshape(groups.shape)

    def beyond(self, first: int, shape: tuple[int, ...], rng: np.random.Generator) -> Offsets:
        """Groups from ``first`` on, in proportion to their shares."""
        drawn = weighted_draws(self.shares[first:], math.prod(shape), rng)
        return first + drawn.astype(np.int64).reshape(shape)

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


def draws_by_log_odds(log_odds: Floats, count: int, rng: np.random.Generator) -> Offsets:
    """Independent positions."""
    return weighted_draws(np.exp(log_odds - log_odds.max()), count, rng).astype(np.int64)
