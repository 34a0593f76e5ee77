"""What the runs of one search for evidence share."""

from functools import cached_property

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.levels.components import connected_parts
from ...engine.levels.contraction import contract
from ...engine.levels.level import Level, coarse_labels, compact
from ...engine.louvain.layout import lay_out
from ...engine.louvain.objective import clique_objective
from ...models.evidence.observations import Distinct
from ...models.evidence.score import Evidence, weigh
from ...models.modularity import Problem


class SearchSpace:
    """Distinct edges, searched with each set of ``twins`` as one node."""

    def __init__(self, edges: Distinct, twins: Ids) -> None:
        self._edges, self._twins, self._twin_count = edges, twins, int(twins.max()) + 1
        self._level = contract(edges.level, twins, self._twin_count)
        self.has_shares = edges.level.has_shares
        self.sizes, self.edge_count = edges.sizes, float(edges.readings[0].edges.weights.sum())
        self._projections: dict[bytes, Problem] = {}

    def coarse(self, labels: Ids) -> Ids:
        """Labels to search from, for labels of the original nodes."""
        return compact(coarse_labels(labels, self._twins, self._twin_count))[0]

    def weigh(self, labels: Ids) -> Evidence:
        """The evidence for gapless labels that the search found."""
        return weigh(self._edges.readings, labels[self._twins])

    def projection(self, sizes_used: Flags) -> Problem:
        """Enough of a problem to climb the projection of the edges of some sizes."""
        if (key := sizes_used.tobytes()) not in self._projections:
            sizes = self.sizes
            level = _only(self._level, self._are_used(sizes_used, self._level))
            rule = clique_objective(sizes, sizes_used / (sizes.sizes - 1), 1.0)
            problem = Problem(level, lay_out(level), rule, {}, rule, lambda _: 0.0, 0.0)
            self._projections[key] = problem
        return self._projections[key]

    def share_reached(self, sizes_used: Flags) -> float:
        """The share of the nodes that are in an edge of these sizes."""
        level = self._edges.level
        pins = np.repeat(self._are_used(sizes_used, level), np.diff(level.starts))
        return np.count_nonzero(np.bincount(level.pins[pins])) / len(level.volumes)

    def _are_used(self, sizes_used: Flags, level: Level) -> Flags:
        return np.repeat(sizes_used, self.sizes.sizes + 1)[level.rows]

    @cached_property
    def components(self) -> Ids:
        """The connected components, as labels to search from."""
        any_count = np.ones(len(self.sizes.cells()[0]))
        return connected_parts(self._level, any_count, np.zeros(self._twin_count, np.uint32))


def _only(level: Level, kept: Flags) -> Level:
    """Some of the edges. The nodes keep their volumes."""
    if kept.all():
        return level
    lengths = np.diff(level.starts)
    pins = np.repeat(kept, lengths)
    return level._replace(
        starts=np.concatenate([[0], lengths[kept].cumsum()]),
        pins=level.pins[pins],
        counts=level.counts[pins],
        rows=level.rows[kept],
        weights=level.weights[kept],
    )
