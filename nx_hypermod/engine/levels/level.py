"""One level of the hierarchy, and labels for its nodes."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ids, Offsets
from ..jit import kernel
from ..tuples import passed_whole

# What the counts of an edge sum to, on a level of shares.
WHOLE_EDGE = 2**31
_NO_BALANCES = np.zeros(0)


@passed_whole
class Level(NamedTuple):
    """A hypergraph whose nodes may each stand for many original ones.

    Edge ``e`` holds ``counts[i]`` original members in node ``pins[i]``, for ``i`` in
    ``starts[e]:starts[e + 1]``. After a contraction, an edge lists a node at most once.
    """

    starts: Offsets
    pins: Ids
    counts: Ids
    rows: Ids  # where the credit for each edge's original size begins in a credit table
    weights: Floats  # as shares of all original weight
    volumes: Floats  # each node's share of all degree
    # Then a count is a member's share of `WHOLE_EDGE`, and only clique objectives apply: two
    # members earn ``credit(d, 2)`` times their shares. See `models.projection.factors`.
    has_shares: bool = False
    balances: Floats = _NO_BALANCES  # of each node, if the tax is that of `models.barber`

    def is_graph(self) -> bool:
        """Whether every edge meets just two nodes."""
        return len(self.pins) == 2 * len(self.rows)


def compact(labels: Ids | Offsets) -> tuple[Ids, int]:
    """The same partition with gapless labels, and their number."""
    gapless = np.array(labels, np.uint32)
    return gapless, _renumber(gapless, np.zeros(_largest(gapless) + 1, np.uint32))


@kernel
def _largest(labels: Ids) -> int:
    largest = 0
    for label in labels:
        largest = max(largest, label)
    return largest


@kernel
def _renumber(labels: Ids, ranks: Ids) -> int:
    for label in labels:
        ranks[label] = 1
    count = 0
    for label in range(len(ranks)):
        ranks[label], count = count, count + ranks[label]
    for node in range(len(labels)):
        labels[node] = ranks[labels[node]]
    return count


def overlay(first: Ids, second: Ids) -> Ids:
    """The sets of nodes that both partitions keep together."""
    pairs = first.astype(np.int64) * len(first) + second
    return np.unique(pairs, return_inverse=True)[1].astype(np.uint32)


def mixed(first: Ids, second: Ids, takes_second: Flags) -> Ids:
    """The communities of the second partition on some nodes, and of the gapless first elsewhere."""
    return compact(np.where(takes_second, second + len(first), first))[0]


def coarse_labels(labels: Ids, groups: Ids, group_count: int) -> Ids:
    """The label of each group, where groups do not cross communities."""
    coarse = np.empty(group_count, np.uint32)
    coarse[groups] = labels
    return coarse
