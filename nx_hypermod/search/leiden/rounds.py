"""Sweeps of a large level that threads can share, with the same result on any number of them.

A sweep is cut into rounds. The nodes of a round all choose their moves while nothing moves, and
then make them. They are so small a share of the level that few choices are out of date.
"""

from functools import partial

import numpy as np

from ...engine.arrays import Ids, Records
from ...engine.jit import WORK_PER_CALL
from ...engine.levels.level import Level
from ...engine.louvain.gains import new_pulls
from ...engine.louvain.layout import Layout
from ...engine.louvain.objective import Objective
from ...engine.louvain.partition import Partition
from ...engine.louvain.priced import NO_MARKET
from ...engine.louvain.sweeps import Sweeps, reshuffle, wishful_sweep
from ...engine.louvain.visits import close_sweep, grant_wishes, resume
from ...engine.threads import side_by_side, thread_count
from ...parallel.spares import Spares
from .. import tuning


def sweep_in_rounds(
    level: Level, layout: Layout, objective: Objective, partition: Partition, sweeps: Sweeps
) -> bool:
    """Sweep for as long as many nodes are awake; return whether the search has ended."""
    node_count, pin_count = len(sweeps.order), len(level.pins)
    # On a graph, choosing a move costs hardly more than making it.
    is_small = node_count < tuning.ROUNDS_FROM_NODES or pin_count < tuning.ROUNDS_FROM_PINS
    if is_small or level.is_graph():
        return False
    spares = Spares(partial(new_pulls, level))

    def wishes_of(nodes: Ids) -> Records:
        own = wishful_sweep(sweeps, nodes)
        with spares.borrowed() as pulls:
            while not resume(
                level, layout, objective, partition, pulls, own, NO_MARKET, WORK_PER_CALL
            ):
                pass
        return own.wishes[: own.cursor[0]["wishes"]]

    def awake_pins() -> int:
        return pin_count * int(np.count_nonzero(sweeps.awake)) // node_count

    part_count = min(thread_count(), tuning.MOST_ROUND_PARTS)
    while (work := awake_pins()) >= tuning.ROUNDS_FROM_PINS // 2:
        least = node_count // max(work // tuning.PINS_PER_ROUND, tuning.LEAST_ROUNDS)
        done, size = 0, max(least, 1)
        while len(nodes := sweeps.order[done : done + size]):
            parts = np.array_split(nodes, part_count)
            found = side_by_side([partial(wishes_of, part) for part in parts])
            for wishes in found:
                grant_wishes(level, layout, objective, partition, sweeps, wishes)
            is_quiet = sum(map(len, found)) < tuning.QUIET_ROUND * least
            done, size = done + size, 2 * size if is_quiet else size
        if close_sweep(level, layout, partition, sweeps):
            return True
        reshuffle(sweeps)  # or two neighbours in one round might trade places for ever
    return False
