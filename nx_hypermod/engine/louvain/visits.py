"""The kernel of a local search, which visits one node after another."""

from ..jit import helper, kernel
from ..levels.level import Level
from .gains import Pulls, best_move
from .layout import Layout, edge_count
from .objective import Objective
from .partition import Partition, move
from .sweeps import Sweeps, drawn_slack, end_sweep, wake_large_edges, wake_neighbours


@kernel
def resume(
    level: Level,
    layout: Layout,
    objective: Objective,
    partition: Partition,
    pulls: Pulls,
    sweeps: Sweeps,
    max_work: int,
) -> bool:
    """Visit about ``max_work`` incidences; return whether the search has ended."""
    cursor = sweeps.cursor[0]
    work = 0
    while work < max_work:
        if cursor.position == len(sweeps.order):
            if end_sweep(cursor, sweeps):
                return True
            wake_large_edges(level, layout, partition, sweeps.awake)
        node = sweeps.order[cursor.position]
        cursor.position += 1
        if not sweeps.awake[node]:
            continue
        sweeps.awake[node] = sweeps.temperature > 0
        if sweeps.lone_nodes_only and partition.sizes[partition.labels[node]] > 1:
            continue
        work += 1 + edge_count(layout, node)
        target, gain = best_move(
            level,
            layout,
            objective,
            partition,
            pulls,
            sweeps.regions,
            node,
            drawn_slack(cursor, sweeps),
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
