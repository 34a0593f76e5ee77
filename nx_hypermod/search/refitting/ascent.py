"""Fit, then search: estimate a model's parameters, optimise under them, and repeat."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import compact, overlay
from ...engine.threads import side_by_side
from ...models.contract import Fit, Model, Problem
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from ..leiden.choice import optimiser_for


class Round(NamedTuple):
    """What a round does before and after single nodes move under the model's objective."""

    moves_sets: bool = True  # a Leiden iteration comes first
    samples: bool = False  # annealing at the model's own temperature follows
    keeps_components: bool = False  # repulsion is no reason to join another component


class Ascent:
    """The rounds from one start.

    The start need not meet the constraints, if the rounds move sets. `best` does after the first.
    """

    def __init__(
        self,
        model: Model,
        start: Fit,
        constraints: Constraints | None,
        steps: Round,
        seed: np.random.SeedSequence,
        monitor: Monitor,
    ) -> None:
        self._model, self._constraints, self._steps = model, constraints, steps
        self._seed, self._monitor = seed, monitor
        if constraints is not None and not constraints.are_met(start.labels):
            start = start._replace(score=-np.inf)
        self.start = self.best = self._current = start
        self.has_settled = False

    def run(self, rounds: int) -> Fit:
        """The best after so many rounds, or fewer if it settles."""
        race([self], (1,) * rounds)
        return self.best

    def advance(self) -> None:
        """Run one round."""
        rng, before = np.random.default_rng(self._seed.spawn(1)[0]), self._current
        if (problem := self._model.problem(before)) is not None:
            self._current = self._searched(problem, rng)
        gain_needed = tuning.SLIGHT * self._current.scale
        self.has_settled = not self._current.score > before.score + gain_needed

    def _searched(self, problem: Problem, rng: np.random.Generator) -> Fit:
        """Update `best`, and return the partition to go on from."""
        optimiser = optimiser_for(problem, self._constraints, rng, self._monitor)
        labels, loose = self._current.labels, None

        def settled(labels: Ids) -> Fit:
            labels = optimiser.move(problem.objective, labels, tuning.TOLERANCE).labels
            if problem.repels and self._steps.keeps_components:
                labels = overlay(labels, self._model.space.components)
            self._monitor.on_pass()
            return self._kept(labels)

        if self._steps.moves_sets and problem.moves_sets:
            labels = optimiser.iterate([problem.smooth], labels, tuning.TOLERANCE)
        if problem.sheds_nodes:  # a fit to those would take them for structure
            loose = self._kept(optimiser.move(problem.smooth, labels, tuning.TOLERANCE).labels)
            labels = loose.labels
        found = settled(labels)
        # Annealing is slow, so it is left out where the objective does not suit the data.
        is_apt = found.base_score >= self.best.base_score - tuning.SLIGHT * self.best.scale
        if self._steps.samples and problem.nats is not None and is_apt:
            heat, sweeps = 1 / problem.nats, tuning.SAMPLING_SWEEPS
            settled(optimiser.anneal(problem.objective, self.best.labels, heat, sweeps))
        return loose or self.best

    def _kept(self, labels: Ids) -> Fit:
        fit = self._model.fit(compact(labels)[0])
        self.best = best_fit(self.best, fit)
        return fit


def best_fit(*fits: Fit) -> Fit:
    """The first of those with the highest score."""
    return max(fits, key=lambda fit: fit.score)


def race(ascents: Sequence[Ascent], survivors: Sequence[int]) -> None:
    """Advance the ascents in rounds. Each round is for so many of the leaders."""
    for count in survivors:
        leaders = sorted(ascents, key=lambda ascent: -ascent.best.score)[:count]
        if not (running := [ascent.advance for ascent in leaders if not ascent.has_settled]):
            return
        side_by_side(running)
