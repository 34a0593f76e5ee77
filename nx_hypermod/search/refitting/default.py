"""Partitions for the evidence to judge: a ladder of resolutions, and climbs from its best rung."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.levels.level import compact, overlay
from ...engine.louvain.objective import Objective
from ...engine.threads import side_by_side
from ...models.evidence.observations import size_bands
from ...models.evidence.score import Evidence
from ...models.evidence.surrogate import surrogate
from ...models.modularity import Problem
from ...models.priors import size_prior, with_prior
from ...parallel.monitor import Monitor
from ..leiden import leiden_iteration
from ..moves import anneal, move_nodes, place_lone_nodes
from .space import SearchSpace

# Evidence is flat near its top, and a user can merge two communities more easily than split one.
# So each doubling of their number is worth this share of it.
FINENESS = 0.02
# A rung is the log2 of a resolution. Below the lowest, sparse data falls into its components.
_LOWEST_RUNG, _HIGHEST_RUNG = -1.5, 20
# The commonest bands are tried alone, if their edges reach this share of the nodes.
_BANDS_ALONE, _MOST_NODES = 3, 0.5
_TOLERANCE = 3e-4
# A gain or a loss of this share of what a partition saves is not worth another step.
_SLIGHT = 0.003
_MAX_ROUNDS, _ANNEALING_SWEEPS = 8, 10


def merit(found: Evidence) -> float:
    """The evidence, and `FINENESS` more for each doubling of ``1 / sum p**2``.

    One community comes last, as any other partition may yet be improved.
    """
    if len(found.shares) == 1:
        return -math.inf
    doublings = -math.log2(found.shares @ found.shares)
    return found.nats + max(found.nats, 0) * FINENESS * doublings


class EvidenceSearch:
    """One run. Its result depends on the seed, and not on the number of threads."""

    def __init__(
        self,
        space: SearchSpace,
        merit: Callable[[Evidence], float],
        seed: np.random.SeedSequence,
        monitor: Monitor,
        initial: Ids | None,
        offset: float,  # the rung at which its ladders begin
    ) -> None:
        self._space, self._merit, self._seed = space, merit, seed
        self._monitor, self._initial, self._offset = monitor, initial, offset

    def best_rung(self) -> Evidence:
        """The best partition of the projection, at any resolution."""
        return self._ladder(np.ones(len(self._space.sizes.sizes), np.bool_))

    def best(self, *rivals: Evidence) -> Evidence:
        """A partition no worse than any of these."""
        bands, best = size_bands(self._space.sizes.sizes), self._improved(self._best(*rivals))
        weights = np.bincount(bands, self._space.sizes.weights)
        if best.nats > 0 or self._initial is not None or np.count_nonzero(weights) == 1:
            return best
        # Some sizes may be noise, or cancel others in the projection.
        for band in np.argsort(-weights, kind="stable")[:_BANDS_ALONE]:
            if self._space.share_reached(bands == band) > _MOST_NODES:
                best = self._best(best, self._improved(self._ladder(bands == band)))
        return best

    def _best(self, *candidates: Evidence) -> Evidence:
        return max(candidates, key=self._merit)

    def _ladder(self, sizes_used: Flags) -> Evidence:
        """Double or halve the resolution while that pays; then try half a step each way."""
        problem, rungs = self._space.projection(sizes_used), dict[float, Evidence]()
        start = problem.singletons() if self._initial is None else self._space.coarse(self._initial)

        def visit(*wanted: float) -> float:
            new = [x for x in wanted if x not in rungs and _LOWEST_RUNG <= x <= _HIGHEST_RUNG]
            runs = [partial(self._rung, problem, x + self._offset, start, self._rng()) for x in new]
            rungs.update(zip(new, side_by_side(runs, len(problem.level.pins)), strict=True))
            return max(rungs, key=lambda x: self._merit(rungs[x]))

        best = visit(0, 1)
        while (better := visit(best - 1, best + 1)) != best:
            best = better
        return rungs[visit(best - 0.5, best + 0.5)]

    def _rung(
        self, problem: Problem, rung: float, start: Ids, rng: np.random.Generator
    ) -> Evidence:
        objective = problem.rule._replace(tax=problem.rule.tax * 2**rung)
        labels = self._climbed(problem, objective, start, rng)
        return self._without_lone_nodes(self._settled(problem, objective, labels, rng), rng)

    def _improved(self, best: Evidence) -> Evidence:
        """Refit the model and search under it, for as long as that pays."""
        for _ in range(_MAX_ROUNDS):
            before, best = self._merit(best), self._round(best, self._rng())
            if not self._merit(best) > before + _SLIGHT * best.savings.sum():
                break
        return self._without_lone_nodes(best, self._rng())

    def _without_lone_nodes(self, best: Evidence, rng: np.random.Generator) -> Evidence:
        """Modularity leaves a hub alone, and a model a node in no edge of a size that matters."""
        if np.bincount(best.labels).min() > 1:
            return best
        problem = self._space.projection(np.ones(len(self._space.sizes.sizes), np.bool_))
        labels = self._space.coarse(best.labels)
        level, layout, anywhere = problem.level, problem.layout, np.zeros_like(labels)
        eager = problem.rule._replace(tax=problem.rule.tax * 2**_LOWEST_RUNG)
        labels = place_lone_nodes(level, layout, eager, labels, anywhere, rng)
        return self._best(best, self._space.weigh(compact(labels)[0]))

    def _round(self, best: Evidence, rng: np.random.Generator) -> Evidence:
        space = self._space
        # A surrogate is a table by whole counts of members.
        if space.has_shares or (fitted := surrogate(space.sizes, best)) is None:
            return best
        objective, scale = fitted
        problem = space.projection(np.maximum.reduceat(abs(objective.credit), space.sizes.rows) > 0)
        # The prior dissolves chance clumps. It would merge true groups too, so no climb has it.
        strength = len(best.labels) / space.edge_count
        prior = size_prior(strength, best.shares)._replace(on_count=strength)
        charged = with_prior(objective, prior, scale)

        labels = self._climbed(problem, objective, space.coarse(best.labels), rng)
        climbed = self._settled(problem, charged, labels, rng)
        best = self._best(best, climbed)
        if climbed.nats < best.nats - _SLIGHT * best.savings.sum():
            return best  # the surrogate does not suit the data, and annealing is slow
        heat = 1 / (space.edge_count * scale)  # at which moves sample the model
        labels = space.coarse(best.labels)
        labels = anneal(
            problem.level, problem.layout, charged, labels, rng, heat, _ANNEALING_SWEEPS
        )
        return self._best(best, self._settled(problem, charged, labels, rng))

    def _climbed(
        self, problem: Problem, objective: Objective, labels: Ids, rng: np.random.Generator
    ) -> Ids:
        problem, on_level = problem._replace(refiner=objective), self._monitor.on_level
        return leiden_iteration(
            problem, [objective], labels, rng, _TOLERANCE, on_level, is_rough=True
        )

    def _settled(
        self, problem: Problem, objective: Objective, labels: Ids, rng: np.random.Generator
    ) -> Evidence:
        labels = move_nodes(
            problem.level, problem.layout, objective, labels, rng, _TOLERANCE
        ).labels
        if objective.open_count:  # repulsion is no reason to join another component
            labels = overlay(labels, self._space.components)
        self._monitor.on_pass()
        return self._space.weigh(compact(labels)[0])

    def _rng(self) -> np.random.Generator:
        return np.random.default_rng(self._seed.spawn(1)[0])
