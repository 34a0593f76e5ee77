"""The hypergraph that a search moves through."""

from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np

from ..engine.arrays import Flags, Floats, Ids, Offsets
from ..engine.levels.components import connected_parts
from ..engine.levels.contraction import contract
from ..engine.levels.level import Level
from ..engine.levels.quartets import QUARTET
from ..engine.levels.sizes import Sizes
from ..engine.louvain.layout import Layout, lay_out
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
