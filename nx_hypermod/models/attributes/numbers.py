"""Numbers and embeddings: in each direction, the members of a community scatter around its mean.

With the variance of the region as the unit, a member's scatter has the variance ``1 - r`` and the
means have r, which is ``1 / (1 + m)`` under the strength m. Against one Gaussian for all, n members
whose values sum to S, and whose squares sum to Q, then save

    r (S**2 / (1 + (n - 1) r) - Q) / (2 (1 - r)) - log((1 - r)**(n - 1) (1 + (n - 1) r)) / 2
"""

from typing import Self

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import coarse_labels
from ...engine.numbering.rows import distinct_rows
from ..evidence.regions import sums
from .column import STRENGTHS, Column, net_of_parameter, summing

_CORRELATIONS = 1 / (1 + STRENGTHS)


class Numbers(Column):
    """``values`` has a row for each node, of NaN for a gap, and a column for each direction.

    ``blur`` is the variance that rounding hides. Without it, equal values would save without end.
    """

    def __init__(self, values: Floats, blur: float, regions: Ids | None = None) -> None:
        self.values, self.blur, self.has_value = values, blur, ~np.isnan(values[:, 0])
        self.regions = np.zeros(len(values), np.uint32) if regions is None else regions
        self._counts, adder = sums(self.has_value, self.regions), summing(self.regions)
        counts = np.maximum(self._counts, 1)[:, None]
        self.centred = np.nan_to_num(
            values - (adder @ np.nan_to_num(values) / counts)[self.regions]
        )
        variances = adder @ self.centred**2 / counts + blur
        self._scores = self.centred / np.sqrt(np.maximum(variances, 1e-20))[self.regions]

    def savings(self, labels: Ids) -> Floats:
        return net_of_parameter(self._by_strength(labels), self._counts[:, None]).sum(axis=1)

    def gains(self, labels: Ids, nodes: Ids, targets: Ids) -> Floats:
        by_strength, totals = self._by_strength(labels)[0], summing(labels) @ self._scores
        is_home, gains = labels[nodes] == targets, np.zeros(len(nodes))
        others = np.maximum(sums(self.has_value, labels)[targets] - is_home, 0)
        for direction in np.flatnonzero(net_of_parameter(by_strength, self._counts)):
            strength, own = (
                STRENGTHS[by_strength[direction].argmax()],
                self._scores[nodes, direction],
            )
            mean = (totals[targets, direction] - is_home * own) / (strength + others)
            variance = strength / (1 + strength) * (1 + 1 / (strength + others))
            gains += (own**2 - (own - mean) ** 2 / variance - np.log(variance)) / 2
        return gains * self.has_value[nodes]

    def within(self, nodes: Offsets, regions: Ids) -> Self:
        return type(self)(self.values[nodes], self.blur, regions)

    def merged(self, labels: Ids) -> Self:
        counts = sums(self.has_value, labels)
        counts[counts == 0] = np.nan
        return type(self)(summing(labels) @ self.centred / counts[:, None], self.blur)

    def _weigh(self, labels: Ids) -> Floats:
        """The directions are the middle axis. Over a region, Q sums to the number of nodes."""
        sizes = sums(self.has_value, labels).astype(np.uint32)
        kinds, (regions, sizes) = distinct_rows(
            [coarse_labels(self.regions, labels, len(sizes)), sizes]
        )
        squares = summing(kinds) @ (summing(labels) @ self._scores) ** 2
        r, n = _CORRELATIONS, sizes[:, None].astype(np.float64)
        odds, spread = r / (1 - r), 1 + (n - 1) * r
        lost = (odds * n + (n - 1) * np.log1p(-r) + np.log(spread)) * np.bincount(kinds)[:, None]
        saved = (squares[:, :, None] * (odds / spread)[:, None] - lost[:, None]) / 2
        return (summing(regions) @ saved.reshape(len(n), -1)).reshape(-1, *saved.shape[1:])
