"""The two ways from one partition to a nested one, and the evidence for each step.

Both take all the communities of a level at once, as the regions of `models.evidence.regions`.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...core.counted_edges import CountedEdges
from ...engine.arrays import Flags, Floats, Ids
from ...engine.levels.level import coarse_labels, compact
from ...engine.levels.sizes import base_level
from ...models.evidence.leaves import with_leaves_placed
from ...models.evidence.meetings import Meetings
from ...models.evidence.observations import Distinct, distinct_edges
from ...models.evidence.regions import cut_by
from ...models.evidence.score import weigh
from ...models.space import Space
from ...search.regional import RegionalSearch
from ..chance.evidence import evidence_in_nats
from ..default.free import Settings

# The default method's own searches draw on the streams before this one.
_FIRST_STAGE = 4

_Value = TypeVar("_Value", bound=np.generic)


class Steps:
    """All labels are gapless, and for every node. Results depend on the order of the questions."""

    def __init__(self, counted: CountedEdges, settings: Settings) -> None:
        self.counted, self._settings, self._stages = counted, settings, count(_FIRST_STAGE)

    def divisions(self, labels: Ids) -> Iterator[Ids]:
        """Ever finer partitions, until no community's own subhypergraph divides it."""
        is_open = np.ones(len(labels), np.bool_)
        while is_open.any():
            # A node that is alone is in no hyperedge, so what is settled costs nothing.
            parts = self._divided(mixed(labels, np.arange(len(labels), dtype=np.uint32), ~is_open))
            is_open &= is_divided(labels, parts)[labels]
            if is_open.any():
                yield (labels := mixed(labels, parts, is_open))

    def grouped(self, coarse: Ids, fine: Ids) -> Ids | None:
        """A partition between two, by how the fine communities meet within each coarse one.

        Where that beats chance, a fine community that meets no other stays as it is. Elsewhere
        the coarse community stays whole. None if they all do.
        """
        regions = parents(coarse, fine)
        if (edges := self._meetings.among(fine, regions)) is None:
            return None
        found, groups = self._best(edges), np.arange(len(regions), dtype=np.uint32)
        groups[edges.nodes] = found + len(regions)
        pays = _by_community(is_divided(edges.regions, found), regions, edges)
        return mixed(coarse, groups[fine], pays[coarse]) if pays.any() else None

    def nats_of_groups(self, coarse: Ids, fine: Ids, units: Ids) -> float:
        """The evidence for fine communities, in how their units meet within the coarse ones."""
        edges = self._meetings.among(units, parents(coarse, units))
        return evidence_in_nats(edges, parents(fine, units))

    @cached_property
    def _meetings(self) -> Meetings:
        return Meetings(self.counted)

    def _divided(self, labels: Ids) -> Ids:
        cut = cut_by(self.counted, labels)[0]
        if (edges := distinct_edges(*cut[:4], labels)) is None:
            return labels
        found = self._best(edges)
        if not (pays := _by_community(is_divided(edges.regions, found), labels, edges)).any():
            return labels
        components = Space(*base_level(*cut[:3], len(labels))).components
        return mixed(labels, with_leaves_placed(cut, edges, found, components), pays[labels])

    def _best(self, edges: Distinct) -> Ids:
        seeds = self._settings.seeds(next(self._stages))
        return RegionalSearch(edges, self._settings.monitor).best(seeds)


def nats_of_parts(counted: CountedEdges, coarse: Ids, fine: Ids) -> Floats:
    """For each coarse community, the evidence for its parts in its own subhypergraph."""
    if (edges := distinct_edges(*cut_by(counted, coarse)[0][:4], coarse)) is None:
        return np.zeros(int(coarse.max()) + 1)
    found = weigh(edges.readings, compact(fine[edges.nodes])[0])
    return _by_community(found.by_region, coarse, edges)


def parents(coarse: Ids, fine: Ids) -> Ids:
    """The coarse community that each fine one lies in."""
    return coarse_labels(coarse, fine, int(fine.max()) + 1)


def is_divided(coarse: Ids, fine: Ids) -> Flags:
    """For each coarse community, whether its nodes differ in their fine labels."""
    differs = fine != coarse_labels(fine, coarse, int(coarse.max()) + 1)[coarse]
    return np.bincount(coarse, differs) > 0


def mixed(first: Ids, second: Ids, takes_second: Flags) -> Ids:
    """The communities of the second partition on some nodes, and of the first on the rest."""
    return compact(np.where(takes_second, second + len(first), first))[0]


def _by_community(by_region: NDArray[_Value], labels: Ids, edges: Distinct) -> NDArray[_Value]:
    """The regions are the communities that hold any evidence. The others get 0."""
    values = np.zeros(int(labels.max()) + 1, by_region.dtype)
    values[labels[edges.nodes]] = by_region[edges.regions]
    return values
