"""What inference needs from an affinity."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from ...engine.arrays import Ids
from ...engine.louvain.objective import Prior
from .affinities import Affinity
from .observed import Observed
from .statistics import LogRatios, Statistics

# Gains that are not worth another sweep while the parameters are still being refitted.
ROUND_TOLERANCE = 1e-4


class Family(ABC):
    """One affinity's blockmodels on one hypergraph."""

    def __init__(self, affinity: Affinity, observed: Observed) -> None:
        self.affinity, self.observed = affinity, observed

    @abstractmethod
    def statistics(self, labels: Ids) -> Statistics:
        """The classes under a partition."""

    @abstractmethod
    def improve(
        self,
        labels: Ids,
        log_ratios: LogRatios,
        prior: Prior,
        rng: np.random.Generator,
        on_level: Callable[[], None],
    ) -> list[Ids]:
        """Climb from a partition under fixed parameters.

        The first result is the best to go on from, and the last is settled under the likelihood.
        """

    def search_cost(self, group_count: int) -> float:
        """The work of a sweep from this many groups, as a share of the limit."""
        return 0.0

    def check_search(self, group_count: int) -> None:
        """Refuse a search from this many groups if it is past a limit."""
        return

    def score(self, labels: Ids, log_ratios: LogRatios, prior: Prior) -> float:
        """``Q / W`` less the prior on the number of groups, up to a constant."""
        statistics = self.statistics(labels)
        evidence = statistics.evidence(log_ratios(statistics.classes))
        return evidence / self.observed.count - prior.on_count * float(np.log(labels.max() + 1))
