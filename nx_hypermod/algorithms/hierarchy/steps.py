"""The two ways from one partition to a nested one, and the evidence for each step.

Both take all the communities of a level at once, as the regions of `models.evidence.regions`.
All labels are gapless, and for every node.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...core.counted_edges import CountedEdges
from ...engine.arrays import Flags, Floats, Ids
from ...engine.levels.level import coarse_labels, compact, mixed
from ...engine.levels.sizes import base_level
from ...engine.levels.twins import twins_of
from ...models.evidence.cohesion import cohesive, with_lone_as_one
from ...models.evidence.leaves import with_leaves_placed
from ...models.evidence.meetings import Meetings
from ...models.evidence.observations import Distinct, distinct_edges
from ...models.evidence.regions import cut_by, shares_within, sums
from ...models.evidence.score import weigh
from ...models.evidence.sharing import Sharing, observed_edges
from ...models.space import Space
from ...search.regional import RegionalSearch, Weigh
from ..default.free import Settings

# The default method's own searches draw on the streams before this one.
_FIRST_STAGE = 4

_Value = TypeVar("_Value", bound=np.generic)


class Steps:
    """Around one partition, the origin. The results depend on the order of the questions."""

    def __init__(self, counted: CountedEdges, origin: Ids, settings: Settings) -> None:
        self.counted, self._origin, self._settings = counted, origin, settings
        self._stages = count(_FIRST_STAGE)

    def divisions(self) -> Iterator[Ids]:
        """Ever finer partitions, until no community's own subhypergraph divides it."""
        labels, is_open = self._origin, np.ones(len(self._origin), np.bool_)
        while is_open.any():
            # A node that is alone is in no hyperedge, so what is settled costs nothing.
            parts = self._divided(mixed(labels, np.arange(len(labels), dtype=np.uint32), ~is_open))
            is_open &= is_divided(labels, parts)[labels]
            if is_open.any():
                yield (labels := mixed(labels, parts, is_open))

    def grouped(self, coarse: Ids, fine: Ids) -> Ids | None:
        """A partition between two, by how the fine communities meet within each coarse one.

        Where that beats chance, a fine community that belongs to no group stays as it is.
        Elsewhere the coarse community stays whole. None if they all do.
        """
        regions = parents(coarse, fine)
        if (met := self._meetings(fine, regions)) is None:
            return None
        best = self._best(met.space(), met.regions, met.weigh)
        found = cohesive(met, best)
        has_group = np.bincount(met.regions, np.bincount(found)[found] > 1) > 0
        if not (pays := _by_label(is_divided(met.regions, best) & has_group, regions, met)).any():
            return None
        groups = np.arange(len(regions), dtype=np.uint32)
        groups[met.nodes] = found + len(regions)
        return mixed(coarse, groups[fine], pays[coarse])

    def nats_of_groups(self, coarse: Ids, fine: Ids) -> float:
        """For fine communities that join the origin's, by how those meet in each coarse one."""
        if (met := self._meetings(self._origin, parents(coarse, self._origin))) is None:
            return 0.0
        groups = compact(parents(fine, self._origin)[met.nodes])[0]
        return float(met.weigh(with_lone_as_one(groups, met.regions)).sum())

    def nats_of_parts(self, coarse: Ids, fine: Ids) -> Floats:
        """For each coarse community, the evidence for its parts in its own subhypergraph."""
        if (edges := distinct_edges(*cut_by(self.counted, coarse).edges[:4], coarse)) is None:
            return np.zeros(int(coarse.max()) + 1)
        by_region = weigh(edges.readings, compact(fine[edges.nodes])[0]).by_region
        return _by_label(by_region, coarse, edges)

    @cached_property
    def _observed(self) -> CountedEdges:
        return observed_edges(self.counted)

    @cached_property
    def _sharing(self) -> Sharing:
        return Sharing(self._observed, self._origin)

    def _meetings(self, communities: Ids, regions: Ids) -> Meetings | None:
        if len(self.counted.sizes) == 0:
            return None
        is_origin = communities is self._origin
        sharing = self._sharing if is_origin else Sharing(self._observed, communities)
        if len((links := sharing.links(regions)).sizes) == 0:
            return None
        # Ties inside the origin's communities are the volume that no group of them has swollen.
        volumes = sums(self._sharing.inside, communities) + 1
        return Meetings(links, regions, shares_within(volumes, regions))

    def _divided(self, labels: Ids) -> Ids:
        cut = cut_by(self.counted, labels).edges
        if (edges := distinct_edges(*cut[:4], labels)) is None:
            return labels
        level = edges.level
        twins = twins_of(level.starts, level.pins, level.counts, len(edges.nodes))
        space, regions = Space(level, edges.sizes).contracted(twins), parents(edges.regions, twins)
        found = self._best(space, regions, lambda x: weigh(edges.readings, x[twins]).by_region)
        found = found[twins]
        if not (pays := _by_label(is_divided(edges.regions, found), labels, edges)).any():
            return labels
        components = Space(*base_level(*cut[:3], len(labels))).components
        return mixed(labels, with_leaves_placed(cut, edges, found, components), pays[labels])

    def _best(self, space: Space, regions: Ids, by_region: Weigh) -> Ids:
        search = RegionalSearch(space, regions, by_region, self._settings.monitor)
        return search.best(self._settings.seeds(next(self._stages)))


def parents(coarse: Ids, fine: Ids) -> Ids:
    """The coarse community that each fine one lies in."""
    return coarse_labels(coarse, fine, int(fine.max()) + 1)


def is_divided(coarse: Ids, fine: Ids) -> Flags:
    """For each coarse community, whether its nodes differ in their fine labels."""
    differs = fine != parents(fine, coarse)[coarse]
    return np.bincount(coarse, differs) > 0


def _by_label(
    by_region: NDArray[_Value], labels: Ids, data: Distinct | Meetings
) -> NDArray[_Value]:
    """The regions are those of the labels that hold any of the data. The others get 0."""
    values = np.zeros(int(labels.max()) + 1, by_region.dtype)
    values[labels[data.nodes]] = by_region[data.regions]
    return values
