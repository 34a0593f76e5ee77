"""Edges whose members have real weights, and the projection that they give.

A member's share x is its part of its edge's total. Two members are linked by ``x_u x_v``, scaled so
that the edge's links sum to its strength. No clique is built, and no sum subtracts.
"""

import numpy as np

from ..arrays import Floats, Ids, Offsets
from .level import WHOLE_EDGE, Level
from .sizes import Sizes, base_level


def rest_of_row(rows: Offsets, shares: Floats) -> Floats:
    """For each share, the sum of the others in its row. ``1 - share`` would lose a small rest."""
    is_most = shares > 0.75
    return np.where(is_most, np.bincount(rows, shares * ~is_most)[rows], 1 - shares)


def fractional_level(
    lengths: Offsets, pins: Ids, shares: Floats, strengths: Floats, degrees: Floats
) -> tuple[Level, Sizes]:
    """A level on which any clique objective is that of the weighted projection.

    Edges have two or more distinct nodes. ``degrees`` are the nodes' own in the projection.
    """
    level, sizes = base_level(lengths, pins, strengths / lengths, len(degrees))
    counts = np.maximum(np.rint(shares * WHOLE_EDGE), 1)
    rounded, rows = counts / WHOLE_EDGE, np.repeat(np.arange(len(lengths)), lengths)
    spreads = np.bincount(rows, rounded * (np.bincount(rows, rounded)[rows] - rounded))
    # A table pays d (d - 1) pairs for a whole edge, and the degrees may hold loops beside these.
    weights = level.weights * lengths * (lengths - 1) / spreads * (strengths.sum() / degrees.sum())
    volumes, counts = degrees / degrees.sum(), counts.astype(np.uint32)
    return level._replace(
        counts=counts, weights=weights, volumes=volumes, is_fractional=True
    ), sizes
