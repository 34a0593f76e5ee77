"""Sweeps in which no move raises the violation, and one that lowers it is paid a price.

A move is worth ``gain + price * relief``, where the relief is the fall in the violation. A node
that stays *bids* the price at which it would move. Raising the price through the bids makes the
cheapest repairs first, while the other nodes go on improving the objective.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import WORK_PER_CALL, helper, kernel
from ..levels.level import Level, compact
from ..louvain.gains import TIE, Pulls, gather_pulls, joining_cost, new_pulls
from ..louvain.layout import Layout, edge_count
from ..louvain.objective import Objective
from ..louvain.partition import Partition, community_count, move, new_partition, vacant_community
from ..louvain.sweeps import (
    Sweeps,
    drawn_slack,
    end_sweep,
    new_sweeps,
    wake_large_edges,
    wake_neighbours,
)
from .limits import Limits, strays, surplus

# Where a node cannot be alone, it may do best among strangers. It tries this many, taken in turn.
_STRANGERS = 8
_MAX_SWEEPS = 50
# Beyond any gain, and still small enough for gains to break its ties.
_ANY_PRICE = 1e4
_SPARE = 2
_HINTS_RECORD = np.dtype([("turn", "i8"), ("smallest", "u4"), ("lightest", "u4")], align=True)


class Stage(NamedTuple):
    """One level, with what a search on it needs."""

    level: Level
    layout: Layout
    limits: Limits


class _Market(NamedTuple):
    """What the sweeps know of the limits."""

    limits: Limits
    price: float
    sizes: Offsets  # by community, in original nodes
    communities: Ids  # those that were not empty when the sweeps began
    hints: Records  # the smallest and the lightest of those that were lately seen
    bids: Floats
    reliefs: Offsets  # of each node's bid


class Mover:
    """Moves the nodes of one stage under one objective."""

    def __init__(
        self, stage: Stage, objective: Objective, labels: Ids, rng: np.random.Generator
    ) -> None:
        self._stage, self._objective, self._rng = stage, objective, rng
        level, count = stage.level, len(labels)
        self._partition = new_partition(level, stage.layout, compact(labels)[0])
        self._pulls = new_pulls(level, _STRANGERS + 4)
        self._sizes = np.bincount(self._partition.labels, stage.limits.loads, count).astype(
            np.int64
        )
        self._bids, self._reliefs = np.full(count, np.inf), np.zeros(count, np.int64)

    def labels(self) -> Ids:
        """The partition so far, gapless."""
        return compact(self._partition.labels)[0]

    def improve(
        self, limits: Limits, tolerance: float, temperature: float = 0.0, sweeps: int = _MAX_SWEEPS
    ) -> None:
        """Take gains alone, until a sweep adds no more than ``tolerance``; or anneal."""
        plan = self._sweeps(sweeps, -np.inf if temperature else tolerance)
        plan.cursor["random"] = self._rng.integers(2**62)
        self._run(limits, 0.0, plan._replace(temperature=temperature))

    def repair(self, limits: Limits, rounds: float = np.inf) -> int:
        """Raise the price until the limits are met, or no node bids. Return the violation left."""
        left, ambition, plan = self._violation(limits), 0.5, self._sweeps(1, 0.0)
        if left:
            self._run(limits, -_ANY_PRICE, plan)  # to hear the bids
        while left and rounds > 0 and len(bidders := self._cheapest(plan.order)):
            relief = self._reliefs[bidders].cumsum()
            bid = self._bids[
                bidders[min(int(relief.searchsorted(ambition * left)), len(relief) - 1)]
            ]
            price = (
                _ANY_PRICE
                if ambition * left > _SPARE * relief[-1]
                else bid + 1e-6 * abs(bid) + 1e-300
            )
            # Those who come close are asked again, and so are the neighbours of the last to move.
            plan.awake[bidders[: relief.searchsorted(_SPARE * ambition * left) + 1]] = True
            order = plan.order[plan.awake[plan.order]]
            plan.cursor[:] = 0
            self._run(
                limits, price, plan._replace(order=order[self._bids[order].argsort(kind="stable")])
            )
            before, left = left, self._violation(limits)
            if left == before and price == _ANY_PRICE:
                break
            # Many bids may be for one repair, or be out of date.
            ambition *= 1 if left < 0.75 * before else 2
            rounds -= left < before
        return left

    def _cheapest(self, order: Ids) -> Ids:
        """The nodes that bid, lowest first, and otherwise in this order."""
        bidders = order[np.isfinite(self._bids[order])]
        return bidders[self._bids[bidders].argsort(kind="stable")]

    def _violation(self, limits: Limits) -> int:
        return limits.bounds.violation(self._sizes[self._sizes > 0])

    def _sweeps(self, count: int, tolerance: float) -> Sweeps:
        return new_sweeps(self._rng, self._partition.labels, False, count, tolerance)

    def _run(self, limits: Limits, price: float, sweeps: Sweeps) -> None:
        partition, (level, layout, _) = self._partition, self._stage
        communities, hints = (
            np.flatnonzero(self._sizes).astype(np.uint32),
            np.zeros(1, _HINTS_RECORD),
        )
        hints["smallest"] = communities[self._sizes[communities].argmin()]
        hints["lightest"] = communities[partition.volumes[communities].argmin()]
        market = _Market(
            limits, float(price), self._sizes, communities, hints, self._bids, self._reliefs
        )
        while not _resume(level, layout, self._objective, partition, self._pulls, sweeps, market):
            pass


@kernel
def _resume(
    level: Level,
    layout: Layout,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    sweeps: Sweeps,
    market: _Market,
) -> bool:
    """Visit about one call's worth of incidences; return whether the sweeps have ended."""
    cursor, work = sweeps.cursor[0], 0
    while work < WORK_PER_CALL:
        if cursor.position == len(sweeps.order):
            wake_large_edges(level, layout, partition, sweeps.awake)
            if end_sweep(cursor, sweeps):
                return True
        node = sweeps.order[cursor.position]
        cursor.position += 1
        if not sweeps.awake[node] or market.limits.anchors[node]:
            continue
        work += _STRANGERS + edge_count(layout, node)
        home, load = partition.labels[node], market.limits.loads[node]
        count = gather_pulls(level, layout, objective, partition, pulls, node)
        count = _add_strangers(partition, market, pulls, count, home)
        slack = drawn_slack(cursor, sweeps)
        target, gain, is_held = _best_move(
            level, objective, partition, pulls, count, market, node, slack
        )
        sweeps.awake[node] = (is_held and market.price == 0) or sweeps.temperature > 0
        if target != home:
            move(level, layout, partition, node, target)
            market.sizes[home] -= load
            market.sizes[target] += load
            cursor.sweep_gain += gain
            wake_neighbours(layout, partition.labels, sweeps.awake, node, objective)
    return False


