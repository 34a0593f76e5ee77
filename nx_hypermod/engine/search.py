"""Which passes to run.

From singletons no single move completes an edge of three, so the rule alone never lifts off.
A pass therefore climbs a blend of the rule and a clique objective, then settles the nodes under
the rule. No one blend suits all data: two starts race, and further passes from the winner try
other blends and scales. The exact score decides what is kept.

The lowest level costs the most and decides the least, so the first three passes share its pieces.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from .jit import Ids
from .leiden import climb, pieces_of
from .level import compact, overlay
from .moves import Moved, anneal, move_nodes
from .objective import Objective, blend
from .problem import Problem


class Recipe(NamedTuple):
    """The objective that a pass begins with."""

    guide: str
    resolution: float  # of the guide, as a multiple of the caller's
    rule_share: float


class Found(NamedTuple):
    """A scored partition."""

    score: float
    labels: Ids
    # The same before the rule shed the nodes that earn nothing; a better place to go on from.
    loose_labels: Ids
    is_polished: bool = False


class Monitor(NamedTuple):
    """Callbacks. Either may raise to end the search."""

    on_level: Callable[[], None]
    on_pass: Callable[[], None]


# The degree-preserving projection sees faint groups best.
_FIRST_START = Recipe("degree", 1.0, 0.0)
# Where large edges are noise, that one lets a few giants form before the true groups do.
_SECOND_START = Recipe("pairs", 2.0, 0.0)
# Large edges pay for far larger communities than any projection suggests.
_COARSER = Recipe("degree", 0.5, 0.7)
_NEAR_THE_RULE = Recipe("pairs", 1.0, 0.9)
PASSES_PER_RUN = 4

# Gains that are not worth another sweep: when only pieces are wanted, in a start, while the
# objective is a blend, and in the last pass.
_PIECES_TOLERANCE, _STARTING_TOLERANCE, _GUIDED_TOLERANCE, _FINAL_TOLERANCE = 1e-2, 1e-3, 3e-4, 1e-4
# The last pass is repeated while it adds this share to the score.
_WORTH_REPEATING, _MAX_LAST_PASSES = 0.003, 3
_MAX_SETTLING_ROUNDS = 4
_SHAKEN_SHARES = 0.1, 0.45
# In the weight of a usual edge.
_TEMPERATURES, _ANNEALING_SWEEPS = (0.2, 0.5), 60
# Below this, a few shared pieces could decide the result, and sharing saves next to nothing.
_FEW_PINS = 2000


class Search:
    """One run: a sequence of passes, drawing on one random stream."""

    def __init__(self, problem: Problem, rng: np.random.Generator, monitor: Monitor) -> None:
        self._problem, self._rng, self._monitor = problem, rng, monitor

    def start(self, initial: Ids | None) -> Found:
        """Search from singletons, or from a partition that the result will be no worse than."""
        if initial is None and len(self._problem.level.pins) < _FEW_PINS:
            initial = self._problem.singletons()
        if initial is not None:
            starts = [self._pass(recipe, initial) for recipe in (_FIRST_START, _SECOND_START)]
            best = best_of(self._scored(initial, initial), *starts)
            return self._finish(best_of(best, self._pass(_COARSER, best.loose_labels)))
        first = self._problem.under(self._guide(_FIRST_START))
        labels = compact(
            self._move(first, first.rule, first.singletons(), _PIECES_TOLERANCE).labels
        )[0]
        pieces = pieces_of(first.level, first.layout, first.refiner, labels, self._rng)
        best = self._start_on(first, _FIRST_START, labels, pieces)
        second = self._problem.under(self._guide(_SECOND_START))
        best = best_of(best, self._start_on(second, _SECOND_START, pieces, pieces))
        coarser = self._pass(_COARSER, best.loose_labels, overlay(pieces, best.loose_labels))
        return self._finish(best_of(best, coarser))

    def improve(self, best: Found, partner: Found) -> Found:
        """Recombine two partitions. Then anneal the best, shake it, and climb from each."""
        pieces = overlay(best.loose_labels, partner.loose_labels)
        best = best_of(best, self._pass(self._random_recipe(), best.loose_labels, pieces))
        recipe = self._random_recipe()
        best = best_of(best, self._pass(recipe, self._annealed(best.loose_labels, recipe)))
        best = best_of(best, self._pass(self._random_recipe(), self._shaken(best.loose_labels)))
        return self._finish(best)

    def _annealed(self, labels: Ids, recipe: Recipe) -> Ids:
        level, layout = self._problem.level, self._problem.layout
        edge_weight = float(np.median(level.weights)) if len(level.weights) else 0.0
        temperature = edge_weight * self._rng.uniform(*_TEMPERATURES)
        objective = self._blend(recipe, 0.0)
        return anneal(level, layout, objective, labels, self._rng, temperature, _ANNEALING_SWEEPS)

    def _shaken(self, labels: Ids) -> Ids:
        """With a random share of the nodes each put alone."""
        nodes = np.arange(len(labels), dtype=np.uint32)
        is_loosed = self._rng.random(len(labels)) < self._rng.uniform(*_SHAKEN_SHARES)
        return compact(np.where(is_loosed, len(labels) + nodes, labels))[0]

    def _random_recipe(self) -> Recipe:
        guides = list(self._problem.guides)
        return Recipe(
            guide=guides[self._rng.integers(len(guides))],
            resolution=2.0 ** self._rng.uniform(-1.3, 0.7),
            rule_share=self._rng.uniform(0.5, 0.9),
        )

    def _guide(self, recipe: Recipe) -> Objective:
        guide = self._problem.guides[recipe.guide]
        return guide._replace(tax=guide.tax * recipe.resolution)

    def _blend(self, recipe: Recipe, least_rule_share: float) -> Objective:
        """The recipe's guide at the caller's resolution, with at least this much of the rule."""
        guide = self._problem.guides[recipe.guide]
        return blend(guide, self._problem.rule, max(recipe.rule_share, least_rule_share))

    def _start_on(self, guided: Problem, recipe: Recipe, labels: Ids, pieces: Ids) -> Found:
        """A pass that begins under a guide alone, on a level that may be its projection."""
        objectives, rise = (
            [guided.rule, self._blend(recipe, 0.6)],
            partial(self._climb, tolerance=_STARTING_TOLERANCE),
        )
        if guided.level is not self._problem.level:
            labels = pieces = compact(rise(guided, [objectives.pop(0)], labels, pieces))[0]
        return self._settled(recipe, rise(self._problem, objectives, labels, pieces))

    def _pass(self, recipe: Recipe, labels: Ids, pieces: Ids | None = None) -> Found:
        opening = blend(self._guide(recipe), self._problem.rule, recipe.rule_share)
        objectives = opening, self._blend(recipe, 0.6)
        return self._settled(recipe, self._climb(self._problem, objectives, labels, pieces))

    def _settled(self, recipe: Recipe, labels: Ids) -> Found:
        """The end of a pass: single nodes move under nearly the rule, and then under the rule."""
        problem = self._problem
        loose = self._move(problem, self._blend(recipe, 0.9), labels, _GUIDED_TOLERANCE).labels
        labels = self._move(problem, problem.rule, loose, _GUIDED_TOLERANCE).labels
        self._monitor.on_pass()
        return self._scored(labels, loose)

    def _finish(self, best: Found) -> Found:
        """Passes that end under the rule, for as long as they pay."""
        problem, near = self._problem, self._blend(_NEAR_THE_RULE, 0.0)
        for _ in range(_MAX_LAST_PASSES):
            labels = self._climb(
                problem, [near, problem.rule], best.loose_labels, None, _FINAL_TOLERANCE
            )
            before, best = best.score, best_of(self._polished(labels, labels), best)
            if best.score - before <= _WORTH_REPEATING * abs(best.score):
                break
        self._monitor.on_pass()
        return best if best.is_polished else self._polished(best.labels, best.loose_labels)

    def _polished(self, labels: Ids, loose_labels: Ids) -> Found:
        """With connected communities, and no node that has a move worth making."""
        problem = self._problem
        for _ in range(_MAX_SETTLING_ROUNDS):
            moved, gain = self._move(problem, problem.rule, labels, 0.0)
            labels = problem.connected(moved)
            if gain <= problem.threshold and labels.max() + 1 == compact(moved)[1]:
                break
        return Found(problem.score(labels), labels, loose_labels, is_polished=True)

    def _climb(
        self,
        problem: Problem,
        objectives: Sequence[Objective],
        labels: Ids,
        pieces: Ids | None,
        tolerance: float = _GUIDED_TOLERANCE,
    ) -> Ids:
        tolerance, on_level = max(tolerance, problem.threshold), self._monitor.on_level
        return climb(problem, objectives, labels, self._rng, tolerance, on_level, pieces)

    def _move(self, problem: Problem, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        tolerance = max(tolerance, problem.threshold)
        return move_nodes(problem.level, problem.layout, objective, labels, self._rng, tolerance)

    def _scored(self, labels: Ids, loose_labels: Ids) -> Found:
        labels = compact(labels)[0]
        return Found(self._problem.score(labels), labels, loose_labels)


def best_of(*candidates: Found) -> Found:
    """The highest score; the first of those that differ by rounding alone."""
    best = candidates[0]
    for candidate in candidates[1:]:
        if candidate.score > best.score + 1e-14:
            best = candidate
    return best
