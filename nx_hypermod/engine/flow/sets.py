"""A hypergraph whose edges are sets, with the tables that define one kind of community."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Ids, Offsets
from ..jit import helper, kernel

PinWeights = NDArray[np.int64]


class SetSystem(NamedTuple):
    """A table has edge e's entry for c members inside at ``starts[e] + c - 1``."""

    starts: Offsets
    pins: Ids
    pin_edges: Ids
    node_starts: Offsets
    node_edges: Ids
    margins: PinWeights  # inside less outside, for each member inside; it never falls as c rises
    costs: PinWeights  # to a cut; concave in c, and 0 at c = d

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self.node_starts) - 1

    def counts_inside(self, inside: Flags) -> Offsets:
        """How many members of each edge are inside."""
        return np.bincount(self.pin_edges[inside[self.pins]], minlength=len(self.starts) - 1)

    def entries(self, table: PinWeights, counts: Offsets) -> PinWeights:
        """Each edge's entry for its count, or 0 for a count of 0."""
        return np.where(counts > 0, table[self.starts[:-1] + counts - 1], 0)

    def sums_by_node(self, by_edge: PinWeights) -> PinWeights:
        """The sum over each node's edges."""
        return np.diff(np.concatenate([[0], by_edge[self.node_edges].cumsum()])[self.node_starts])

    def slacks(self, inside: Flags) -> PinWeights:
        """Inside less outside for each node that is inside. It passes with 0 or more."""
        return self.sums_by_node(self.entries(self.margins, self.counts_inside(inside)))

    def cut_cost(self, inside: Flags) -> int:
        """The capacity of the cut around a set."""
        return int(self.entries(self.costs, self.counts_inside(inside)).sum())


def set_system(
    starts: Offsets, pins: Ids, node_count: int, margins: PinWeights, costs: PinWeights
) -> SetSystem:
    """Index the edges by node as well."""
    pin_edges = np.repeat(np.arange(len(starts) - 1, dtype=np.uint32), np.diff(starts))
    node_starts = np.concatenate([[0], np.bincount(pins, minlength=node_count).cumsum()])
    node_edges = pin_edges[pins.argsort(kind="stable")]
    return SetSystem(starts, pins.copy(), pin_edges, node_starts, node_edges, margins, costs)


def distances_from(sets: SetSystem, sources: Flags, allowed: Flags | None = None) -> Offsets:
    """How many edges away each node is, by allowed ones; the node count where there is no way."""
    distances = np.where(sources, 0, sets.node_count)
    if allowed is not None:
        distances[~allowed] += 1  # so they seem to have been reached
    queue = np.argsort(~sources, kind="stable")
    _spread(sets, distances, queue, int(sources.sum()), np.zeros(len(sets.starts), np.bool_))
    return np.minimum(distances, sets.node_count)


@kernel
def _spread(sets: SetSystem, distances: Offsets, queue: Offsets, end: int, crossed: Flags) -> None:
    front = 0
    while front < end:
        node = queue[front]
        front += 1
        for edge in sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]:
            if crossed[edge]:
                continue
            crossed[edge] = True
            for other in sets.pins[sets.starts[edge] : sets.starts[edge + 1]]:
                if distances[other] == len(distances):
                    distances[other], queue[end] = distances[node] + 1, other
                    end += 1


@helper
def entry(sets: SetSystem, table: PinWeights, edge: int, count: int) -> int:
    """An edge's entry for a count, or 0 for a count of 0."""
    return table[sets.starts[edge] + count - 1] if count > 0 else 0


@helper
def size_of(sets: SetSystem, edge: int) -> int:
    """The number of members."""
    return sets.starts[edge + 1] - sets.starts[edge]
