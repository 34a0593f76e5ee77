"""The projection of hyperedges with incidence weights, as factors and never as cliques."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import WHOLE_EDGE, Level
from ...engine.levels.sizes import Sizes, base_level


class Projection(NamedTuple):
    """Two members of an edge are linked by its factor times their two shares."""

    lengths: Offsets
    pins: Ids  # each node at most once in an edge
    rows: Offsets  # the edge of each pin
    shares: Floats  # of the edge's total
    factors: Floats
    loops: Floats  # the degree that each pin has from links among its own repeats

    def ties(self) -> Floats:
        """The degree that each pin has from links to other nodes."""
        return self.factors[self.rows] * self.shares * rest_of_row(self.rows, self.shares)

    def degrees(self, node_count: int) -> Floats:
        """Each node's degree."""
        return np.bincount(self.pins, self.ties() + self.loops, node_count).astype(np.float64)

    def has_links(self) -> bool:
        """Whether any two nodes are linked."""
        return bool(self.ties().any())

    def level(self, node_count: int) -> tuple[Level, Sizes]:
        """A level on which any clique objective is that of this projection, which has links."""
        strengths = np.bincount(self.rows, self.ties(), len(self.lengths))
        kept, degrees = strengths > 0, self.degrees(node_count)
        lengths, strengths, pins = self.lengths[kept], strengths[kept], kept[self.rows]
        level, sizes = base_level(lengths, self.pins[pins], strengths / lengths, node_count)
        counts = np.maximum(np.rint(self.shares[pins] * WHOLE_EDGE), 1)
        shares, rows = counts / WHOLE_EDGE, np.repeat(np.arange(len(lengths)), lengths)
        spreads = np.bincount(rows, shares * (np.bincount(rows, shares)[rows] - shares))
        # A table pays d (d - 1) pairs for a whole edge, and the degrees may hold loops beside.
        scales = lengths * (lengths - 1) / spreads * (strengths.sum() / degrees.sum())
        level = level._replace(
            counts=counts.astype(np.uint32),
            weights=level.weights * scales,
            volumes=degrees / degrees.sum(),
            has_shares=True,
        )
        return level, sizes


def projection_of(
    lengths: Offsets,
    pins: Ids,
    weights: Floats,
    pin_weights: Floats | None,
    repeat: float = 0.0,
    weighting: str = "degree",
) -> Projection:
    """An edge of weight w, whose pin weights a sum to s, links u and v by ``w a_u a_v``.

    "degree" scales those links to give ``w s`` of degree in all, and "pairs" to sum to w. If the
    pin weights count repeats, ``repeat`` is the weight of one.
    """
    rows = np.repeat(np.arange(len(lengths)), lengths)
    totals = np.bincount(rows, pin_weights, len(lengths)).astype(np.float64)
    shares = np.maximum((1 if pin_weights is None else pin_weights) / totals[rows], 1e-100)
    loops = shares * (shares - repeat / totals[rows]) * (repeat > 0)
    if weighting == "count":
        factors = weights * totals**2
    else:
        spreads = np.bincount(rows, shares * rest_of_row(rows, shares) + loops, len(lengths))
        factors = weights * (totals if weighting == "degree" else 2) / np.maximum(spreads, 1e-300)
    return Projection(lengths, pins, rows, shares, factors, loops * factors[rows])


def rest_of_row(rows: Offsets, shares: Floats) -> Floats:
    """For each share, the sum of the others in its row. ``1 - share`` would lose a small rest."""
    is_most = shares > 0.75
    return np.where(is_most, np.bincount(rows, shares * ~is_most)[rows], 1 - shares)
