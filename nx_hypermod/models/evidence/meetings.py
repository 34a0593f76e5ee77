"""The evidence for groups of communities, in the links of `sharing`.

It is the model of `ratios`, for pairs. With the noise t, both ends are at home with the chance
``h = (1 - t)**2``. A link inside a group of share p is then ``1 - h + h / p`` times as likely as by
chance, and any other ``1 - h`` times.

Chance here may draw one community twice, though no link does. That is cautious on purpose. In flat
data a link joins a home to a stray, and no grouping of such links has more inside than this chance
gives, however unlike the rates of homes and of strays are. The price is that g like communities
are a group only if they meet over ``g / (g - 1)`` times as often as they meet others.
"""

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import count_splits
from ...engine.arrays import Floats, Ids
from ...engine.evidence.mixtures import fitted_mixtures
from ...engine.evidence.ratios import NOISE
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import coarse_labels, compact
from ..projection.factors import projection_of
from ..space import Space
from .regions import shares_within, sums
from .score import EM_STEPS, label_costs

_AT_HOME = np.append((1 - NOISE) ** 2, 0)


class Meetings:
    """The communities that have any of some links, as the nodes of a hypergraph."""

    def __init__(self, links: CountedEdges, regions: Ids) -> None:
        self.nodes = np.flatnonzero(np.bincount(links.pins))
        self.regions = compact(regions[self.nodes])[0]
        self._links = links._replace(pins=compact(links.pins)[0])
        self._degrees = projection_of(*self._links[:4], weighting="count").degrees(len(self.nodes))

    def space(self) -> Space:
        """To search. It holds no clique."""
        level, sizes = projection_of(*self._links[:4], weighting="count").level(len(self.nodes))
        return Space(lowest_level(level), sizes)

    def weigh(self, groups: Ids) -> Floats:
        """The nats of each region, for a gapless label of each node."""
        volumes = sums(self._degrees, groups)
        regions = coarse_labels(self.regions, groups, len(volumes))
        leaving = self._leaving(groups, len(volumes))
        across = sums(leaving, regions) / 2
        # There is a row for the links inside each group, and one for the rest of each region.
        counts = np.concatenate([np.maximum(volumes - leaving, 0) / 2, across])
        rows = np.concatenate([regions, np.arange(len(across), dtype=np.uint32)])
        pulls = np.concatenate([1 / shares_within(volumes, regions), np.zeros(len(across))])
        ratios = 1 - _AT_HOME + _AT_HOME * pulls[:, None]
        mixtures = fitted_mixtures(ratios, counts, rows, EM_STEPS)
        savings = sums(counts * np.log((ratios * mixtures[rows]).sum(axis=1)), rows)
        savings = np.maximum(savings - np.log1p(sums(counts, rows)) / 2, 0)
        return (savings - label_costs(np.bincount(groups), regions)) * (np.bincount(regions) > 1)

    def _leaving(self, groups: Ids, count: int) -> Floats:
        """The degree that each group has from links to others."""
        links = self._links
        edges, met, held = count_splits(links.pin_edges(), groups[links.pins], links.pin_weights)
        return sums(links.weights[edges] * held * (sums(held, edges)[edges] - held), met, count)
