"""Partitions that meet some limits, for the evidence to judge."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import Level, compact
from ...engine.levels.sizes import Sizes
from ...engine.louvain.layout import lay_out
from ...engine.louvain.objective import clique_objective
from ...engine.threads import side_by_side
from ...models.evidence.observations import Distinct
from ...models.evidence.score import Evidence, weigh
from ...models.evidence.surrogate import surrogate
from ...models.modularity import Problem
from ...parallel.monitor import Monitor
from ..constraints.constraints import Constraints
from ..constraints.diffusion import can_diffuse, diffused
from ..constraints.mover import Stage
from ..constraints.optimiser import Fitter
from ..constraints.scales import at_resolution, fine_enough, usual_count

# A count is met most cheaply by crumbs, and who asks for one means real groups. So a partition
# loses this share of what it saves, times the mean square of the halvings below a usual size.
_EVENNESS = 0.06
_CRUMB = 1 / 3  # one start has no community below this share of a usual size
_SLIGHT, _MAX_ROUNDS = 0.003, 3
# A partition that is fine enough is a little too fine once it has been merged down.
_SOFTER = 0.7
_EAGER = 0.35  # the resolution at which a node that is no evidence joins its neighbours


class Candidate(NamedTuple):
    """A label for every node, and the evidence of those that are any."""

    merit: float
    labels: Ids
    evidence: Evidence


class LimitedEvidence:
    """It searches a level of all the nodes, since all take up room.

    ``free`` is the best partition under no limits.
    """

    def __init__(
        self,
        edges: Distinct,
        base: Level,
        sizes: Sizes,
        constraints: Constraints,
        free: Ids,
        monitor: Monitor,
    ) -> None:
        self._edges, self._sizes, self._limits, self._monitor = edges, sizes, constraints, monitor
        level, self._guide = lowest_level(base), clique_objective(sizes, 1 / (sizes.sizes - 1), 1.0)
        self._stage = Stage(level, lay_out(level), constraints)
        self._problem = Problem(
            level, self._stage.layout, self._guide, {}, self._guide, lambda _: 0.0, 0.0
        )
        self._is_labelled = (
            int(constraints.fixed.max()) == constraints.bounds.most
        )  # every community is
        sizes_found, bounds = np.bincount(free), constraints.bounds
        self._free, self._usual_size = free, 1.0
        if bounds.fewest == bounds.most and not self._is_labelled and sizes_found.max() > 1:
            # Where the data has small groups of its own, they are no crumbs.
            self._usual_size = min(
                len(free) / bounds.most, float(np.median(sizes_found[sizes_found > 1]))
            )

    def run(self, initial: Ids | None, seed: np.random.SeedSequence) -> Candidate:
        """The best that it finds."""
        rng, free, constraints = np.random.default_rng(seed), self._free, self._limits
        count = min(
            max(usual_count(self._problem, free), constraints.bounds.fewest),
            constraints.bounds.most,
        )
        on_level, level = self._monitor.on_level, self._stage.level
        fine, resolution = fine_enough(self._problem, self._guide, count, rng, on_level)
        first, second, third = rng.spawn(3)
        if self._is_labelled and can_diffuse(level, constraints.fixed):
            spread = diffused(level, self._guide.credit, constraints.fixed, free)
            runs = [
                partial(self._settled, spread, 1.0, first),
                partial(self._settled, spread, _SOFTER * resolution, second),
            ]
        else:
            other = fine if initial is None else initial
            runs = [
                partial(self._fitted, constraints, free, 1.0, first),
                partial(self._fitted, constraints, free, resolution / 2, second),
                partial(self._fitted, self._without_crumbs(), other, _SOFTER * resolution, third),
            ]
        found, fitter = side_by_side(runs, len(level.pins)), Fitter(self._stage, rng, on_level)
        if constraints.bounds.smallest > 1:
            found.append(self._judged(fitter.joined(self._guide, free)))
        if initial is not None and constraints.are_met(initial):
            found.append(self._judged(initial))
        return self._improved(fitter, _best(*found))

    def _without_crumbs(self) -> Constraints:
        """With a least size, where that leaves the limits as sure to be met as they were."""
        constraints, floor = self._limits, int(self._usual_size * _CRUMB)
        blocks, bounds = np.bincount(constraints.fixed)[1:], constraints.bounds
        needed = np.maximum(blocks, floor).sum() + (bounds.most - len(blocks)) * floor
        if floor <= bounds.smallest or needed > len(constraints.loads):
            return constraints
        return constraints._replace(bounds=bounds._replace(smallest=floor))

    def _fitted(
        self, constraints: Constraints, labels: Ids, resolution: float, rng: np.random.Generator
    ) -> Candidate:
        fitter = Fitter(self._stage._replace(constraints=constraints), rng, self._monitor.on_level)
        objective = at_resolution(self._guide, resolution)
        return self._judged(fitter.fitted([objective], objective, labels))

    def _settled(self, labels: Ids, resolution: float, rng: np.random.Generator) -> Candidate:
        """By single nodes: whole pieces would leave the pinned ones behind."""
        fitter = Fitter(self._stage, rng, self._monitor.on_level)
        return self._judged(fitter.settled([at_resolution(self._guide, resolution)], labels))

    def _improved(self, fitter: Fitter, best: Candidate) -> Candidate:
        """Refit the model and move nodes under it, for as long as that pays."""
        level, count = self._stage.level, float(self._edges.readings[0].edges.weights.sum())
        for _ in range(0 if level.has_shares else _MAX_ROUNDS):
            if (fitted := surrogate(self._sizes, best.evidence)) is None:
                break
            objective, scale = fitted
            before, best = best, _best(best, self._judged(fitter.settled([objective], best.labels)))
            if best is before:  # the surrogate does not suit the data, and annealing is slow
                break
            annealed = fitter.loosened(objective, best.labels, 1 / (count * scale))
            best = _best(best, self._judged(fitter.settled([objective], annealed)))
            if best.merit <= before.merit + _SLIGHT * best.evidence.savings.sum():
                break
        is_loose = np.ones(len(best.labels), np.bool_)
        is_loose[self._edges.nodes] = False
        is_loose |= np.bincount(best.labels)[best.labels] == 1
        return self._judged(
            fitter.placed(at_resolution(self._guide, _EAGER), best.labels, is_loose)
        )

    def _judged(self, labels: Ids) -> Candidate:
        self._monitor.on_pass()
        evidence = weigh(self._edges.readings, compact(labels[self._edges.nodes])[0])
        halvings = np.log2(np.maximum(self._usual_size / np.bincount(labels), 1))
        unevenness = float((halvings**2).mean())
        merit = evidence.nats - _EVENNESS * unevenness * float(evidence.savings.sum())
        return Candidate(merit, labels, evidence)


def _best(*candidates: Candidate) -> Candidate:
    return max(candidates, key=lambda candidate: candidate.merit)
