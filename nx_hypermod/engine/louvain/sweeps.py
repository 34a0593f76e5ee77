"""The state of a local search: the order of its nodes, and which of them are worth a visit."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Ids, Records
from ..jit import helper, kernel, span
from ..levels.contraction import scrambled
from ..levels.level import Level
from ..tuples import passed_whole
from .layout import Layout
from .objective import Objective
from .partition import Partition
from .tallies import recount

_CURSOR_RECORD = np.dtype(
    [
        ("position", "i8"),
        ("sweeps", "i8"),
        ("wishes", "i8"),
        ("sweep_gain", "f8"),
        ("gain", "f8"),
        ("seed", "i8"),
    ],
    align=True,
)

_WISH_RECORD = np.dtype(
    [("gain", "f8"), ("node", "u4"), ("target", "u4"), ("is_vacant", "?")], align=True
)


@passed_whole
class Sweeps(NamedTuple):
    """A local search that can be paused."""

    order: Ids
    awake: Flags  # nodes whose surroundings changed since their last visit
    regions: Ids  # by community; a node moves only within its region
    lone_nodes_only: bool
    max_sweeps: int
    tolerance: float
    temperature: float  # at the first sweep; it falls evenly to 0
    cursor: Records
    wishes: Records = np.zeros(0, _WISH_RECORD)  # if it has room, moves are listed and not made


def new_sweeps(
    rng: np.random.Generator, regions: Ids, lone_nodes_only: bool, max_sweeps: int, tolerance: float
) -> Sweeps:
    """At their start, with every node awake."""
    order = _visiting_order(len(regions), rng)
    awake, cursor = np.empty(len(regions), np.bool_), np.zeros(1, _CURSOR_RECORD)
    awake.fill(True)
    return Sweeps(order, awake, regions, lone_nodes_only, max_sweeps, tolerance, 0.0, cursor)


def wishful_sweep(sweeps: Sweeps, nodes: Ids) -> Sweeps:
    """The present sweep over some nodes, which only lists their best moves."""
    cursor, wishes = np.zeros(1, _CURSOR_RECORD), np.empty(len(nodes), _WISH_RECORD)
    cursor["seed"], cursor["sweeps"] = sweeps.cursor["seed"], sweeps.cursor["sweeps"]
    return sweeps._replace(order=nodes, tolerance=np.inf, cursor=cursor, wishes=wishes)


def reshuffle(sweeps: Sweeps) -> None:
    """Another order, which follows from the last."""
    sweeps.order[:] = _visiting_order(
        len(sweeps.order), np.random.default_rng(sweeps.order[::64][:64])
    )


def _visiting_order(node_count: int, rng: np.random.Generator) -> Ids:
    """A random order. On large levels it keeps runs of nodes together, to read memory in order."""
    order = np.empty(node_count, np.uint32)
    _shuffle_runs(order, min(node_count // 1024 + 1, 64), int(rng.random() * 2**53))
    return order


@kernel
def _shuffle_runs(order: Ids, run: int, state: int) -> None:
    """Fisher and Yates's shuffle, of runs of nodes. Any remainder stays last."""
    for node in range(len(order)):
        order[node] = node
    for count in range(2, len(order) // run + 1):
        state = _next_state(state)
        other = (_top_bits(state) * count) >> 31
        for i in range(run):
            here, there = (count - 1) * run + i, other * run + i
            order[here], order[there] = order[there], order[here]


@helper
def drawn_slack(cursor: Any, sweeps: Sweeps, node: int) -> float:
    """The loss that a node may take in this sweep. It does not depend on the order of visits."""
    if sweeps.temperature == 0:
        return 0.0
    state = scrambled(scrambled(cursor.seed + cursor.sweeps) + node)
    uniform = (_top_bits(state) + 1) / 2**31
    return -np.log(uniform) * sweeps.temperature * (1 - cursor.sweeps / sweeps.max_sweeps)


@helper
def _next_state(state: int) -> int:
    """A linear congruential generator."""
    return state * 6364136223846793005 + 1442695040888963407


@helper
def _top_bits(state: int) -> int:
    """The 31 best bits of a state."""
    return (state >> 33) & 0x7FFFFFFF


@helper
def end_sweep(cursor: Any, sweeps: Sweeps) -> bool:
    """Rewind the cursor; return whether that was the last sweep."""
    cursor.sweeps += 1
    last = cursor.sweep_gain <= sweeps.tolerance or cursor.sweeps == sweeps.max_sweeps
    cursor.gain += cursor.sweep_gain
    cursor.position, cursor.sweep_gain = 0, 0.0
    return last


@helper
def wake_neighbours(
    layout: Layout, labels: Ids, awake: Flags, node: int, objective: Objective
) -> None:
    """Wake the neighbours by links and small edges.

    Those that the node just joined have no new reason to leave, unless edges can repel.
    """
    content = labels[node] if objective.superadditive else np.uint32(len(labels))
    for place in span(layout.link_starts, node):
        link = layout.links[place]
        awake[link.other] |= labels[link.other] != content
    for place in span(layout.small_starts, node):
        small = layout.smalls[place]
        for other in (small.a, small.b, small.c):
            awake[other] |= labels[other] != content


@helper
def wake_large_edges(level: Level, layout: Layout, partition: Partition, awake: Flags) -> None:
    """Wake the members of changed large edges: once a sweep, as once a move is quadratic."""
    tallies = partition.tallies
    for tally in range(len(layout.tally_edges)):
        if tallies.changed[tally]:
            tallies.changed[tally] = False
            edge = layout.tally_edges[tally]
            for pin in span(level.starts, edge):
                awake[level.pins[pin]] = True
            if tallies.partial[tally]:
                recount(level, layout, partition.labels, tallies, tally)
