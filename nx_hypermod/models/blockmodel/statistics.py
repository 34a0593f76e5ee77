"""How much weight each class of splits holds, and what follows from that in closed form."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats
from .affinities import Class

# The log of each class's rate, as a multiple of chance.
LogRatios = Callable[[Sequence[Class]], Floats]

# What an empty class is given, both observed and expected, so that its rate is not 0.
_PSEUDO_COUNT = 0.5
# The log of an expected count too large to matter further. The cap keeps sums finite.
LOG_CEILING = 200.0


class Statistics(NamedTuple):
    """The classes that a partition can produce. Weights are in `Observed.unit`."""

    classes: list[Class]
    observed: Floats
    log_expected: Floats  # if members were drawn in proportion to degree

    def log_ratios(self) -> Floats:
        """The estimates: observed over expected, which is the paper's cut over vol."""
        filled = self.observed > 0
        logs = -np.log1p(np.exp(self.log_expected) / _PSEUDO_COUNT)
        logs[filled] = np.log(self.observed[filled]) - self.log_expected[filled]
        return logs

    def estimates(self) -> LogRatios:
        """The ratios of any classes. One that the partition cannot produce is left at chance."""
        known = dict(zip(self.classes, self.log_ratios().tolist(), strict=True))
        return lambda classes: np.array([known.get(split_class, 0.0) for split_class in classes])

    def evidence(self, log_ratios: Floats) -> float:
        """The log-likelihood of these ratios, less that of chance."""
        expected = np.exp(np.minimum(log_ratios + self.log_expected, LOG_CEILING)).sum()
        return float(self.observed @ log_ratios - expected + self.observed.sum())

    def charged_evidence(self) -> float:
        """The `evidence` of the estimates, less a BIC-like ``1 + log(1 + count) / 2`` for each."""
        filled = self.observed[self.observed > 0]
        likelihood = filled @ (np.log(filled) - self.log_expected[self.observed > 0])
        return float(likelihood - _charge(filled) + _charge(self.totals()[1]))

    def totals(self) -> tuple[Floats, Floats]:
        """The sizes, and the weight of each."""
        sizes, rows = np.unique([size for size, _ in self.classes], return_inverse=True)
        return sizes, np.bincount(rows, self.observed).astype(np.float64, copy=False)


def statistics_of(classes: Sequence[Class], observed: Floats, log_expected: Floats) -> Statistics:
    """The statistics of those classes that can occur."""
    possible = np.flatnonzero(log_expected > -np.inf)
    kept = [classes[i] for i in possible.tolist()]
    return Statistics(kept, observed[possible], log_expected[possible])


def _charge(counts: Floats) -> float:
    return float((1 + np.log1p(counts) / 2).sum())
