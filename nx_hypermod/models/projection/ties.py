"""How each node's ties, in the "degree" projection, fall among communities. No clique is built."""

from typing import Any, NamedTuple

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.rounding import quantised, share_of
from ...core.splits import count_splits, largest_in_each_row
from ...engine.arrays import Floats, Offsets
from .factors import projection_of

# Ties to other communities are summed over this many of the largest in each hyperedge.
_MOST_COMMUNITIES = 64


class Ties(NamedTuple):
    """Node ``nodes[i]`` has ties of ``weights[i]`` to ``communities[i]``, which is not its own."""

    labels: Offsets
    totals: Floats  # by node
    inside: Floats  # by node
    nodes: Offsets
    communities: Offsets
    weights: Floats

    def shares_inside(self) -> Floats:
        """By node; 0 for one with no ties."""
        return np.minimum(share_of(self.inside, self.totals), 1)

    def runners_up(self) -> tuple[Offsets, Floats]:
        """For each node, the other community that it has most ties to, or -1; and those ties."""
        best = largest_in_each_row(self.nodes, self.communities, quantised(self.weights), 1)
        communities, weights = np.full(len(self.labels), -1), np.zeros(len(self.labels))
        communities[self.nodes[best]] = self.communities[best]
        weights[self.nodes[best]] = self.weights[best]
        return communities, weights

    def chances(self, count: int) -> Floats:
        """Each community's share of all ties: what its members would keep inside by chance."""
        return share_of(np.bincount(self.labels, self.totals, count), self.totals.sum())

    def excesses(self) -> Floats:
        """By node: its ties inside, beyond chance."""
        return self.inside - self.chances(0)[self.labels] * self.totals

    def characteristic_order(self) -> Offsets:
        """The nodes by community, and in each by their `excesses`, most first."""
        # Rounded, so that equals keep their order.
        return np.lexsort((-quantised(self.totals), -quantised(self.excesses()), self.labels))


def ties_of(edges: CountedEdges, labels: Offsets, outward: bool = True) -> Ties:
    """For a label of each node. The ``outward`` ties, by community, take most of the time."""
    from scipy.sparse import csr_array

    count, labels = len(labels), labels.astype(np.int64)
    projection = projection_of(*edges)
    rows, pins, shares = projection.rows, projection.pins.astype(np.int64), projection.shares
    holders, communities, parts = count_splits(rows, labels[pins], shares)
    width, pulls = int(labels.max(initial=0)) + 1, projection.factors[rows] * shares
    own = parts[(holders * width + communities).searchsorted(rows * width + labels[pins])]
    is_whole = np.bincount(holders, minlength=len(edges.sizes))[rows] == 1
    ties = projection.ties()
    inside = np.where(is_whole, ties, pulls * (own - shares))
    totals, insides = (
        np.bincount(pins, x + projection.loops, count).astype(np.float64) for x in (ties, inside)
    )
    if not outward:
        return Ties(labels, totals, insides, pins[:0], pins[:0], totals[:0])
    kept: Any = slice(None)
    if len(holders) and np.bincount(holders).max() > _MOST_COMMUNITIES:
        kept = largest_in_each_row(holders, communities, parts, _MOST_COMMUNITIES)
    by_edge = csr_array(
        (parts[kept], (holders[kept], communities[kept])), shape=(len(edges.sizes), width)
    )
    table = (csr_array((pulls, (pins, rows)), shape=(count, len(edges.sizes))) @ by_edge).tocoo()
    is_other = (table.col != labels[table.row]) & (table.data > 0)
    others = (table.row[is_other].astype(np.int64), table.col[is_other].astype(np.int64))
    return Ties(labels, totals, insides, *others, table.data[is_other])
