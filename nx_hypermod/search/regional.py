"""The best partition of each of many regions, by one scan of resolutions for them all."""

from collections.abc import Callable
from functools import partial, reduce
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.level import coarse_labels, mixed
from ..engine.threads import side_by_side
from ..models.evidence.regions import shares_within, sums
from ..models.evidence.terms import fineness
from ..models.evidence.within import own_modularities
from ..models.space import Space
from ..parallel.monitor import Monitor
from . import tuning
from .scan import ResolutionScan

# The nats of each region, for gapless labels.
Weigh = Callable[[Ids], Floats]


class _Judged(NamedTuple):
    """A partition of every region, and the score of each. One that is whole has 0."""

    labels: Ids
    scores: Floats


class RegionalSearch:
    """The regions are searched together, and each keeps the resolution that suits it."""

    def __init__(self, space: Space, regions: Ids, weigh: Weigh, monitor: Monitor) -> None:
        self._regions, self._weigh, self._monitor = regions, weigh, monitor
        self._problem = own_modularities(space, regions)

    def best(self, seeds: list[np.random.SeedSequence]) -> Ids:
        """Gapless labels, from a run for each seed. A region divides only if that beats chance."""
        runs = side_by_side([partial(self._run, seed) for seed in seeds])
        return reduce(self._better, runs).labels

    def _run(self, seed: np.random.SeedSequence) -> _Judged:
        descents = [partial(self._descent, x, *seed.spawn(1)) for x in tuning.REGIONAL_DESCENTS]
        found = list(chain(*side_by_side(descents, len(self._problem.space.level.pins))))
        best = _Judged(self._regions, np.zeros(len(found[0].scores)))
        step = tuning.REGIONAL_DESCENTS[0][0]
        while True:
            before, best = best, reduce(self._better, found, best)
            # A region of many small parts does best at the highest step, and may do better above.
            if not ((found[0].scores == best.scores) & (best.scores > before.scores)).any():
                return best
            step += 1
            found = self._descent((step, step - 0.5), *seed.spawn(1))

    def _descent(self, steps: tuple[float, ...], seed: np.random.SeedSequence) -> list[_Judged]:
        # All at once, so that the scan's memory is free again before any is weighed.
        partitions = list(ResolutionScan(self._problem, seed, self._monitor).descent(steps))
        return [self._judged(labels) for labels in partitions]

    def _judged(self, labels: Ids) -> _Judged:
        nats, count = self._weigh(labels), int(labels.max()) + 1
        regions = coarse_labels(self._regions, labels, count)
        # A region may have no links, and so no volume.
        shares = shares_within(np.maximum(self._problem.space.shares(labels), 1e-300), regions)
        return _Judged(labels, nats + fineness(nats, sums(shares**2, regions)))

    def _better(self, best: _Judged, other: _Judged) -> _Judged:
        labels = mixed(best.labels, other.labels, (other.scores > best.scores)[self._regions])
        return _Judged(labels, np.maximum(best.scores, other.scores))
