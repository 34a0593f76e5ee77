"""A hypergraph that can be entered at any node, and the part of it among some nodes."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Flags, Floats, Ids, Offsets
from ...engine.levels.level import WHOLE_EDGE, Level
from ...engine.levels.sizes import Sizes, base_level
from ...engine.pagerank import IncidenceMatrix
from .factors import projection_of


class Subhypergraph(NamedTuple):
    """The edges that join two or more of some nodes, cut down to those. Pins count from 0."""

    lengths: Offsets
    pins: Ids
    pin_weights: Floats
    factors: Floats

    def ties_to(self, chosen: Flags) -> Floats:
        """Each node's links to some of the others."""
        rows, given = (
            np.repeat(np.arange(len(self.lengths)), self.lengths),
            self.pin_weights * chosen[self.pins],
        )
        links = self.factors[rows] * self.pin_weights * (np.bincount(rows, given)[rows] - given)
        return np.bincount(self.pins, links, len(chosen)).astype(np.float64)

    def level(self, node_count: int, has_shares: bool) -> tuple[Level, Sizes]:
        """A level whose "degree" projection has just these links."""
        if has_shares:
            parts = self.lengths, self.pins, self.factors, self.pin_weights
            return projection_of(*parts, weighting="count").level(node_count)
        sizes = np.add.reduceat(self.pin_weights, self.lengths.cumsum() - self.lengths)
        weights, counts = self.factors * (sizes - 1), self.pin_weights.astype(np.uint32)
        return base_level(self.lengths, self.pins, weights, node_count, counts)


def incidence_matrix_of(level: Level, sizes: Sizes) -> IncidenceMatrix:
    """For a level's "degree" projection. No edge lists a node twice."""
    lengths, node_count = np.diff(level.starts), len(level.volumes)
    size = sizes.cells()[0][level.rows]
    pin_weights = level.counts / (WHOLE_EDGE if level.has_shares else 1)
    factors = level.weights / (size - 1)
    edges = np.repeat(np.arange(len(lengths), dtype=np.uint32), lengths)
    others = np.bincount(edges, pin_weights)[edges] - pin_weights
    degrees = np.bincount(level.pins, factors[edges] * pin_weights * others, node_count)
    order = level.pins.argsort(kind="stable")
    node_starts = np.concatenate([[0], np.bincount(level.pins, minlength=node_count).cumsum()])
    by_node = node_starts, edges[order], pin_weights[order], degrees.astype(np.float64)
    return IncidenceMatrix(
        level.starts.copy(), level.pins.copy(), pin_weights, factors, *by_node, level.has_shares
    )


def induced(matrix: IncidenceMatrix, nodes: Offsets) -> Subhypergraph:
    """It reads only these nodes' own lists, so a vast edge costs no more than a small one."""
    counts = matrix.node_starts[nodes + 1] - matrix.node_starts[nodes]
    places = np.arange(counts.sum()) + np.repeat(
        matrix.node_starts[nodes] - counts.cumsum() + counts, counts
    )
    keys = np.sort(matrix.node_edges[places].astype(np.int64) << 32 | np.arange(len(places)))
    edges, order = keys >> 32, keys & 0xFFFFFFFF
    firsts = np.flatnonzero(np.diff(edges, prepend=-1))
    lengths = np.diff(firsts, append=len(edges))
    order = order[np.repeat(lengths > 1, lengths)]
    pins = np.repeat(np.arange(len(nodes), dtype=np.uint32), counts)[order]
    factors = matrix.factors[edges[firsts[lengths > 1]]]
    return Subhypergraph(
        lengths[lengths > 1], pins, matrix.node_pin_weights[places[order]], factors
    )
