"""The numbers behind a summary, as arrays."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from ..convert.sides import Placed
from ..core.counted_edges import counted_edges
from ..core.rounding import quantised, share_of
from ..core.splits import count_splits, largest_in_each_row
from ..engine.arrays import Floats, Offsets
from ..models.projection.ties import ties_of


class Figures:
    """A community is known by its position in the partition."""

    def __init__(self, partition: Placed) -> None:
        self.incidence, self.labels, self.homes = incidence, labels, homes = partition
        self.count = count = int(max(labels.max(initial=-1), homes.max(initial=-1))) + 1
        self.edges = counted_edges(incidence)
        self.ties = ties = ties_of(self.edges, labels)
        self.degrees = incidence.degrees()
        self.sizes = np.bincount(labels, minlength=count)
        self.edge_counts = np.bincount(homes[homes >= 0], minlength=count)
        self.volumes = np.bincount(labels, self.degrees, count).astype(np.float64)
        self._totals = np.bincount(labels, ties.totals, count)
        self.inside = np.minimum(share_of(np.bincount(labels, ties.inside, count), self._totals), 1)
        self.chances = ties.chances(count)
        self.cohesions = (self.inside - self.chances) / np.maximum(1 - self.chances, 1e-12)
        self.cohesions[self.chances > 1 - 1e-12] = 0.0  # all the ties are inside by any chance

    @cached_property
    def purities(self) -> Floats:
        """The share of each hyperedge that lies in its home."""
        incidence = self.incidence
        rows, pin_weights = incidence.pin_edges(), incidence.pin_weights_or_ones()
        at_home = pin_weights * (self.labels[incidence.pins] == self.homes[rows])
        own, total = (np.bincount(rows, x, len(self.homes)) for x in (at_home, pin_weights))
        return share_of(own, total)

    def leading_nodes(self, most: int) -> list[list[int]]:
        """Each community's members with most ties inside, beyond chance."""
        order = self.ties.characteristic_order()
        return self._firsts(order, self.labels[order], most)

    def leading_edges(self, most: int) -> list[list[int]]:
        """Each community's purest hyperedges, and of those the largest and heaviest.

        Purity is scaled by ``d / (d + 1)``, so that one whole pair does not outrank all others.
        """
        sizes, housed = self.incidence.sizes, np.flatnonzero(self.homes >= 0)
        scores = quantised(self.purities * sizes / (sizes + 1))[housed]
        order = housed[np.lexsort((-self.incidence.weights[housed], -scores, self.homes[housed]))]
        return self._firsts(order, self.homes[order], most)

    def nearest(self, most: int) -> list[list[tuple[int, float]]]:
        """The others that each community has most ties to, with their shares of its ties."""
        ties = self.ties
        rows, others, weights = count_splits(
            self.labels[ties.nodes], ties.communities, ties.weights
        )
        best = largest_in_each_row(rows, others, quantised(weights), most)
        pairs = list(zip(others.tolist(), (weights / self._totals[rows]).tolist(), strict=True))
        return [[pairs[i] for i in own] for own in self._firsts(best, rows[best], most)]

    def _firsts(self, items: Offsets, owners: Offsets, most: int) -> list[list[int]]:
        """The first few items of each community, where the owners ascend."""
        starts, listed = owners.searchsorted(np.arange(self.count + 1)).tolist(), items.tolist()
        return [listed[start : min(end, start + most)] for start, end in pairwise(starts)]
