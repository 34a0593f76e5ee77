"""The kernel of a local search, which visits one node after another."""

from ..arrays import Records
from ..jit import helper, kernel
from ..levels.level import Level
from .gains import Pulls, best_move, gather_pulls
from .layout import Layout, edge_count
from .objective import Objective
from .partition import Partition, move, vacant_community
from .priced import Market, add_strangers, best_priced_move
from .sweeps import Sweeps, drawn_slack, end_sweep, wake_large_edges, wake_neighbours


@kernel
def resume(
    level: Level,
    layout: Layout,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    sweeps: Sweeps,
    market: Market,
    max_work: int,
) -> bool:
    """Visit about ``max_work`` incidences; return whether the search has ended.

    One kernel serves with constraints and without, since a second would take seconds to compile.
    """
    cursor, is_priced = sweeps.cursor[0], len(market.loads) > 0
    work = 0
    while work < max_work:
        if cursor.position == len(sweeps.order):
            is_last = end_sweep(cursor, sweeps)
            if is_priced or not is_last:  # the same nodes may go on at another price
                wake_large_edges(level, layout, partition, sweeps.awake)
            if is_last:
                return True
        node = sweeps.order[cursor.position]
        cursor.position += 1
        if not sweeps.awake[node] or (is_priced and market.fixed[node] > 0):
            continue
        sweeps.awake[node] = sweeps.temperature > 0
        if sweeps.lone_nodes_only and partition.sizes[partition.labels[node]] > 1:
            continue
        work += 1 + market.strangers + edge_count(layout, node)
        count = gather_pulls(level, layout, objective, partition, pulls, node)
        slack = drawn_slack(cursor, sweeps, node)
        if is_priced:
            count = add_strangers(partition, market, pulls, count, partition.labels[node])
            target, gain, is_held = best_priced_move(
                level, objective, partition, pulls, count, market, node, slack
            )
            sweeps.awake[node] |= is_held and market.price == 0
        else:
            target, gain = best_move(
                level, objective, partition, pulls, count, sweeps.regions, node, slack
            )
        if target == partition.labels[node]:
            continue
        if len(sweeps.wishes):
            wish = sweeps.wishes[cursor.wishes]
            wish.node, wish.target, wish.gain = node, target, gain
            wish.is_vacant = partition.sizes[target] == 0
            cursor.wishes += 1
        else:
            make_move(level, layout, objective, partition, sweeps, node, target, gain)
    return False


@helper
def make_move(
    level: Level,
    layout: Layout,
    objective: Objective,
    partition: Partition,
    sweeps: Sweeps,
    node: int,
    target: int,
    gain: float,
) -> None:
    """Move a node, count the gain, and wake those that it concerns."""
    sweeps.regions[target] = sweeps.regions[partition.labels[node]]  # if it was vacant
    move(level, layout, partition, node, target)
    sweeps.cursor[0].sweep_gain += gain
    if not sweeps.lone_nodes_only:
        wake_neighbours(layout, partition.labels, sweeps.awake, node, objective)


@kernel
def grant_wishes(
    level: Level,
    layout: Layout,
    objective: Objective,
    partition: Partition,
    sweeps: Sweeps,
    wishes: Records,
) -> None:
    """Make the moves that still make sense. The other nodes choose again in the next sweep."""
    for wish in wishes:
        home, target = partition.labels[wish.node], wish.target
        is_alone = partition.sizes[home] == 1
        if wish.is_vacant:
            target, is_sound = vacant_community(partition), not is_alone
        else:
            is_sound = (
                partition.sizes[target] > 0 and sweeps.regions[target] == sweeps.regions[home]
            )
        if is_sound and (is_alone or not sweeps.lone_nodes_only):
            make_move(level, layout, objective, partition, sweeps, wish.node, target, wish.gain)
        else:
            sweeps.awake[wish.node] = True


@kernel
def close_sweep(level: Level, layout: Layout, partition: Partition, sweeps: Sweeps) -> bool:
    """End a sweep that was made in rounds; return whether it was the last."""
    if end_sweep(sweeps.cursor[0], sweeps):
        return True
    wake_large_edges(level, layout, partition, sweeps.awake)
    return False
