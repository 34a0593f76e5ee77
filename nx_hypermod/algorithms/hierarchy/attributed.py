"""The steps from one level to another, where the attributes count too.

Each is tried with the hyperedges alone as well, and each community keeps the better. So attributes
that say nothing at some scale hide no level there.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import compact, mixed
from ...models.attributes.column import Column
from ...models.attributes.term import Guide
from ...models.evidence.observations import distinct_edges
from ...models.evidence.regions import cut_by
from ...models.evidence.score import label_costs, weigh
from ...models.evidence.within import space_within
from ...models.space import Space
from ...search import tuning
from ..attributed.sources import Sources
from ..default.free import Settings
from .steps import Steps, is_divided, parents

# An attribute's values, and how far it is trusted.
_Weighted = tuple[Column, float]


class _Joint:
    """The evidence of both sources for dividing each of some gapless regions.

    ``by_hyperedges`` takes gapless labels of the ``linked`` nodes, and gives the evidence of the
    regions that hold any of them.
    """

    def __init__(
        self,
        regions: Ids,
        columns: list[_Weighted],
        linked: Offsets,
        by_hyperedges: Callable[[Ids], Floats] | None,
    ) -> None:
        self._regions, self._count = regions, int(regions.max()) + 1
        self._linked, self._by_hyperedges, everyone = linked, by_hyperedges, np.arange(len(regions))
        self._columns = [(own.within(everyone, regions), trust) for own, trust in columns]
        is_described = np.logical_or.reduce([own.has_value for own, _ in columns])
        is_described[linked] = True
        self._described = np.flatnonzero(is_described)

    def by_attributes(self, labels: Ids) -> Floats:
        return np.sum([trust * own.savings(labels) for own, trust in self._columns], axis=0)

    def nats(self, labels: Ids) -> Floats:
        nats = self.by_attributes(labels) - self._label_costs(labels, self._described)
        if self._by_hyperedges is not None:
            nats += self._label_costs(labels, self._linked)
            own = compact(labels[self._linked])[0]
            nats[np.unique(self._regions[self._linked])] += self._by_hyperedges(own)
        return nats * is_divided(self._regions, labels)

    def _label_costs(self, labels: Ids, nodes: Offsets) -> Floats:
        costs, own = np.zeros(self._count), compact(labels[nodes])[0]
        regions = parents(compact(self._regions[nodes])[0], own)
        costs[np.unique(self._regions[nodes])] = label_costs(np.bincount(own), regions)
        return costs


class AttributedSteps(Steps):
    """Each attribute is trusted as it is in the origin."""

    def __init__(self, sources: Sources, origin: Ids, settings: Settings) -> None:
        super().__init__(sources.counted, origin, settings)
        self._sources = sources
        self._columns = [(own.column, own.trust(own.saved(origin))) for own in sources.attributes]

    def grouped(self, coarse: Ids, fine: Ids) -> Ids | None:
        regions, plain = parents(coarse, fine), super().grouped(coarse, fine)
        guide = self._guide._replace(likes=self._guide.likes[: self._guide.wide])
        if (space := guide.within(space_within(self.counted, coarse), coarse)) is None:
            return plain
        joint, space = self._of_groups(fine, regions), space.contracted(fine)
        labels, is_done = plain, np.zeros(int(regions.max()) + 1, np.bool_)
        for boost in tuning.GROUPING_BOOSTS:
            level = space.level._replace(weights=space.level.weights * boost)
            groups = self._best(Space(level, space.sizes), regions, joint.nats)
            pays = (joint.by_attributes(groups) > 0) & (joint.nats(groups) > 0) & ~is_done
            if pays.any():
                labels = mixed(coarse if labels is None else labels, groups[fine], pays[coarse])
            if (is_done := is_done | pays).all():
                break
        return labels

    def nats_of_groups(self, coarse: Ids, fine: Ids) -> float:
        joint = self._of_groups(self._origin, parents(coarse, self._origin))
        nats = float(joint.nats(parents(fine, self._origin)).sum())
        return max(nats, super().nats_of_groups(coarse, fine))

    def nats_of_parts(self, coarse: Ids, fine: Ids) -> Floats:
        return np.maximum(super().nats_of_parts(coarse, fine), self._of_parts(coarse).nats(fine))

    @cached_property
    def _guide(self) -> Guide:
        return self._sources.guide(self._origin, np.random.default_rng(self._settings.seeds(0)[0]))

    def _divided(self, labels: Ids) -> Ids:
        plain = super()._divided(labels)
        if (space := self._guide.within(space_within(self.counted, labels), labels)) is None:
            return plain
        joint = self._of_parts(labels)
        parts = self._best(space, labels, joint.nats)
        rival = np.maximum(super().nats_of_parts(labels, plain), joint.nats(plain))
        pays = (joint.by_attributes(parts) > 0) & (joint.nats(parts) > np.maximum(rival, 0))
        return mixed(plain, parts, pays[labels])

    def _of_parts(self, regions: Ids) -> _Joint:
        cut = cut_by(self.counted, regions).edges
        if (edges := distinct_edges(*cut[:4], regions, keeps_leaves=True)) is None:
            return _Joint(regions, self._columns, np.zeros(0, np.int64), None)
        return _Joint(
            regions, self._columns, edges.nodes, lambda x: weigh(edges.readings, x).by_region
        )

    def _of_groups(self, communities: Ids, regions: Ids) -> _Joint:
        columns = [(own.merged(communities), trust) for own, trust in self._columns]
        if (met := self._meetings(communities, regions)) is None:
            return _Joint(regions, columns, np.zeros(0, np.int64), None)
        return _Joint(regions, columns, met.nodes, met.weigh)
