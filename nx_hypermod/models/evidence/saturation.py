"""What a partition would save by chance, because an edge holds no node twice.

A large edge runs out of popular nodes, so it must take more quiet ones than their degrees suggest.
Parting the busy from the quiet then saves bits even in a shuffle. They are no evidence.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import compact

_FITTING_STEPS = 30
_BINS_PER_DOUBLING = 4


class Saturation(NamedTuple):
    """Nodes in bins by their number of edges, and edges by their number of nodes."""

    node_bins: Offsets
    leanings: Floats  # by both bins: how much likelier such a node is there than by its degree
    members: Floats  # by bin of edges: what all their members count for

    def nats(self, labels: Ids, volumes: Floats) -> float:
        """``members * sum_r q_r log(q_r / p_r)`` over the bins, with the shares q due there."""
        width, count = len(self.leanings), int(labels.max()) + 1
        cells = labels.astype(np.int64) * width + self.node_bins
        by_bin = np.bincount(cells, volumes, count * width).reshape(count, width)
        expected = np.einsum("rb,bs->rs", by_bin, self.leanings)
        expected /= expected.sum(axis=0)
        divergences = (expected * np.log(expected / by_bin.sum(axis=1, keepdims=True))).sum(axis=0)
        return float(divergences @ self.members)


def saturation_of(lengths: Offsets, pins: Ids, members: Floats) -> Saturation:
    """Fit the chance ``x y / (1 + x y)`` that a node is in an edge to both margins."""
    node_bins, node_counts, degrees = _binned(np.bincount(pins))
    edge_bins, edge_counts, sizes = _binned(lengths)
    of_nodes, of_edges = degrees[:, None] / len(pins), sizes
    for _ in range(_FITTING_STEPS):
        of_nodes = degrees[:, None] / (of_edges / (1 + of_nodes * of_edges) @ edge_counts)[:, None]
        of_edges = sizes / (node_counts @ (of_nodes / (1 + of_nodes * of_edges)))
    leanings = of_nodes * of_edges / (1 + of_nodes * of_edges) / degrees[:, None]
    # Only how a node's chance differs between sizes matters, so each row's mean is made 1.
    leanings /= sizes
    leanings /= (leanings @ (edge_counts * sizes))[:, None] / len(pins)
    return Saturation(node_bins, leanings, np.bincount(edge_bins, members).astype(np.float64))


def _binned(values: Offsets) -> tuple[Offsets, Offsets, Floats]:
    """The gapless bin of each value; and each bin's count and mean."""
    bins = compact(np.floor(_BINS_PER_DOUBLING * np.log2(values) + 1e-9).astype(np.int64))[0]
    counts = np.bincount(bins)
    return bins.astype(np.int64), counts, np.bincount(bins, values) / counts
