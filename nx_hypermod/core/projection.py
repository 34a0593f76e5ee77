"""The projection of hyperedges whose members have amounts, as factors and never as cliques."""

from typing import NamedTuple

import numpy as np

from ..engine.arrays import Floats, Ids, Offsets
from ..engine.levels.fractions import fractional_level, rest_of_row
from ..engine.levels.level import Level
from ..engine.levels.sizes import Sizes
from .counted_edges import CountedEdges
from .splits import count_splits


class Projection(NamedTuple):
    """Two members of a hyperedge are linked by its factor times their two shares."""

    lengths: Offsets
    pins: Ids  # each node at most once in a hyperedge
    rows: Offsets  # the hyperedge of each pin
    shares: Floats  # of the hyperedge's total
    factors: Floats
    loops: Floats  # the degree that each pin has from links among its own repeats

    def ties(self) -> Floats:
        """The degree that each pin has from links to other nodes."""
        return self.factors[self.rows] * self.shares * rest_of_row(self.rows, self.shares)

    def degrees(self, node_count: int) -> Floats:
        """Each node's degree."""
        return np.bincount(self.pins, self.ties() + self.loops, node_count).astype(np.float64)

    def modularity(self, labels: Ids, resolution: float) -> float:
        """The graph modularity of a partition; 0 if there are no links."""
        volumes = np.bincount(labels, self.degrees(len(labels)))
        if not (total := volumes.sum()) > 0:
            return 0.0
        rows, _, shares = count_splits(self.rows, labels[self.pins], self.shares)
        cut = (self.factors[rows] * shares * rest_of_row(rows, shares)).sum()
        return float(1 - cut / total - resolution * ((volumes / total) ** 2).sum())

    def level(self, node_count: int) -> tuple[Level, Sizes] | None:
        """As the engine's arrays; None if no two nodes are linked."""
        strengths = np.bincount(self.rows, self.ties(), len(self.lengths)).astype(np.float64)
        if not (kept := strengths > 0).any():
            return None
        pins, degrees = kept[self.rows], self.degrees(node_count)
        lengths, shares = self.lengths[kept], self.shares[pins]
        return fractional_level(lengths, self.pins[pins], shares, strengths[kept], degrees)


def projection_of(edges: CountedEdges, weighting: str = "degree") -> Projection:
    """A hyperedge of weight w, whose members' amounts a sum to s, links u and v by ``w a_u a_v``.

    "degree" scales those links to give ``w s`` of degree in all, and "pairs" to sum to w.
    """
    rows = np.repeat(np.arange(len(edges.sizes)), edges.sizes)
    amounts = np.ones(len(rows)) if edges.amounts is None else edges.amounts
    totals = np.bincount(rows, amounts, len(edges.sizes))
    shares = amounts / totals[rows]
    loops = shares * (shares - edges.repeat / totals[rows]) * (edges.repeat > 0)
    spreads = np.bincount(rows, shares * rest_of_row(rows, shares) + loops, len(edges.sizes))
    strengths = {"degree": totals, "pairs": 2.0}.get(weighting)
    factors = totals**2 if strengths is None else strengths / np.maximum(spreads, 1e-300)
    factors = factors * edges.weights
    return Projection(edges.sizes, edges.pins, rows, shares, factors, loops * factors[rows])


def link_factors(edges: CountedEdges) -> tuple[Floats, Floats]:
    """A number for each pin and each hyperedge, whose products are the "degree" links."""
    if edges.amounts is None:
        return edges.pin_amounts(), edges.weights / (edges.sizes - 1)
    projection = projection_of(edges)
    return projection.shares, projection.factors
