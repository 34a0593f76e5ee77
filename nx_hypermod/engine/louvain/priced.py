"""Moves under constraints: none raises the violation, and one that lowers it is paid a price.

A move is worth ``gain + price * relief``, where the relief is the fall in the violation. A node
that stays *bids* the price at which it would move. Raising the price through the bids makes the
cheapest repairs first, while the other nodes go on improving the objective.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import helper
from ..levels.level import Level
from ..tuples import passed_whole
from .gains import TIE, Pulls, joining_cost
from .objective import Objective
from .partition import Partition, community_count, vacant_community

HINTS_RECORD = np.dtype([("turn", "i8"), ("smallest", "u4"), ("lightest", "u4")], align=True)


class Bounds(NamedTuple):
    """Any count from ``fewest`` to ``most`` can be had with these sizes."""

    smallest: int
    largest: int
    fewest: int
    most: int
    count_weight: int  # the violation of one community too many or too few

    def relaxed(self, slack: int) -> "Bounds":
        """With sizes that may be off by so many nodes."""
        return self._replace(smallest=max(self.smallest - slack, 1), largest=self.largest + slack)

    def violation(self, sizes: Offsets) -> int:
        """Of communities of these sizes, none of them empty."""
        strays = np.abs(sizes - sizes.clip(self.smallest, self.largest)).sum()
        surplus = max(len(sizes) - self.most, self.fewest - len(sizes), 0)
        return int(strays) + self.count_weight * surplus


@passed_whole
class Market(NamedTuple):
    """What the sweeps know of the constraints."""

    bounds: Bounds
    loads: Offsets  # how many original nodes each node stands for
    fixed: Ids  # 0 for a node that may move
    strangers: int  # how many communities that do not pull it a node tries, taken in turn
    price: float
    sizes: Offsets  # by community, in original nodes
    communities: Ids  # those that were not empty when the sweeps began
    hints: Records  # the smallest and the lightest of those that were lately seen
    bids: Floats
    reliefs: Offsets  # of each node's bid


_NO_IDS, _NO_OFFSETS = np.zeros(0, np.uint32), np.zeros(0, np.int64)
# For sweeps under no constraints.
NO_MARKET = Market(
    bounds=Bounds(0, 0, 0, 0, 0),
    loads=_NO_OFFSETS,
    fixed=_NO_IDS,
    strangers=0,
    price=0.0,
    sizes=_NO_OFFSETS,
    communities=_NO_IDS,
    hints=np.zeros(0, HINTS_RECORD),
    bids=np.zeros(0),
    reliefs=_NO_OFFSETS,
)


@helper
def add_strangers(partition: Partition, market: Market, pulls: Pulls, count: int, home: int) -> int:
    """List the communities that do not pull the node but may suit it, and being alone."""
    hints, sizes, volumes = market.hints[0], market.sizes, partition.volumes
    pulls.communities[count], pulls.communities[count + 1] = hints.smallest, hints.lightest
    count += 2 * (market.strangers > 0)
    for _ in range(min(market.strangers, len(market.communities))):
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
def best_priced_move(
    level: Level,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    count: int,
    market: Market,
    node: int,
    slack: float,
) -> tuple[int, float, bool]:
    """The best community of those listed, its gain, and whether the bounds forbid a better one.

    The market's sizes are then those after the move.
    """
    home, staying, noise = partition.labels[node], 0.0, 0.0
    if partition.sizes[home] > 1:
        cost = joining_cost(level, objective, partition, home, node)
        staying, noise = pulls.gains[home] - cost, TIE * (abs(pulls.gains[home]) + abs(cost))
    best, best_gain, best_worth, is_held = home, 0.0, -slack, False
    market.bids[node], market.reliefs[node] = np.inf, 0
    for place in range(count):
        community = pulls.communities[place]
        is_alone = place == count - 1
        if community == home or (partition.sizes[community] == 0) != is_alone:
            continue
        pull, relief = pulls.gains[community], _relief(partition, market, node, community)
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
        pulls.gains[community] = 0.0
    if best != home:
        market.bids[node], market.reliefs[node] = np.inf, 0
        market.sizes[home] -= market.loads[node]
        market.sizes[best] += market.loads[node]
    return best, best_gain, is_held


@helper
def _relief(partition: Partition, market: Market, node: int, target: Any) -> int:
    """The fall in the violation if a node moves. Taking the count out of bounds is never relief."""
    bounds, load = market.bounds, market.loads[node]
    here, there = market.sizes[partition.labels[node]], market.sizes[target]
    count: Any = np.int64(community_count(partition))
    by_count = _surplus(bounds, count) - _surplus(bounds, count + (there == 0) - (here == load))
    if by_count < 0:
        return -1
    before = _strays(bounds, here) + _strays(bounds, there)
    after = _strays(bounds, here - load) + _strays(bounds, there + load)
    return before - after + bounds.count_weight * by_count


@helper
def _strays(bounds: Bounds, size: int) -> int:
    """The violation of one community's size. An empty one has none."""
    return 0 if size == 0 else max(size - bounds.largest, bounds.smallest - size, 0)


@helper
def _surplus(bounds: Bounds, count: int) -> int:
    """By how many communities a count is out of bounds."""
    return max(count - bounds.most, bounds.fewest - count, 0)
