"""The partition of a neighbourhood, at the resolution that describes it in the fewest bits.

Judged alone, a set looks better the more it swallows. Here it must win its members from the
communities around it, and a scale must pay for its labels.
"""

import math

import numpy as np

from ..engine.arrays import Ids
from ..engine.levels.contraction import lowest_level
from ..engine.levels.level import Level, compact
from ..engine.levels.score import earned_credit
from ..engine.levels.sizes import Sizes
from ..engine.louvain.layout import lay_out
from ..engine.louvain.objective import clique_objective
from ..search.leiden import leiden_iteration
from ..search.moves import move_nodes
from .modularity import Problem
from .projection.dense import is_worth_projecting

_TOLERANCE = 1e-3
# A rung is the log2 of a resolution.
_LOWEST_RUNG, _HIGHEST_RUNG = -2, 10


class Ladder:
    """Partitions of one level, by modularity at several resolutions. Its seed is fixed."""

    def __init__(self, base: Level, sizes: Sizes) -> None:
        level, rule = lowest_level(base), clique_objective(sizes, 1 / (sizes.sizes - 1), 1.0)
        self._level, self._credit = level, rule.credit
        self._links = len(level.pins) - len(level.rows)  # an edge of d is worth d - 1
        self._own = earned_credit(
            level, rule.credit, np.arange(len(level.volumes), dtype=np.uint32)
        )
        self._whole = earned_credit(level, rule.credit, np.zeros(len(level.volumes), np.uint32))
        is_dense = is_worth_projecting(level)
        problem = Problem(
            level, lay_out(level), rule, {}, rule, lambda _: 0.0, 0.0, is_dense=is_dense
        )
        self._problem, self._rng = problem.under(rule), np.random.default_rng(0)

    def best(self) -> tuple[Ids, float]:
        """The partition that saves the most nats; or if none saves any, that of resolution 1."""
        rungs: dict[float, tuple[Ids, float]] = {}

        def visit(*wanted: float) -> float:
            for rung in wanted:
                if rung not in rungs and _LOWEST_RUNG <= rung <= _HIGHEST_RUNG:
                    labels = self._partition(2**rung)
                    rungs[rung] = labels, self._saving(labels)
            return max(rungs, key=lambda rung: rungs[rung][1])

        best = visit(0, 1)
        while (better := visit(best - 1, best + 1)) != best and rungs[better][1] > 0:
            best = better
        if rungs[best][1] <= 0:
            return rungs[0]
        return rungs[visit(best - 0.5, best + 0.5)]

    def _partition(self, resolution: float) -> Ids:
        problem, rng = self._problem, self._rng
        rule = problem.rule._replace(tax=problem.rule.tax * resolution)
        own = problem._replace(refiner=rule)
        labels = leiden_iteration(
            own, [rule], own.singletons(), rng, _TOLERANCE, lambda: None, is_rough=True
        )
        return compact(move_nodes(own.level, own.layout, rule, labels, rng, _TOLERANCE).labels)[0]

    def _saving(self, labels: Ids) -> float:
        """``m KL(q, p) - n H``, for a share q of m links inside, where chance would have p.

        That is the planted partition's log-likelihood ratio, less the entropy of its n labels.
        """
        shares, sizes = np.bincount(labels, self._level.volumes), np.bincount(labels)
        earned = earned_credit(self._level, self._credit, labels)
        chance = float(shares @ shares)
        inside = min((earned - self._own) / (self._whole - self._own), 1 - 1e-12)
        if not 0 < chance < inside:
            return 0.0
        outside = (1 - inside) * math.log((1 - inside) / (1 - chance))
        gain = inside * math.log(inside / chance) + outside
        naming = math.lgamma(np.count_nonzero(sizes > 1) + 1)  # their order says nothing
        return self._links * gain + float(sizes @ np.log(sizes / len(labels))) + naming
