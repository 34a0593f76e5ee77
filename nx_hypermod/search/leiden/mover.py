"""Meeting the constraints at the least cost, by raising the price that a repair is paid."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.jit import WORK_PER_CALL
from ...engine.levels.level import Level, compact
from ...engine.louvain.gains import new_pulls
from ...engine.louvain.layout import Layout
from ...engine.louvain.objective import Objective
from ...engine.louvain.partition import new_partition
from ...engine.louvain.priced import HINTS_RECORD, Market
from ...engine.louvain.sweeps import Sweeps, new_sweeps
from ...engine.louvain.visits import resume
from .. import tuning
from ..constraints import Constraints


class Stage(NamedTuple):
    """One level, with what a search on it needs."""

    level: Level
    layout: Layout
    constraints: Constraints
    tries_strangers: bool = True  # or else a node joins only a community that pulls it


class Mover:
    """Moves the nodes of one stage under one objective."""

    def __init__(
        self, stage: Stage, objective: Objective, labels: Ids, rng: np.random.Generator
    ) -> None:
        self._stage, self._objective, self._rng = stage, objective, rng
        level, count = stage.level, len(labels)
        self._partition = new_partition(level, stage.layout, compact(labels)[0])
        self._pulls = new_pulls(level, tuning.STRANGERS + 4)
        sizes = np.bincount(self._partition.labels, stage.constraints.loads, count)
        self._sizes = sizes.astype(np.int64)
        self._bids, self._reliefs = np.full(count, np.inf), np.zeros(count, np.int64)

    def labels(self) -> Ids:
        """The partition so far, gapless."""
        return compact(self._partition.labels)[0]

    def improve(
        self, constraints: Constraints, tolerance: float, temperature: float, sweeps: int
    ) -> float:
        """Take gains alone, until a sweep adds no more than ``tolerance``; or anneal.

        Return the gain.
        """
        plan = self._sweeps(sweeps, -np.inf if temperature else tolerance)
        plan.cursor["seed"] = self._rng.integers(2**62)
        self._run(constraints, 0.0, plan._replace(temperature=temperature))
        return float(plan.cursor[0]["gain"])

    def repair(self, constraints: Constraints, rounds: float = np.inf) -> int:
        """Raise the price until the bounds are met, or no node bids. Return the violation left."""
        left, ambition, plan = self._violation(constraints), 0.5, self._sweeps(1, 0.0)
        if left:
            self._run(constraints, -tuning.ANY_PRICE, plan)  # to hear the bids
        while left and rounds > 0 and len(bidders := self._cheapest(plan.order)):
            relief, wanted = self._reliefs[bidders].cumsum(), ambition * left
            bid = self._bids[bidders[min(int(relief.searchsorted(wanted)), len(relief) - 1)]]
            price = bid + 1e-6 * abs(bid) + 1e-300
            if wanted > tuning.SPARE_BIDS * relief[-1]:
                price = tuning.ANY_PRICE
            # Those who come close are asked again, and so are the neighbours of the last to move.
            plan.awake[bidders[: relief.searchsorted(tuning.SPARE_BIDS * wanted) + 1]] = True
            order = plan.order[plan.awake[plan.order]]
            order = order[self._bids[order].argsort(kind="stable")]
            plan.cursor[:] = 0
            self._run(constraints, price, plan._replace(order=order))
            before, left = left, self._violation(constraints)
            if left == before and price == tuning.ANY_PRICE:
                break
            # Many bids may be for one repair, or be out of date.
            ambition *= 1 if left < 0.75 * before else 2
            rounds -= left < before
        return left

    def _cheapest(self, order: Ids) -> Ids:
        """The nodes that bid, lowest first, and otherwise in this order."""
        bidders = order[np.isfinite(self._bids[order])]
        return bidders[self._bids[bidders].argsort(kind="stable")]

    def _violation(self, constraints: Constraints) -> int:
        return constraints.bounds.violation(self._sizes[self._sizes > 0])

    def _sweeps(self, count: int, tolerance: float) -> Sweeps:
        return new_sweeps(self._rng, np.zeros_like(self._partition.labels), False, count, tolerance)

    def _run(self, constraints: Constraints, price: float, sweeps: Sweeps) -> None:
        partition, (level, layout, _, tries_strangers) = self._partition, self._stage
        communities = np.flatnonzero(self._sizes).astype(np.uint32)
        hints = np.zeros(1, HINTS_RECORD)
        hints["smallest"] = communities[self._sizes[communities].argmin()]
        hints["lightest"] = communities[partition.volumes[communities].argmin()]
        market = Market(
            *constraints,
            tuning.STRANGERS * tries_strangers,
            float(price),
            self._sizes,
            communities,
            hints,
            self._bids,
            self._reliefs,
        )
        while not resume(
            level, layout, self._objective, partition, self._pulls, sweeps, market, WORK_PER_CALL
        ):
            pass
