"""The best move of one node.

Take the node out of its community. Putting it into C is then worth
``pull(C) - [tax(vol C + vol v) - tax(vol C) - tax(vol v)]``, where ``pull(C)`` sums
`joining_credit` over the node's edges. Staying alone is worth 0. Under a prior, every C is
worth ``prior * log((k + 1) / k)`` more, where k communities are left without the node.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ids
from ..jit import ahead, helper, prefetch, span
from ..levels.level import WHOLE_EDGE, Level
from ..levels.quartets import only
from ..tuples import passed_whole
from .layout import Layout
from .objective import Objective, joining_credit, tax_on
from .partition import Partition, community_count, vacant_community

# A gain below this share of the terms behind it is rounding error: the move is a tie.
TIE = 1e-11
# The labels and pulls of this many nodes stay in the cache. Beyond it, loading them early pays.
_CACHED_NODES = 30_000
_NEAR, _FAR = 6, 12  # how many edges early


@passed_whole
class Pulls(NamedTuple):
    """Scratch space: the pull of each community on the node in hand."""

    gains: Floats  # by community; all zero between visits
    communities: Ids  # those that were added to; one whose sum passed through 0 is repeated


def new_pulls(level: Level, room: int = 1) -> Pulls:
    """Clean scratch space, which can list ``room`` more communities than any node's edges do.

    Beside those of the level, a node may have a one-way link for each community.
    """
    node_count = len(level.volumes)
    return Pulls(np.zeros(node_count), np.empty(len(level.pins) + node_count + room, np.uint32))


@helper
def best_move(
    level: Level,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    count: int,
    regions: Ids,
    node: int,
    slack: float,
) -> tuple[int, float]:
    """After `gather_pulls`: the best community in the node's region, and the gain of moving there.

    The node leaves its own community even at a loss, if that is less than ``slack``.
    """
    home, volume = partition.labels[node], level.volumes[node]
    own_tax = tax_on(objective, volume) + _prior_of_one_more(objective, partition, home)
    best, staying, best_worth = home, 0.0, 0.0
    if partition.sizes[home] > 1:
        tax = _joining_tax(objective, partition.volumes[home] - volume, volume) - own_tax
        tax -= _rebate(level, objective, partition, home, node)
        staying = pulls.gains[home] - tax
        best_worth = staying - slack + TIE * (abs(pulls.gains[home]) + abs(tax))
        if best_worth < 0:
            best, best_worth = vacant_community(partition), 0.0
    for community in partition.open:
        if pulls.gains[community] == 0 and partition.sizes[community] > 0 and community != home:
            tax = _joining_tax(objective, partition.volumes[community], volume)
            worth = own_tax - tax
            if worth - TIE * abs(tax) > best_worth and regions[community] == regions[home]:
                best, best_worth = community, worth
    for community in pulls.communities[:count]:
        pull = pulls.gains[community]
        pulls.gains[community] = 0.0
        if (objective.superadditive and pull <= best_worth) or pull == 0 or community == home:
            continue
        if regions[community] != regions[home]:
            continue
        worth = pull - _joining_tax(objective, partition.volumes[community], volume) + own_tax
        worth += _rebate(level, objective, partition, community, node)
        if worth - TIE * abs(pull) > best_worth:
            best, best_worth = community, worth
    return best, best_worth - staying


@helper
def gather_pulls(
    level: Level,
    layout: Layout,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    node: int,
) -> int:
    """Fill clean scratch space for one node; return how many communities it lists."""
    count = _pull_of_links(layout, objective, partition, pulls, node)
    count = _pull_of_small_edges(layout, objective, partition, pulls, node, count)
    if level.has_shares:
        count = _pull_of_shares(layout, objective, partition, pulls, node, count)
    else:
        count = _pull_of_large_edges(layout, objective, partition, pulls, node, count)
    return count


@helper
def joining_cost(
    level: Level, objective: Objective, partition: Partition, community: int, node: int
) -> float:
    """How much more the node pays in a community, which holds others, than alone."""
    home, volume = partition.labels[node], level.volumes[node]
    others = partition.volumes[community] - (community == home) * volume
    own_tax = tax_on(objective, volume) + _prior_of_one_more(objective, partition, home)
    rebate = _rebate(level, objective, partition, community, node)
    return _joining_tax(objective, others, volume) - own_tax - rebate


@helper
def _prior_of_one_more(objective: Objective, partition: Partition, home: int) -> float:
    if objective.prior == 0:
        return 0.0
    others = community_count(partition) - (partition.sizes[home] == 1)
    return objective.prior * np.log1p(1 / max(others, 1))


@helper
def _joining_tax(objective: Objective, community_volume: float, volume: float) -> float:
    return tax_on(objective, community_volume + volume) - tax_on(objective, community_volume)


@helper
def _rebate(
    level: Level, objective: Objective, partition: Partition, community: int, node: int
) -> float:
    """What Barber's tax on joining is below that of a graph: ``2 resolution B_C b_v``."""
    if len(level.balances) == 0:
        return 0.0
    balance = level.balances[node]
    others = partition.balances[community] - (community == partition.labels[node]) * balance
    return 2 * objective.tax[-1] * others * balance


