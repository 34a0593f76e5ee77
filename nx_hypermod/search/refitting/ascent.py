"""Coordinate ascent: estimate the parameters, search under them, and repeat."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.louvain.objective import Prior
from ...models.blockmodel.family import Family
from ...models.blockmodel.statistics import Statistics
from ...models.priors import size_prior
from ...parallel.monitor import Monitor

# How many ascents run in each round.
SURVIVORS = (8, 6, 4, 4, 3, 3, 3, 3, 2, 2, 2, 2)
# An ascent ends with a round that gains less than this for each node, in nats.
_SETTLED = 2e-3


class Candidate(NamedTuple):
    """A partition, and its penalised log-likelihood. One group scores 0."""

    labels: Ids
    statistics: Statistics
    score: float  # by `Census.charged_evidence`


def judged(family: Family, labels: Ids, count_prior: bool) -> Candidate:
    """Fit a partition, and charge for its labels: their entropy, or the paper's ``n log k``."""
    statistics = family.statistics(labels)
    penalty = len(labels) * math.log(labels.max() + 1) if count_prior else _label_entropy(labels)
    return Candidate(labels, statistics, statistics.charged_evidence() - penalty)


def _label_entropy(labels: Ids) -> float:
    """The nats that it takes to give every node its gapless label."""
    sizes = np.bincount(labels)
    return -float(sizes @ np.log(sizes / len(labels)))


def best_candidate(candidates: Sequence[Candidate]) -> Candidate:
    """The first of those with the highest score."""
    return max(candidates, key=lambda candidate: candidate.score)


class Ascent:
    """The rounds from one start under one affinity."""

    def __init__(
        self, family: Family, start: Ids, count_prior: bool, rng: np.random.Generator
    ) -> None:
        self.start = self._current = judged(family, start, count_prior)
        self.candidates, self.settled = [self.start], False
        self._family, self._count_prior, self._rng = family, count_prior, rng

    @property
    def best(self) -> Candidate:
        """The best partition so far."""
        return best_candidate(self.candidates)

    def advance(self, monitor: Monitor) -> None:
        """Run one round."""
        family, (labels, statistics, _) = self._family, self._current
        strength = len(labels) / family.observed.count
        prior = size_prior(strength, family.observed.volumes(labels))
        if self._count_prior:
            prior = Prior(on_count=strength)
        found = family.improve(labels, statistics.estimates(), prior, self._rng, monitor.on_level)
        results = [judged(family, labels, self._count_prior) for labels in found]
        self.settled = results[0].score - self._current.score < _SETTLED * len(labels)
        self._current = results[0]
        self.candidates += results
        monitor.on_pass()


def race(
    ascents: Sequence[Ascent],
    advance_all: Callable[[Sequence[Ascent]], object],
    schedule: Sequence[int] = SURVIVORS,
) -> None:
    """Advance the ascents in rounds, leaving those that trail behind."""
    for survivors in schedule:
        leaders = sorted(ascents, key=lambda ascent: -ascent.best.score)[:survivors]
        if not (running := [ascent for ascent in leaders if not ascent.settled]):
            return
        advance_all(running)
