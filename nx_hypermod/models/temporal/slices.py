"""A hypergraph for each time, as one hypergraph of *appearances*.

An appearance is a node at a time when it is active. They stand in order of node, and then of time,
so each node's path is a run of them. Each time is a region, and so has its own volumes (Mucha et
al. 2010).
"""

from functools import cached_property

import numpy as np

from ...core.counted_edges import CountedEdges
from ...engine.arrays import Flags, Floats, Ids, Offsets
from ...engine.levels.level import compact
from ..evidence.observations import Distinct, distinct_edges
from ..evidence.regions import sums


class Slices:
    """``nodes`` and ``times`` are by appearance, and the pins of ``counted`` are appearances."""

    def __init__(self, nodes: Ids, times: Ids, counted: CountedEdges) -> None:
        self.nodes, self.times, self.counted = nodes, times, counted
        self.sizes = sums(None, times)  # the appearances at each time; none has 0
        self.time_count = len(self.sizes)
        # Whether the appearance before is of the same node.
        self.follows: Flags = np.append(False, nodes[1:] == nodes[:-1])

    @cached_property
    def edges(self) -> Distinct | None:
        """As evidence. A node in only one hyperedge stays, since its other times bear on it."""
        return distinct_edges(*self.counted[:4], self.times, keeps_leaves=True)

    @cached_property
    def novelties(self) -> Floats:
        """For each of `edges`, 1 over the number of times at which the same nodes met."""
        assert self.edges is not None
        level = self.edges.level
        codes = np.random.default_rng(0).integers(2**63, size=int(self.nodes[-1]) + 1)
        sets = np.add.reduceat(codes[self.nodes[self.edges.nodes]][level.pins], level.starts[:-1])
        _, places, counts = np.unique(sets, return_inverse=True, return_counts=True)
        return 1 / counts[places]

    @cached_property
    def activities(self) -> Floats:
        """By appearance: its hyperedges, each of which is shared among its members."""
        counted = self.counted
        return sums(np.repeat(1 / counted.sizes, counted.sizes), counted.pins, len(self.nodes))

    @cached_property
    def later(self) -> Offsets:
        """The appearances that follow another."""
        return np.flatnonzero(self.follows)

    @cached_property
    def is_inner(self) -> Flags:
        """By appearance: whether its node appears both before and after."""
        return self.follows & np.roll(self.follows, -1)

    @cached_property
    def spans(self) -> Floats:
        """By time, the number of steps from one appearance to the next that pass into it."""
        return self.spanning(np.ones(len(self.later)))

    def spanning(self, weights: Floats) -> Floats:
        """`spans`, with a weight for each of `later`."""
        begun = np.bincount(self.times[self.later - 1] + 1, weights, self.time_count + 1)
        ended = np.bincount(self.times[self.later] + 1, weights, self.time_count + 1)
        return np.maximum((begun - ended).cumsum()[:-1], 0).astype(np.float64)

    def in_windows(self, count: int) -> tuple["Slices", Ids]:
        """With the times pooled into so many runs; and what each appearance becomes there."""
        if count == self.time_count:
            return self, np.arange(len(self.nodes), dtype=np.uint32)
        windows = (self.times.astype(np.int64) * count // self.time_count).astype(np.uint32)
        is_first = ~self.follows | (windows != np.roll(windows, 1))
        places = (is_first.cumsum() - 1).astype(np.uint32)
        counted = self.counted._replace(pins=places[self.counted.pins])
        return Slices(self.nodes[is_first], windows[is_first], counted), places


def cells_of(labels: Ids, times: Ids) -> tuple[Ids, Ids, Ids]:
    """A gapless *cell* for each distinct pair, in order of label; and its label and time."""
    width = int(times.max()) + 1
    codes = labels.astype(np.int64) * width + times
    if codes.max() < min(8 * len(codes), 2**32):  # then a table is quicker than a sort
        cells, count = compact(codes)
        distinct = np.empty(count, np.int64)
        distinct[cells] = codes
    else:
        distinct, places = np.unique(codes, return_inverse=True)
        cells = places.astype(np.uint32)
    return cells, (distinct // width).astype(np.uint32), (distinct % width).astype(np.uint32)
