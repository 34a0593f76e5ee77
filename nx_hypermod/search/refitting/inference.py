"""One call's search for a blockmodel's groups."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...algorithms.louvain.optimiser import SearchOptions
from ...blockmodel import Blockmodel
from ...engine.arrays import Floats, Ids
from ...engine.louvain.objective import Prior
from ...engine.threads import side_by_side
from ...models.blockmodel.affinities import Class, class_of
from ...models.blockmodel.family import Family
from ...models.blockmodel.statistics import LogRatios
from ...models.blockmodel.tabled import Tabled
from ...parallel.monitor import Monitor
from ...parallel.pool import WorkerPool
from ..iterated.effort import maximise
from .ascent import SURVIVORS, Ascent, Candidate, best_candidate, race
from .starts import climbed_start, starting_objectives

# The general search slows with the number of groups. It takes a further start only if that costs
# no more than twice the first, or this share of its limit.
_CHEAP_SEARCH = 0.01
_MANY_NODES, _MAX_RESTARTS, _MUCH_MORE = 10_000, 3, 0.05
# From this many incidences on, a round takes many seconds, so few starts are tried.
_VAST_PINS, _VAST_ROUNDS = 10_000_000, 4
_MAX_FIXED_ROUNDS = 5
_RUNS_FROM_SINGLETONS = 3
# The log ratio of a split whose rate is 0: below that of any rate that a float can hold.
_FORBIDDEN = -1000.0
# Past this log ratio for every class, the tax would swamp a float's view of the credit.
_MAX_EXCESS = 25.0


class Inference:
    """One affinity on some data, and the caller's options."""

    def __init__(
        self,
        family: Family,
        initial: Ids | None,
        projection: Callable[[], Ids],
        count_prior: bool,
        options: SearchOptions,
        monitor: Monitor,
    ) -> None:
        self._family, self._observed = family, family.observed
        self._initial, self._projection = initial, projection
        self._count_prior, self._options, self._monitor = count_prior, options, monitor
        self._is_vast = len(self._observed.base.pins) >= _VAST_PINS
        self._seeds = np.random.SeedSequence(options.seed)

    def run(self, model: Blockmodel | None) -> Ids:
        """The best partition."""
        return self._with_free_parameters() if model is None else self._with_fixed_parameters(model)

    def _with_free_parameters(self) -> Ids:
        family, starts = self._family, self._starts(with_projection=not self._is_vast)
        ascents = [Ascent(family, start, self._count_prior, self._rng()) for start in starts]
        race(ascents, self._advance_all, (1,) if self._is_vast else SURVIVORS)
        if self._initial is None:
            ascents += self._restarts(best_candidate([ascent.best for ascent in ascents]))
        if self._is_vast:
            race(ascents, self._advance_all, (1,) * _VAST_ROUNDS)
        best = best_candidate([ascent.best for ascent in ascents])
        if best.score <= 0 and not self._count_prior:
            # Where one group scores best, the penalty only rewards collapse. Take one plain step.
            labels, statistics, _ = ascents[0].start
            on_level = self._monitor.on_level
            return family.improve(labels, statistics.estimates(), Prior(), self._rng(), on_level)[
                -1
            ]
        return best.labels

    def _restarts(self, best: Candidate) -> list[Ascent]:
        """Ascents from singletons, under the best parameters so far, while they find much more.

        No move splits a group into many, and on large data every start may be far too coarse.
        """
        ascents: list[Ascent] = []
        family, node_count = self._family, len(best.labels)
        if node_count < _MANY_NODES or not isinstance(family, Tabled) or best.score <= 0:
            return ascents
        for _ in range(_MAX_RESTARTS):
            start = family.afresh(best.statistics.estimates(), self._rng(), self._monitor.on_level)
            ascents.append(Ascent(family, start, self._count_prior, self._rng()))
            race(ascents[-1:], self._advance_all, (1,) if self._is_vast else SURVIVORS)
            before, best = best, ascents[-1].best
            is_far_finer = _group_count(best.labels) >= 2 * _group_count(before.labels)
            if not is_far_finer or best.score < (1 + _MUCH_MORE) * before.score:
                break
        return ascents

    def _with_fixed_parameters(self, model: Blockmodel) -> Ids:
        family, observed, options = self._family, self._observed, self._options
        log_ratios = fixed_ratios(model, family)
        prior = Prior(on_count=self._count_prior * len(observed.nodes) / observed.count)
        if isinstance(family, Tabled):
            pool = WorkerPool(family.problem(log_ratios, prior), 1, self._monitor, 1)
            level, effort = observed.level, options.effort
            return maximise(level, self._initial, effort, options.seed, pool.run_all).labels
        starts = self._starts()
        if self._initial is None and family.search_cost(len(observed.nodes)) <= _CHEAP_SEARCH:
            starts += [np.arange(len(observed.nodes), dtype=np.uint32)] * _RUNS_FROM_SINGLETONS
        runs = [partial(self._settled, start, log_ratios, prior, self._rng()) for start in starts]
        return max(side_by_side(runs), key=lambda result: result[0])[1]

    def _settled(
        self, labels: Ids, log_ratios: LogRatios, prior: Prior, rng: np.random.Generator
    ) -> tuple[float, Ids]:
        family = self._family
        score = family.score(labels, log_ratios, prior)
        for _ in range(_MAX_FIXED_ROUNDS):
            found = family.improve(labels, log_ratios, prior, rng, self._monitor.on_level)[-1]
            self._monitor.on_pass()
            if (found_score := family.score(found, log_ratios, prior)) <= score + 1e-9:
                break
            labels, score = found, found_score
        return score, labels

    def _starts(self, with_projection: bool = True) -> list[Ids]:
        """The caller's partition alone; or the projection's, and then others."""
        family, observed = self._family, self._observed
        if self._initial is not None:
            family.check_search(_group_count(self._initial))
            return [self._initial]
        if not isinstance(family, Tabled):
            family.check_search(max(2, _group_count(observed.components())))  # before any search
        objectives = (
            starting_objectives(observed.sizes, fewest=self._is_vast) * self._options.effort
        )
        runs = [
            partial(climbed_start, observed, objective, self._rng(), self._monitor.on_level)
            for objective in objectives
        ]
        first = self._projection() if with_projection else runs.pop()()
        family.check_search(_group_count(first))
        self._monitor.on_pass()
        budget = min(max(_CHEAP_SEARCH, 2 * family.search_cost(_group_count(first))), 1)
        others = side_by_side(runs)
        return [first, *(s for s in others if family.search_cost(_group_count(s)) <= budget)]

    def _advance_all(self, ascents: Sequence[Ascent]) -> None:
        side_by_side([partial(ascent.advance, self._monitor) for ascent in ascents])

    def _rng(self) -> np.random.Generator:
        return np.random.default_rng(self._seeds.spawn(1)[0])


def _group_count(labels: Ids) -> int:
    return int(labels.max()) + 1


def fixed_ratios(model: Blockmodel, family: Family) -> LogRatios:
    """A model's rates as multiples of chance on this data."""
    one_group = family.statistics(np.zeros(len(family.observed.nodes), np.uint32))
    log_nulls = family.observed.log_nulls(*one_group.totals())
    model._check_sizes(log_nulls)
    for size in log_nulls:
        extremes = [class_of(model._affinity, split) for split in ((size,), (1,) * size)]
        if (excess := model._log_ratios(extremes, log_nulls).min()) > _MAX_EXCESS:
            raise ValueError(
                f"the model expects about 1e{excess / math.log(10):.0f} times as many hyperedges "
                f"of size {size} as there are. Rates multiply the members' degrees, so they should "
                "be near W_d / vol**d; leave gamma out to get that"
            )

    def log_ratios(classes: Sequence[Class]) -> Floats:
        logs = model._log_ratios(classes, log_nulls)
        return np.where(logs > -np.inf, logs, _FORBIDDEN)

    return log_ratios
