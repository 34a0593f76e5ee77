"""One run under limits: which partitions to fit to them, and how to improve the best."""

from functools import partial

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import compact, overlay
from ...engine.louvain.objective import Objective, blend
from ...models.modularity import Problem
from ...parallel.monitor import Monitor
from ..iterated.effort import Plan
from ..iterated.passes import Found, best_of
from ..iterated.schedule import PASSES_PER_RUN, Schedule, usual_weight
from .constraints import Constraints
from .mover import Stage
from .optimiser import Fitter
from .scales import fine_enough, shells

# The rule alone is blind to a node in no paid hyperedge, so a guide goes first.
_RULE_SHARES = 0.3, 0.7
_WORTH_REPEATING, _MAX_CYCLES = 0.005, 2
# Below this many incidences, both starts are worth their time.
_FEW_PINS, _MUCH_EXCESS = 200_000, 0.2
_TEMPERATURES, _ANNEALING_SWEEPS = (0.2, 1.0), 40
_SHAKEN_SHARES = 0.2, 0.8
# Below this many nodes a try costs next to nothing, and one node decides much.
_FEW_NODES, _MANY_TRIES = 40, 4


def plan_for(constraints: Constraints | None) -> Plan:
    """How to run under these limits, or under none."""
    return Schedule if constraints is None else partial(LimitedSchedule, constraints)


class LimitedSchedule:
    """As `Schedule`, for a partition that meets the limits."""

    def __init__(
        self, constraints: Constraints, problem: Problem, rng: np.random.Generator, monitor: Monitor
    ) -> None:
        self._limits, self._problem, self._rng, self._monitor = constraints, problem, rng, monitor
        self._fitter = Fitter(
            Stage(problem.level, problem.layout, constraints), rng, monitor.on_level
        )

    def start(self, initial: Ids | None) -> Found:
        """Fit the best free partition; or a finer one, where that would be far too coarse."""
        problem, constraints = self._problem, self._limits
        is_small = len(problem.level.pins) < _FEW_PINS
        if initial is None and not is_small and (rough := self._rough_if_too_coarse()) is not None:
            self._count_passes()
            return self._finished(self._or_shells(self._fitted_finer(rough)))
        free = Schedule(problem, self._rng, self._monitor).start(initial)
        if constraints.are_met(free.labels):
            return free
        if initial is None and not is_small and self._is_too_coarse(free.labels):
            return self._finished(self._or_shells(self._fitted_finer(free.flattened)))
        found = [self._fitted(free.loose_labels, problem.guides["degree"])]
        if constraints.bounds.smallest > 1:  # merging may beat filling with strangers
            found.append(self._scored(self._fitter.joined(problem.rule, free.labels)))
        if initial is not None and constraints.are_met(initial):
            found.append(self._scored(initial))
        if is_small:
            found.append(self._fitted_finer(free.flattened))
        return self._finished(self._or_shells(best_of(*found)))

    def _or_shells(self, best: Found) -> Found:
        """Where the core and its periphery are better parts as they stand, fit those too."""
        if not self._limits.caps_sizes():
            return best
        problem = self._problem
        labels = shells(problem.level, self._limits.bounds.largest)
        if problem.score(labels) <= best.score:
            return best
        return best_of(best, self._scored(self._fitter.joined(problem.rule, labels)))

    def _rough_if_too_coarse(self) -> Ids | None:
        """A quick look, which leaves the random stream as a free search would find it."""
        if not self._limits.caps_sizes():
            return None
        guide, rng = self._problem.guides["degree"], self._rng.spawn(1)[0]
        rough = fine_enough(self._problem, guide, 1, rng, self._monitor.on_level)[0]
        return rough if self._is_too_coarse(rough) else None

    def _is_too_coarse(self, labels: Ids) -> bool:
        """Merging is sound, but communities that are far too large are better built anew."""
        excess = np.maximum(self._limits.sizes(labels) - self._limits.bounds.largest, 0)
        return bool(excess.sum() > _MUCH_EXCESS * len(labels))

    def _fitted_finer(self, at_one: Ids | None) -> Found:
        problem, rng = self._problem, self._rng
        count, guide = self._limits.bounds.fewest * rng.uniform(1, 2), problem.guides["pairs"]
        fine = fine_enough(problem, guide, count, rng, self._monitor.on_level, at_one)[0]
        return self._fitted(fine, guide)

    def _count_passes(self) -> None:
        for _ in range(PASSES_PER_RUN):
            self._monitor.on_pass()

    def improve(self, best: Found, partner: Found) -> Found:
        """Fit what two partitions share. Then anneal the best, and shake it."""
        problem, rng = self._problem, self._rng
        guides = list(problem.guides.values())
        best = best_of(best, self._fitted(overlay(best.labels, partner.labels), guides[0]))
        for _ in range(_MANY_TRIES if len(best.labels) < _FEW_NODES else 1):
            guide = guides[rng.integers(len(guides))]
            heat = usual_weight(problem.level, rng) * rng.uniform(*_TEMPERATURES)
            objective = blend(guide, problem.rule, rng.uniform(0.5, 1))
            annealed = self._fitter.loosened(objective, best.labels, heat, _ANNEALING_SWEEPS)
            best = best_of(best, self._scored(self._fitter.settled([problem.rule], annealed)))
            is_loosed = rng.random(len(annealed)) < rng.uniform(*_SHAKEN_SHARES)
            shaken = np.where(is_loosed, len(annealed) + problem.singletons(), best.labels)
            best = best_of(best, self._fitted(compact(shaken)[0], guide))
        self._count_passes()
        return self._finished(best)

    def _fitted(self, labels: Ids, guide: Objective) -> Found:
        problem, rng = self._problem, self._rng
        guided = blend(guide, problem.rule, rng.uniform(*_RULE_SHARES))
        labels = self._fitter.fitted([guided], problem.refiner, labels, rng.uniform(0.4, 1))
        return self._scored(self._fitter.settled([problem.rule], labels))

    def _finished(self, best: Found) -> Found:
        """Cycles under the rule for as long as they pay, and then a last polish."""
        problem, fitter = self._problem, self._fitter
        for _ in range(_MAX_CYCLES):
            labels = best.labels
            if self._limits.bounds_sizes():
                labels = fitter.loosened(blend(problem.guides["pairs"], problem.rule, 0.8), labels)
            labels = fitter.cycled([problem.rule], problem.refiner, labels)
            before, best = best.score, best_of(best, self._scored(labels))
            if best.score - before <= _WORTH_REPEATING * abs(best.score):
                break
        labels = fitter.settled([problem.rule], best.labels, problem.threshold)
        best = best_of(self._scored(labels), best)
        return best_of(
            self._scored(self._limits.split(best.labels, problem.connected(best.labels))), best
        )

    def _scored(self, labels: Ids) -> Found:
        return Found(self._problem.score(labels), labels, labels, is_polished=True)
