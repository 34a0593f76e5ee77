"""The edge sizes of a hypergraph, which lay out its credit tables."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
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
    edge_sizes, pin_shares = lengths, np.repeat(shares, lengths)
    if counts is not None:
        edge_sizes = np.add.reduceat(counts, starts[:-1], dtype=np.int64)
        pin_shares *= counts
    sizes = np.flatnonzero(np.bincount(edge_sizes))
    rows = np.cumsum(sizes + 1) - (sizes + 1)
    row_of_size = np.zeros(sizes[-1] + 1, np.uint32)
    row_of_size[sizes] = rows
    degrees = np.bincount(pins, pin_shares, node_count)
    level = Level(
        starts=starts,
        pins=np.array(pins, np.uint32),
        counts=np.ones(len(pins), np.uint32) if counts is None else counts,
        rows=row_of_size[edge_sizes],
        weights=shares,
        volumes=degrees / degrees.sum(),
    )
    size_weights = np.bincount(edge_sizes, shares)[sizes].astype(np.float64, copy=False)
    return level, Sizes(sizes, rows, size_weights)