@helper
def _add(pulls: Pulls, count: int, community: int, gain: float) -> int:
    """Add to a community's pull; return the new length of the list. It has no branch to miss."""
    before = pulls.gains[community]
    pulls.gains[community] = before + gain
    pulls.communities[np.uint64(count)] = community
    return count + (before == 0)


@helper
def _anticipate(labels: Ids, pulls: Pulls, near_node: int, far_node: int) -> None:
    """Start loading a label, and the pull of a community whose label has arrived by now."""
    prefetch(labels, far_node)
    prefetch(pulls.gains, labels[near_node])


@helper
def _pull_of_links(
    layout: Layout, objective: Objective, partition: Partition, pulls: Pulls, node: int
) -> int:
    count = 0
    for place in span(layout.link_starts, node):
        link = layout.links[place]
        if len(partition.labels) > _CACHED_NODES:
            near, far = ahead(layout.links, place, _NEAR), ahead(layout.links, place, _FAR)
            _anticipate(partition.labels, pulls, near.other, far.other)
            prefetch(partition.volumes, partition.labels[near.other])  # links pull the most
        gain = link.weight * objective.union[link.cell]
        count = _add(pulls, count, partition.labels[link.other], gain)
    return count


@helper
def _pull_of_small_edges(
    layout: Layout, objective: Objective, partition: Partition, pulls: Pulls, node: int, count: int
) -> int:
    labels = partition.labels
    for place in span(layout.small_starts, node):
        small = layout.smalls[place]
        if len(labels) > _CACHED_NODES:
            near, far = ahead(layout.smalls, place, _NEAR), ahead(layout.smalls, place, _FAR)
            _anticipate(labels, pulls, near.a, far.a)
            _anticipate(labels, pulls, near.b, far.b)
            _anticipate(labels, pulls, near.c, far.c)
        a, b, c = labels[small.a], labels[small.b], labels[small.c]
        # A community's members are all counted at the first of a, b and c that is in it.
        in_a = small.a_count + only(b == a, small.b_count) + only(c == a, small.c_count)
        in_b = only(b != a, small.b_count + only(c == b, small.c_count))
        in_c = only((c != a) & (c != b), small.c_count)
        row = layout.small_rows[small.own_count + small.a_count + small.b_count + small.c_count]
        count = _add_small(objective, pulls, count, small, row, a, in_a)
        count = _add_small(objective, pulls, count, small, row, b, in_b)
        count = _add_small(objective, pulls, count, small, row, c, in_c)
    return count


@helper
def _add_small(
    objective: Objective,
    pulls: Pulls,
    count: int,
    small: Any,
    row: int,
    community: int,
    others: int,
) -> int:
    credit = joining_credit(objective, row, small.own_count, others)
    return _add(pulls, count, community, small.weight * credit) if credit != 0 else count


@helper
def _pull_of_large_edges(
    layout: Layout, objective: Objective, partition: Partition, pulls: Pulls, node: int, count: int
) -> int:
    tallies, home = partition.tallies, partition.labels[node]
    for place in span(layout.large_starts, node):
        large = layout.larges[place]
        prefetch(tallies.slots, ahead(layout.larges, place, _NEAR).slot)
        weight, row, own_count = large.weight, large.row, large.own_count
        at = np.uint64(large.slot)
        while tallies.slots[at].count:
            slot = tallies.slots[at]
            at += np.uint64(1)
            others = slot.count - only(slot.community == home, own_count)
            credit = joining_credit(objective, row, own_count, others)
            if credit != 0:
                count = _add(pulls, count, slot.community, weight * credit)
            elif slot.community != home and _pays_nothing_up_to(
                objective, row + own_count + others
            ):
                break
    return count


@helper
def _pull_of_shares(
    layout: Layout, objective: Objective, partition: Partition, pulls: Pulls, node: int, count: int
) -> int:
    """On a level of shares: ``credit(d, 2)`` times the node's share, times the community's."""
    slots, home = partition.tallies.slots, partition.labels[node]
    for place in span(layout.large_starts, node):
        large = layout.larges[place]
        unit = large.weight * objective.credit[large.row + 2] * large.own_count / WHOLE_EDGE**2
        at = np.uint64(large.slot)
        while slots[at].count:
            others = slots[at].count - only(slots[at].community == home, large.own_count)
            count = _add(pulls, count, slots[at].community, unit * others)
            at += np.uint64(1)
    return count


@helper
def _pays_nothing_up_to(objective: Objective, cell: int) -> bool:
    """Whether this count and all smaller ones earn nothing, so a tally's tail can be skipped."""
    return objective.superadditive and objective.credit[cell] == 0