@helper
def _add_strangers(
    partition: Partition, market: _Market, pulls: Pulls, count: int, home: int
) -> int:
    """List the communities that do not pull the node but may suit it, and being alone."""
    hints, sizes, volumes = market.hints[0], market.sizes, partition.volumes
    pulls.communities[count], pulls.communities[count + 1] = hints.smallest, hints.lightest
    count += 2
    for _ in range(min(_STRANGERS, len(market.communities))):
        hints.turn = hints.turn + 1 if hints.turn + 1 < len(market.communities) else 0
        other = market.communities[hints.turn]
        if sizes[other] == 0:
            continue
        if not 0 < sizes[hints.smallest] <= sizes[other]:
            hints.smallest = other
        if sizes[hints.lightest] == 0 or volumes[other] < volumes[hints.lightest]:
            hints.lightest = other
        pulls.communities[count] = other
        count += 1
    pulls.communities[count] = vacant_community(partition) if partition.sizes[home] > 1 else home
    return count + 1


@helper
def _best_move(
    level: Level,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    count: int,
    market: _Market,
    node: int,
    slack: float,
) -> tuple[int, float, bool]:
    """The best community of those listed, its gain, and whether the limits forbid a better one."""
    home, staying, noise = partition.labels[node], 0.0, 0.0
    if partition.sizes[home] > 1:
        cost = joining_cost(level, objective, partition, home, node)
        staying, noise = pulls.amounts[home] - cost, TIE * (abs(pulls.amounts[home]) + abs(cost))
    best, best_gain, best_worth, is_held = home, 0.0, -slack, False
    market.bids[node], market.reliefs[node] = np.inf, 0
    for place in range(count):
        community = pulls.communities[place]
        is_alone = place == count - 1
        if community == home or (partition.sizes[community] == 0) != is_alone:
            continue
        pull, relief = pulls.amounts[community], _relief(partition, market, node, community)
        if relief <= 0 and objective.superadditive and pull - staying <= best_worth:
            continue
        cost = 0.0 if is_alone else joining_cost(level, objective, partition, community, node)
        gain = pull - cost - staying - noise - TIE * (abs(pull) + abs(cost))
        if relief < 0:
            is_held |= gain > 0
        elif gain + market.price * relief > best_worth:
            best, best_gain, best_worth = community, gain, gain + market.price * relief
        if relief > 0 and -gain / relief < market.bids[node]:
            market.bids[node], market.reliefs[node] = -gain / relief, relief
    for community in pulls.communities[:count]:
        pulls.amounts[community] = 0.0
    if best != home:
        market.bids[node], market.reliefs[node] = np.inf, 0
    return best, best_gain, is_held


@helper
def _relief(partition: Partition, market: _Market, node: int, target: Any) -> int:
    """The fall in the violation if a node moves. Taking the count out of bounds is never relief."""
    bounds, load = market.limits.bounds, market.limits.loads[node]
    here, there = market.sizes[partition.labels[node]], market.sizes[target]
    count: Any = np.int64(community_count(partition))
    by_count = surplus(bounds, count) - surplus(bounds, count + (there == 0) - (here == load))
    if by_count < 0:
        return -1
    before = strays(bounds, here) + strays(bounds, there)
    after = strays(bounds, here - load) + strays(bounds, there + load)
    return before - after + bounds.count_weight * by_count
