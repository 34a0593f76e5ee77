"""The numbers behind a summary, as arrays."""

from functools import cached_property

import numpy as np

from ..convert.sides import Placed
from ..core.counted_edges import counted_edges
from ..core.rounding import quantised, share_of
from ..core.splits import Splits, count_splits, largest_in_each_row
from ..engine.arrays import Floats, Offsets
from ..models.projection.ties import ties_of
from ..titles.partition import purest_first, purities_of
from ..titles.phrases import Members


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
        return purities_of(self.incidence, self.labels, self.homes)

    @cached_property
    def order(self) -> Offsets:
        """The nodes by community, and in each the most characteristic first."""
        return self.ties.characteristic_order()

    @cached_property
    def between(self) -> Splits:
        """The ties of each community to each other one."""
        ties = self.ties
        return count_splits(self.labels[ties.nodes], ties.communities, ties.weights)

    def leading_nodes(self, most: int) -> list[list[int]]:
        """Each community's members with most ties inside, beyond chance."""
        return Members(self.order, self.labels[self.order]).firsts(self.count, most)

    def leading_edges(self, most: int) -> list[list[int]]:
        """Each community's purest hyperedges, and of those the largest and heaviest."""
        return purest_first(self.incidence, self.homes, self.purities).firsts(self.count, most)

    def nearest(self, most: int, parents: Offsets | None = None) -> list[list[tuple[int, float]]]:
        """The others that each community has most ties to, with their shares of its ties.

        Given the ``parents`` of the communities, they are only those of the same parent.
        """
        rows, others, weights = self.between
        if parents is not None:
            rows, others, weights = (x[parents[rows] == parents[others]] for x in self.between)
        best = largest_in_each_row(rows, others, quantised(weights), most)
        pairs = list(zip(others.tolist(), (weights / self._totals[rows]).tolist(), strict=True))
        firsts = Members(best, rows[best]).firsts(self.count, most)
        return [[pairs[i] for i in own] for own in firsts]
