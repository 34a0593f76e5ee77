"""The search under one of the paper's blockmodels: ascents from several starts, in a race."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.threads import side_by_side
from ...models.contract import Fit, Model, Problem, plain_problem
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from ..leiden.choice import optimiser_for
from ..scan import ResolutionScan
from .ascent import Ascent, Round, best_fit, race


class Inference:
    """One call's search. ``plain`` is the model without its prior.

    ``projected`` gives the best partition of the projection, which is the first start.
    """

    def __init__(
        self,
        model: Model,
        plain: Model,
        initial: Ids | None,
        projected: Callable[[], Ids],
        effort: int,
        seed: np.random.SeedSequence,
        monitor: Monitor,
    ) -> None:
        self._model, self._plain, self._initial, self._projected = model, plain, initial, projected
        self._effort, self._seed, self._monitor = effort, seed, monitor
        self._is_vast = len(model.space.level.pins) >= tuning.VAST_PINS

    def with_fitted_rates(self, must_beat_chance: bool) -> Ids:
        """The best partition. If it must beat chance and does not, that of one plain step."""
        ascents = self._raced(self._starts(with_projection=not self._is_vast))
        if self._initial is None:
            ascents += self._restarts(_best(ascents))
        if self._is_vast:
            race(ascents, (1,) * tuning.VAST_ROUNDS)
        if (best := _best(ascents)).score > 0 or not must_beat_chance:
            return best.labels
        # Where one group scores best, the prior only rewards collapse.
        start = ascents[0].start
        problem = self._problem_near(start)
        optimiser = optimiser_for(
            problem, None, np.random.default_rng(self._spawned()), self._monitor
        )
        labels = optimiser.iterate([problem.smooth], start.labels, tuning.TOLERANCE)
        return optimiser.move(problem.objective, labels, tuning.TOLERANCE).labels

    def with_fixed_rates(self) -> Ids:
        """The best partition, under a model that estimates nothing."""
        space, starts = self._model.space, self._starts(with_projection=True)
        if (
            self._initial is None
            and self._model.search_cost(space.node_count) <= tuning.CHEAP_SEARCH
        ):
            starts += [space.singletons()] * tuning.RUNS_FROM_SINGLETONS
        return best_ascent(self._model, starts, None, self._seed, self._monitor)

    def _raced(self, starts: Sequence[Ids]) -> list[Ascent]:
        model = self._model
        ascents = [
            Ascent(model, model.fit(start), None, Round(), self._spawned(), self._monitor)
            for start in starts
        ]
        race(ascents, (1,) if self._is_vast else tuning.SURVIVORS)
        return ascents

    def _restarts(self, best: Fit) -> list[Ascent]:
        """Ascents from singletons, under the best parameters so far, while they find much more.

        No move splits a group into many, and on large data every start may be far too coarse.
        """
        ascents: list[Ascent] = []
        if len(best.labels) < tuning.RESTART_FROM_NODES or best.score <= 0:
            return ascents
        for _ in range(tuning.MAX_RESTARTS):
            if (problem := self._problem_near(best)).symmetric is not None:
                break  # it has no guide that follows its parameters
            guided = plain_problem(problem.space, problem.guides["degree"])
            ascents += self._raced([self._scan(guided).at(0)])
            before, best = best, ascents[-1].best
            is_far_finer = len(best.sizes) >= 2 * len(before.sizes)
            if not is_far_finer or best.score < (1 + tuning.MUCH_MORE) * before.score:
                break
        return ascents

    def _starts(self, with_projection: bool) -> list[Ids]:
        """The caller's partition alone; or the projection's, and then others."""
        model = self._model
        if self._initial is not None:
            model.check_search(_count(self._initial))
            return [self._initial]
        if model.search_cost(model.space.node_count) > 1:  # refuse before any search, if we can
            model.check_search(max(2, _count(model.space.components)))
        runs = [
            partial(self._scan(model.projection(link_weights)).at, step)
            for link_weights, step in self._projections() * self._effort
        ]
        first = self._projected() if with_projection else runs.pop()()
        model.check_search(_count(first))
        self._monitor.on_pass()
        budget = min(max(tuning.CHEAP_SEARCH, 2 * model.search_cost(_count(first))), 1)
        return [first, *(x for x in side_by_side(runs) if model.search_cost(_count(x)) <= budget)]

    def _projections(self) -> list[tuple[Floats, float]]:
        """The link weights and the step of each further start."""
        sizes = self._model.space.sizes
        by_degree = 1 / (sizes.sizes - 1)
        if self._is_vast:
            return [(by_degree / sizes.sizes, tuning.VAST_STEP)]
        starts = [(by_degree, step) for step in tuning.START_STEPS]
        if len(sizes.sizes) > 1:
            starts.append((by_degree / sizes.sizes**2, tuning.SMALL_EDGES_STEP))
            large = sizes.sizes[sizes.weights >= tuning.LARGE_SIZE_SHARE]
            starts += [(1.0 * (sizes.sizes == size), tuning.ONE_SIZE_STEP) for size in large]
        return starts

    def _problem_near(self, fit: Fit) -> Problem:
        problem = self._plain.problem(fit)
        assert problem is not None  # every fit has a likelihood
        return problem

    def _scan(self, problem: Problem) -> ResolutionScan:
        return ResolutionScan(problem, self._spawned(), self._monitor)

    def _spawned(self) -> np.random.SeedSequence:
        return self._seed.spawn(1)[0]


def best_ascent(
    model: Model,
    starts: Sequence[Ids],
    constraints: Constraints | None,
    seed: np.random.SeedSequence,
    monitor: Monitor,
) -> Ids:
    """The best partition, when every start gets all its rounds."""
    ascents = [
        Ascent(model, model.fit(start), constraints, Round(), own, monitor)
        for start, own in zip(starts, seed.spawn(len(starts)), strict=True)
    ]
    race(ascents, (len(ascents),) * tuning.MAX_ROUNDS)
    return _best(ascents).labels


def _best(ascents: Sequence[Ascent]) -> Fit:
    return best_fit(*(ascent.best for ascent in ascents))


def _count(labels: Ids) -> int:
    return int(labels.max()) + 1
