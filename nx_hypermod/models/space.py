"""The hypergraph that a search moves through."""

from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np

from ..engine.arrays import Flags, Floats, Ids, Offsets
from ..engine.levels.components import connected_parts
from ..engine.levels.contraction import contract, lowest_level
from ..engine.levels.level import WHOLE_EDGE, Level
from ..engine.levels.quartets import QUARTET
from ..engine.levels.sizes import Sizes, base_level
from ..engine.louvain.layout import Layout, lay_out, with_one_way_links
from .projection.dense import is_worth_projecting

# Threads that share a space would otherwise each build its layout.
_LAYING_OUT = Lock()


class Space:
    """Nodes and hyperedges as the engine's arrays. Searches only read it, so threads may share it.

    Its pickle leaves out all that can be built again. The layout is most of its size.
    """

    def __init__(self, level: Level, sizes: Sizes) -> None:
        self.level, self.sizes, self.node_count = level, sizes, len(level.volumes)
        self._layout: Layout | None = None
        self._subspaces: dict[bytes, Space] = {}

    @classmethod
    def of_links(cls, pairs: Ids, node_count: int) -> "Space":
        """With a link for each row of two different nodes, and nothing else."""
        count = len(pairs)
        level, sizes = base_level(np.full(count, 2), pairs.ravel(), np.ones(count), node_count)
        return cls(lowest_level(level), sizes)

    def __reduce__(self) -> tuple[Any, ...]:
        return Space, (self.level, self.sizes)

    @property
    def layout(self) -> Layout:
        """The hyperedges of each node."""
        if self._layout is None:
            with _LAYING_OUT:
                self._layout = self._layout or lay_out(self.level)
        return self._layout

    @cached_property
    def components(self) -> Ids:
        """The partition into connected components."""
        any_count = np.ones(len(self.sizes.cells()[0]))
        return connected_parts(self.level, any_count, np.zeros(self.node_count, np.uint32))

    @cached_property
    def is_dense(self) -> bool:
        """Whether the clique projection is much smaller than the hyperedges."""
        return is_worth_projecting(self.level)

    def has_large_edges(self) -> bool:
        """Whether most memberships are in hyperedges of five or more."""
        members = self.sizes.weights * self.sizes.sizes
        return bool(members[self.sizes.sizes > QUARTET].sum() > members.sum() / 2)

    def singletons(self) -> Ids:
        """The partition in which every node is alone."""
        return np.arange(self.node_count, dtype=np.uint32)

    def shares(self, labels: Ids) -> Floats:
        """Each community's share of all degree."""
        return np.bincount(labels, self.level.volumes).astype(np.float64, copy=False)

    def contracted(self, groups: Ids) -> "Space":
        """The space whose nodes are these gapless groups."""
        return Space(contract(self.level, groups, int(groups.max()) + 1), self.sizes)

    def among(self, places: Offsets, node_count: int) -> "Space":
        """With node i at ``places[i]``, among further nodes that are in no hyperedge."""
        volumes = np.zeros(node_count)
        volumes[places] = self.level.volumes
        pins = places[self.level.pins].astype(np.uint32)
        return Space(self.level._replace(pins=pins, volumes=volumes), self.sizes)

    def with_links(self, pairs: Ids, share: float) -> "Space":
        """With a link for each row of two nodes. Together they have this share of all degree.

        They have a row of their own at the end of every table.
        """
        added = Space.of_links(pairs, self.node_count).level
        level, sizes, row = self.level, self.sizes, int((self.sizes.sizes + 1).sum())
        weight = share / (1 - share) * float(sizes.weights @ sizes.sizes) / 2
        # On a level of shares, two halves earn a quarter of the credit.
        count, scale = (WHOLE_EDGE // 2, 4) if level.has_shares else (1, 1)
        level = level._replace(
            starts=np.append(level.starts, level.starts[-1] + added.starts[1:]),
            pins=np.append(level.pins, added.pins),
            counts=np.append(level.counts, added.counts * np.uint32(count)),
            rows=np.append(level.rows, added.rows + np.uint32(row)),
            weights=np.append(level.weights, added.weights * weight * scale),
            volumes=(1 - share) * level.volumes + share * added.volumes,
        )
        return Space(level, Sizes(*map(np.append, sizes, (2, row, weight))))

    def with_pulls(self, nodes: Ids, others: Ids, gains: Floats, cell: int) -> "Space":
        """Where each of these nodes gains so much in the community of another, which gains nothing.

        Only the moves of single nodes see that. `Objective.union` must be 1 at the ``cell``.
        """
        space = Space(self.level, self.sizes)
        space._layout = with_one_way_links(self.layout, nodes, others, gains, cell)
        return space

    def only(self, sizes_used: Flags) -> "Space":
        """With the hyperedges of some sizes alone. The nodes keep their volumes."""
        if sizes_used.all():
            return self
        if (key := sizes_used.tobytes()) not in self._subspaces:
            kept = np.repeat(sizes_used, self.sizes.sizes + 1)[self.level.rows]
            self._subspaces[key] = Space(_with_edges(self.level, kept), self.sizes)
        return self._subspaces[key]


def _with_edges(level: Level, kept: Flags) -> Level:
    lengths = np.diff(level.starts)
    pins = np.repeat(kept, lengths)
    return level._replace(
        starts=np.concatenate([[0], lengths[kept].cumsum()]),
        pins=level.pins[pins],
        counts=level.counts[pins],
        rows=level.rows[kept],
        weights=level.weights[kept],
    )
