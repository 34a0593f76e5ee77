"""One pass of the search.

From singletons no single move completes an edge of three, so the rule alone never lifts off.
A pass therefore climbs a blend of the rule and a clique objective, then settles the nodes under
the rule.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...engine.louvain.objective import Objective, blend
from ...models.modularity import Problem
from ...parallel.monitor import Monitor
from ..coarsening import Coarseners
from ..leiden import leiden_iteration, pieces_of
from ..moves import Moved, move_nodes
from .dense_core import core_and_rest

# Gains that are not worth another sweep.
_PIECES_TOLERANCE = 1e-2
_STARTING_TOLERANCE = 2e-3
_GUIDED_TOLERANCE = 3e-4
_FINAL_TOLERANCE = 1e-4
_MAX_SETTLING_ROUNDS = 4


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
    is_core: bool = False
    flattened: Ids | None = None  # where the projection alone led, in a run from the start


class Passes:
    """The passes of one run, which draw on one random stream."""

    def __init__(self, problem: Problem, rng: np.random.Generator, monitor: Monitor) -> None:
        self._problem, self._rng, self._monitor = problem, rng, monitor
        self._coarseners = Coarseners()
        self.first_stages: list[Ids] = []  # of the first climb

    def fork(self) -> "Passes":
        """Passes that can run beside these, as they draw on a stream of their own."""
        other = Passes(self._problem, self._rng.spawn(1)[0], self._monitor)
        other._coarseners = self._coarseners
        return other

    def _guide(self, recipe: Recipe) -> Objective:
        guide = self._problem.guides[recipe.guide]
        return guide._replace(tax=guide.tax * recipe.resolution)

    def blend(self, recipe: Recipe, least_rule_share: float = 0.0) -> Objective:
        """The recipe's guide at the caller's resolution, with at least this much of the rule."""
        guide = self._problem.guides[recipe.guide]
        return blend(guide, self._problem.rule, max(recipe.rule_share, least_rule_share))

    def guided(self, recipe: Recipe) -> Problem:
        """The problem of the recipe's guide alone, on a level that may be its projection."""
        return self._problem.under(self._guide(recipe))

    def first_pieces(self, guided: Problem) -> tuple[Ids, Ids]:
        """Rough communities from singletons, and the small pieces that they refine into."""
        moved = self._move(guided, guided.rule, guided.singletons(), _PIECES_TOLERANCE)
        labels = compact(moved.labels)[0]
        return labels, pieces_of(guided.level, guided.layout, guided.refiner, labels, self._rng)

    def start(self, guided: Problem, recipe: Recipe, labels: Ids, pieces: Ids) -> Found:
        """A pass that begins under a guide alone."""
        objectives = [guided.rule, self.blend(recipe, 0.6)]
        if guided.level is not self._problem.level:
            labels = self._climb(guided, [objectives.pop(0)], labels, pieces, _STARTING_TOLERANCE)
            labels = pieces = compact(labels)[0]
        labels = self._climb(self._problem, objectives, labels, pieces, _STARTING_TOLERANCE)
        return self._settled(recipe, labels)

    def run(self, recipe: Recipe, labels: Ids, pieces: Ids | None = None) -> Found:
        """A pass from a partition, or from ``pieces`` of it that move as one."""
        opening = blend(self._guide(recipe), self._problem.rule, recipe.rule_share)
        objectives = opening, self.blend(recipe, 0.6)
        return self._settled(recipe, self._climb(self._problem, objectives, labels, pieces))

    def _settled(self, recipe: Recipe, labels: Ids) -> Found:
        """The end of a pass: single nodes move under nearly the rule, and then under the rule."""
        problem = self._problem
        nearly = self.blend(recipe, 0.9)
        loose, gain = self._move(problem, nearly, labels, _GUIDED_TOLERANCE)
        labels = loose
        # On a graph, and for a clique objective, the guide may be the rule itself.
        if gain and np.abs(nearly.credit - problem.rule.credit).max() > 1e-12:
            labels = self._move(problem, problem.rule, loose, _GUIDED_TOLERANCE).labels
        self._monitor.on_pass()
        return self.scored(labels, loose)

    def last(self, recipe: Recipe, labels: Ids) -> Found:
        """A pass that ends under the rule, and is polished."""
        objectives = self.blend(recipe), self._problem.rule
        labels = self._climb(self._problem, objectives, labels, None, _FINAL_TOLERANCE)
        return self.polished(labels, labels)

    def from_core(self) -> Found:
        """A dense core and the rest, once single nodes have moved under the rule."""
        labels = core_and_rest(self._problem.level, self._problem.rule)
        return self._ruled(labels)._replace(is_core=True)

    def softly(self, labels: Ids) -> Found:
        """Single nodes move under each softened rule, and then under the rule."""
        for objective in self._problem.softened:
            labels = self._move(self._problem, objective, labels, _GUIDED_TOLERANCE).labels
        return self._ruled(labels)

    def _ruled(self, loose: Ids) -> Found:
        problem = self._problem
        return self.scored(
            self._move(problem, problem.rule, loose, _GUIDED_TOLERANCE).labels, loose
        )

    def polished(self, labels: Ids, loose_labels: Ids) -> Found:
        """With connected communities, and no node that has a move worth making."""
        problem = self._problem
        for turn in range(_MAX_SETTLING_ROUNDS):
            moved, gain = self._move(problem, problem.rule, labels, 0.0)
            if turn and gain == 0:
                break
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
        is_rough, on_level = tolerance > _FINAL_TOLERANCE, self._monitor.on_level
        tolerance = max(tolerance, problem.threshold)
        with self._coarseners.borrowed() as coarsener:
            return leiden_iteration(
                problem,
                objectives,
                labels,
                self._rng,
                tolerance,
                on_level,
                pieces,
                coarsener=coarsener,
                is_rough=is_rough,
                stages=None if self.first_stages else self.first_stages,
            )

    def _move(self, problem: Problem, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        tolerance = max(tolerance, problem.threshold)
        return move_nodes(problem.level, problem.layout, objective, labels, self._rng, tolerance)

    def scored(self, labels: Ids, loose_labels: Ids) -> Found:
        """With its exact score."""
        labels = compact(labels)[0]
        return Found(self._problem.score(labels), labels, loose_labels)


def best_of(best: Found, *others: Found | None) -> Found:
    """The highest score; the first of those that differ by rounding alone."""
    for other in others:
        if other is not None and other.score > best.score + 1e-14:
            best = other
    return best
