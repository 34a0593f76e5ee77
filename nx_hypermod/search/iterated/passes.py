"""One pass of the iterated search.

From singletons no single move completes an edge of three, so a hypergraph objective alone never
lifts off. A pass is therefore a Leiden iteration under a blend of the objective and a clique one,
after which single nodes settle under the objective.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...engine.louvain.objective import Objective, at_resolution, blend
from ...models.contract import Model
from ...parallel.monitor import Monitor
from .. import tuning
from ..leiden.moves import Moved
from ..leiden.optimiser import Optimiser
from .dense_core import core_and_rest


class Recipe(NamedTuple):
    """The blend that a pass begins with."""

    guide: str
    resolution: float  # of the guide, as a multiple of the caller's
    share: float  # of the objective


class Found(NamedTuple):
    """A scored partition."""

    score: float
    labels: Ids
    # The same before the objective shed the nodes that earn nothing; a better place to go on from.
    loose_labels: Ids
    is_polished: bool = False
    is_core: bool = False
    flattened: Ids | None = None  # where the projection alone led, in a run from the start


class Passes:
    """The passes of one run. They meet whatever constraints the optimiser does."""

    def __init__(self, model: Model, optimiser: Optimiser, monitor: Monitor) -> None:
        self._model, self._problem, self._monitor = model, optimiser.problem, monitor
        self.optimiser = optimiser
        self.first_stages: list[Ids] = []  # of the first Leiden iteration

    def fork(self) -> "Passes":
        """Passes that can run beside these, as they draw on a stream of their own."""
        other = copy(self)
        other.optimiser, other.first_stages = self.optimiser.fork(), []
        return other

    def blend(self, recipe: Recipe, least_share: float = 0.0) -> Objective:
        """The recipe's guide at the caller's resolution, with at least so much of the objective."""
        guide = self._problem.guides[recipe.guide]
        return blend(guide, self._problem.objective, max(recipe.share, least_share))

    def guided(self, recipe: Recipe) -> Optimiser:
        """The optimiser of the recipe's guide alone, on a space that may be the projection."""
        return self.optimiser.on(self._problem.under(self._guide(recipe)))

    def start(self, guided: Optimiser, recipe: Recipe, labels: Ids, pieces: Ids) -> Found:
        """A rough pass that begins under a guide alone. It leaves the objective to later ones."""
        objectives = [guided.problem.objective, self.blend(recipe, tuning.MIDDLE_SHARE)]
        tolerance = tuning.STARTING_TOLERANCE
        if guided.problem.space is not self._problem.space:
            labels = guided.iterate([objectives.pop(0)], labels, tolerance, pieces, self._stages())
            labels = pieces = compact(labels)[0]
        labels = self.optimiser.iterate(objectives, labels, tolerance, pieces, self._stages())
        return self.scored(self._nearly_settled(recipe, labels, tolerance).labels)

    def run(self, recipe: Recipe, labels: Ids, pieces: Ids | None = None) -> Found:
        """A pass from a partition, or from ``pieces`` of it that move as one."""
        opening = blend(self._guide(recipe), self._problem.objective, recipe.share)
        objectives = opening, self.blend(recipe, tuning.MIDDLE_SHARE)
        labels = self.optimiser.iterate(
            objectives, labels, tuning.TOLERANCE, pieces, self._stages()
        )
        loose, gain = self._nearly_settled(recipe, labels, tuning.TOLERANCE)
        # On a graph, and for a clique objective, the guide may be the objective itself.
        differences = self._problem.guides[recipe.guide].credit - self._problem.objective.credit
        if gain and np.abs(differences).max() > 1e-11:
            return self.under_objective(loose)
        return self.scored(loose)

    def last(self, labels: Ids) -> Found:
        """A pass that ends under the objective, and is polished."""
        objectives = self.blend(Recipe(*tuning.LAST_PASS)), self._problem.objective
        labels = self.optimiser.iterate(objectives, labels, tuning.FINAL_TOLERANCE)
        return self.polished(labels, labels)

    def from_core(self) -> Found:
        """A dense core and the rest, once single nodes have settled."""
        labels = core_and_rest(self._problem.space.level, self._problem.objective)
        return self.under_objective(labels)._replace(is_core=True)

    def softly(self, labels: Ids) -> Found:
        """Single nodes move under each softened objective, and then under the true one."""
        for objective in self._problem.softened:
            labels = self.optimiser.move(objective, labels, tuning.TOLERANCE).labels
        return self.under_objective(labels)

    def under_objective(self, loose: Ids) -> Found:
        """Once single nodes have moved under the objective alone."""
        moved = self.optimiser.move(self._problem.objective, loose, tuning.TOLERANCE)
        return self.scored(moved.labels, loose)

    def polished(self, labels: Ids, loose_labels: Ids) -> Found:
        """With connected communities, and no node that has a move worth making."""
        for turn in range(tuning.MAX_POLISHING_ROUNDS):
            moved, gain = self.optimiser.move(self._problem.objective, labels, 0.0)
            if turn and gain == 0:
                break
            labels = self.optimiser.connected(moved)
            if gain <= self._problem.threshold and labels.max() + 1 == compact(moved)[1]:
                break
        return Found(self._model.fit(labels).score, labels, loose_labels, is_polished=True)

    def scored(self, labels: Ids, loose_labels: Ids | None = None) -> Found:
        """With its exact score."""
        fit = self._model.fit(compact(labels)[0])
        return Found(fit.score, fit.labels, labels if loose_labels is None else loose_labels)

    def _guide(self, recipe: Recipe) -> Objective:
        return at_resolution(self._problem.guides[recipe.guide], recipe.resolution)

    def _stages(self) -> list[Ids] | None:
        return None if self.first_stages else self.first_stages

    def _nearly_settled(self, recipe: Recipe, labels: Ids, tolerance: float) -> Moved:
        """The end of a pass: single nodes move under nearly the objective."""
        self._monitor.on_pass()
        return self.optimiser.move(self.blend(recipe, tuning.SETTLING_SHARE), labels, tolerance)


def best_of(best: Found, *others: Found | None) -> Found:
    """The highest score; the first of those that differ by rounding alone."""
    for other in others:
        if other is not None and other.score > best.score + 1e-14:
            best = other
    return best
