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
from ...engine.arrays import Floats, Ids
from ...engine.evidence.mixtures import fitted_mixtures
from ...engine.evidence.ratios import NOISE
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import coarse_labels, compact
from ..projection.factors import projection_of
from ..space import Space
from .regions import cut_by, shares_within, sums
from .score import EM_STEPS, label_costs

_AT_HOME = np.append((1 - NOISE) ** 2, 0)


class Meetings:
    """The communities that have any of some links, as the nodes of a hypergraph.

    Every community is given a region, and its share of the volume there.
    """

    def __init__(self, links: CountedEdges, regions: Ids, shares: Floats) -> None:
        self.nodes = np.flatnonzero(np.bincount(links.pins))
        self.regions, self.shares = compact(regions[self.nodes])[0], shares[self.nodes]
        self._links = links._replace(pins=compact(links.pins)[0])
        self.degrees = projection_of(*self._links[:4], weighting="count").degrees(len(self.nodes))

    def space(self) -> Space:
        """To search. It holds no clique."""
        level, sizes = projection_of(*self._links[:4], weighting="count").level(len(self.nodes))
        return Space(lowest_level(level), sizes)

    def weigh(self, groups: Ids) -> Floats:
        """The nats of each region, for a gapless label of each node."""
        volumes = sums(self.degrees, groups)
        regions = coarse_labels(self.regions, groups, len(volumes))
        inside = sums(self.degrees_within(groups), groups)
        across = sums(np.maximum(volumes - inside, 0), regions) / 2
        # There is a row for the links inside each group, and one for the rest of each region.
        counts = np.concatenate([inside / 2, across])
        rows = np.concatenate([regions, np.arange(len(across), dtype=np.uint32)])
        pulls = np.concatenate([1 / shares_within(volumes, regions), np.zeros(len(across))])
        ratios = 1 - _AT_HOME + _AT_HOME * pulls[:, None]
        mixtures = fitted_mixtures(ratios, counts, rows, EM_STEPS)
        savings = sums(counts * np.log((ratios * mixtures[rows]).sum(axis=1)), rows)
        savings = np.maximum(savings - np.log1p(sums(counts, rows)) / 2, 0)
        return (savings - label_costs(np.bincount(groups), regions)) * (np.bincount(regions) > 1)

    def degrees_within(self, groups: Ids) -> Floats:
        """The degree that each node has from links inside its group."""
        within = cut_by(self._links, groups).edges
        return projection_of(*within[:4], weighting="count").degrees(len(groups))
