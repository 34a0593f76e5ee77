"""Which passes to run.

From singletons no single move completes an edge of three, so the rule alone never lifts off.
A pass therefore climbs a blend of the rule and a clique objective, then settles the nodes under
the rule. No one blend suits all data: two starts race, and further passes from the winner try
other blends and scales. The exact score decides what is kept.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .jit import Ids
from .leiden import climb
from .level import overlay
from .moves import Moved, move_nodes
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


class Monitor(NamedTuple):
    """Callbacks. Either may raise to end the search."""

    on_level: Callable[[], None]
    on_pass: Callable[[], None]


_STARTS = (
    # The degree-preserving projection sees faint groups best.
    Recipe("degree", 1.0, 0.0),
    # Where large edges are noise, that one lets a few giants form before the true groups do.
    Recipe("pairs", 2.0, 0.0),
)
_FOLLOW_UPS = (
    # Large edges pay for far larger communities than any projection suggests.
    Recipe("degree", 0.5, 0.7),
    Recipe("pairs", 1.0, 0.9),
)
PASSES_PER_RUN = len(_STARTS) + len(_FOLLOW_UPS) + 1

# Gains that are not worth another sweep while the objective is only a guide.
_GUIDED_TOLERANCE = 3e-4
_FINAL_TOLERANCE = 1e-5
_MAX_SETTLING_ROUNDS = 4


class Search:
    """One run: a sequence of passes, drawing on one random stream."""

    def __init__(self, problem: Problem, rng: np.random.Generator, monitor: Monitor) -> None:
        self._problem, self._rng, self._monitor = problem, rng, monitor

    def start(self, initial: Ids | None) -> Found:
        """Search from singletons, or from a partition that the result will be no worse than."""
        labels = self._problem.singletons() if initial is None else initial
        starts = [self._pass(recipe, labels) for recipe in _STARTS]
        best = best_of(*starts) if initial is None else best_of(self._scored(initial), *starts)
        agreed = abs(starts[0].score - starts[1].score) < _FINAL_TOLERANCE
        for recipe in _FOLLOW_UPS:
            # Where the starts agree, only a change of scale is likely to find more.
            if agreed and recipe.resolution == 1:
                self._monitor.on_pass()
            else:
                best = best_of(best, self._pass(recipe, best.loose_labels))
        return self._finish(best)

    def improve(self, best: Found, partner: Found) -> Found:
        """Recombine two partitions, then try passes at random blends."""
        pieces = overlay(best.loose_labels, partner.loose_labels)
        best = best_of(best, self._pass(_FOLLOW_UPS[-1], best.loose_labels, pieces))
        for _ in range(PASSES_PER_RUN - 2):
            best = best_of(best, self._pass(self._random_recipe(), best.loose_labels))
        return self._finish(best)

    def _random_recipe(self) -> Recipe:
        guides = list(self._problem.guides)
        return Recipe(
            guide=guides[self._rng.integers(len(guides))],
            resolution=2.0 ** self._rng.uniform(-2, 1),
            rule_share=1 - 2.0 ** self._rng.uniform(-4.5, -0.5),
        )

    def _pass(self, recipe: Recipe, labels: Ids, pieces: Ids | None = None) -> Found:
        rule, guide = self._problem.rule, self._problem.guides[recipe.guide]
        rescaled = guide._replace(tax=guide.tax * recipe.resolution)
        objectives = (
            blend(rescaled, rule, recipe.rule_share),
            blend(guide, rule, max(recipe.rule_share, 0.6)),
        )
        labels = self._climb(objectives, labels, _GUIDED_TOLERANCE, pieces)
        loose = self._move(
            blend(guide, rule, max(recipe.rule_share, 0.9)), labels, _GUIDED_TOLERANCE
        ).labels
        found = self._scored(self._move(rule, loose, _GUIDED_TOLERANCE).labels)
        self._monitor.on_pass()
        return found._replace(loose_labels=loose)

    def _finish(self, best: Found) -> Found:
        """A pass under the rule alone, then sweeps until no node has a move worth making."""
        problem = self._problem
        labels = self._climb([problem.rule], best.labels, _FINAL_TOLERANCE)
        for _ in range(_MAX_SETTLING_ROUNDS):
            labels, gain = self._move(problem.rule, problem.connected(labels), 0.0)
            if gain <= problem.threshold:
                break
        self._monitor.on_pass()
        return best_of(best, self._scored(labels)._replace(loose_labels=best.loose_labels))

    def _climb(
        self,
        objectives: Sequence[Objective],
        labels: Ids,
        tolerance: float,
        pieces: Ids | None = None,
    ) -> Ids:
        tolerance = max(tolerance, self._problem.threshold)
        on_level = self._monitor.on_level
        return climb(self._problem, objectives, labels, self._rng, tolerance, on_level, pieces)

    def _move(self, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        level, layout = self._problem.level, self._problem.layout
        tolerance = max(tolerance, self._problem.threshold)
        return move_nodes(level, layout, objective, labels, self._rng, tolerance)

    def _scored(self, labels: Ids) -> Found:
        connected = self._problem.connected(labels)
        return Found(self._problem.score(connected), connected, labels)


def best_of(*candidates: Found) -> Found:
    """The highest score; the first of those that differ by rounding alone."""
    best = candidates[0]
    for candidate in candidates[1:]:
        if candidate.score > best.score + 1e-14:
            best = candidate
    return best
