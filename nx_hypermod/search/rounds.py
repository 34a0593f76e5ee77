"""Sweeps of a large level that threads can share, with the same result on any number of them.

A sweep is cut into rounds. The nodes of a round all choose their moves while nothing moves, and
then make them. They are so small a share of the level that few choices are out of date.
"""

from functools import partial

import numpy as np

from ..engine.arrays import Ids, Records
from ..engine.jit import WORK_PER_CALL
from ..engine.levels.level import Level
from ..engine.louvain.gains import Pulls, new_pulls
from ..engine.louvain.layout import Layout
from ..engine.louvain.objective import Objective
from ..engine.louvain.partition import Partition
from ..engine.louvain.sweeps import Sweeps, reshuffle, wishful_sweep
from ..engine.louvain.visits import close_sweep, grant_wishes, resume
from ..engine.threads import side_by_side, thread_count

# Fewer pins to visit would not pay for the rounds, and fewer nodes would each weigh too much.
_MANY_PINS, _MANY_NODES = 1_000_000, 4096
# Shorter rounds would be spent in waking threads.
_LEAST_ROUNDS, _PINS_PER_ROUND = 16, 200_000
_FEW_MOVES = 0.1  # for each node of the shortest round
_MOST_PARTS = 8  # of a round; each needs scratch space by the node


def sweep_in_rounds(
    level: Level, layout: Layout, objective: Objective, partition: Partition, sweeps: Sweeps
) -> bool:
    """Sweep for as long as many nodes are awake; return whether the search has ended."""
    node_count, pin_count = len(sweeps.order), len(level.pins)
    # On a graph, choosing a move costs hardly more than making it.
    if node_count < _MANY_NODES or pin_count < _MANY_PINS or level.is_graph():
        return False
    idle: list[Pulls] = []

    def wishes_of(nodes: Ids) -> Records:
        try:
            pulls = idle.pop()
        except IndexError:
            pulls = new_pulls(level)
        own = wishful_sweep(sweeps, nodes)
        while not resume(level, layout, objective, partition, pulls, own, WORK_PER_CALL):
            pass
        idle.append(pulls)
        return own.wishes[: own.cursor[0]["wishes"]]

    part_count = min(thread_count(), _MOST_PARTS)
    while (
        work := pin_count * int(np.count_nonzero(sweeps.awake)) // node_count
    ) >= _MANY_PINS // 2:
        least = node_count // max(work // _PINS_PER_ROUND, _LEAST_ROUNDS)
        done, size = 0, max(least, 1)
        while len(nodes := sweeps.order[done : done + size]):
            parts = np.array_split(nodes, part_count)
            found = side_by_side([partial(wishes_of, part) for part in parts])
            for wishes in found:
                grant_wishes(level, layout, objective, partition, sweeps, wishes)
            # Where hardly a node moves, a long round is as up to date as a short one.
            is_quiet = sum(map(len, found)) < _FEW_MOVES * least
            done, size = done + size, 2 * size if is_quiet else size
        if close_sweep(level, layout, partition, sweeps):
            return True
        reshuffle(sweeps)  # or two neighbours in one round might trade places for ever
    return False
