"""The edge sizes of a hypergraph, which lay out its credit tables."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..jit import edge_batches, kernel, span
from .level import Level


class Sizes(NamedTuple):
    """The distinct sizes, ascending. A table holds ``credit(d, c)`` at ``row of d + c``."""

    sizes: Offsets
    rows: Offsets
    weights: Floats  # W_d / W

    def cells(self) -> tuple[Offsets, Offsets]:
        """The size d and the count c at each place in a table."""
        size = np.repeat(self.sizes, self.sizes + 1)
        return size, np.arange(len(size)) - np.repeat(self.rows, self.sizes + 1)


def base_level(
    lengths: Offsets, pins: Ids, weights: Floats, node_count: int, counts: Ids | None = None
) -> tuple[Level, Sizes]:
    """The uncontracted level of edges that all have two or more members and some weight.

    A pin stands for one member, or for as many as ``counts`` says.
    """
    shares, starts = weights / weights.sum(), np.concatenate([[0], lengths.cumsum()])
    edge_sizes = lengths if counts is None else np.add.reduceat(counts, starts[:-1], dtype=np.int64)
    sizes = np.flatnonzero(np.bincount(edge_sizes))
    rows = np.cumsum(sizes + 1) - (sizes + 1)
    row_of_size = np.zeros(sizes[-1] + 1, np.uint32)
    row_of_size[sizes] = rows
    level = Level(
        starts=starts,
        pins=np.require(pins, np.uint32, ("C", "W")),
        counts=np.ones(len(pins), np.uint32) if counts is None else counts,
        rows=row_of_size[edge_sizes],
        weights=shares,
        volumes=np.zeros(node_count),
    )
    for first, last in edge_batches(starts):
        _add_degrees(level, first, last)
    level.volumes[:] /= level.volumes.sum()
    size_weights = np.bincount(edge_sizes, shares)[sizes].astype(np.float64, copy=False)
    return level, Sizes(sizes, rows, size_weights)


@kernel
def _add_degrees(level: Level, first: int, last: int) -> None:
    for edge in range(np.uint64(first), np.uint64(last)):
        for pin in span(level.starts, edge):
            level.volumes[level.pins[pin]] += level.weights[edge] * level.counts[pin]
