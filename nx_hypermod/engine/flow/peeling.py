"""Shrinking a community while keeping it one.

A member's test can only get harder as others leave. So removing failing members, again and
again, leaves the largest community inside a set, whatever the order.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Offsets, Records
from ..jit import WORK_PER_CALL, helper, kernel
from .sets import SetSystem, entry

# Each record saves its state the first time that an attempt touches it, so as to undo a failure.
_NODE_RECORD = np.dtype([("slack", "i8"), ("saved", "i8"), ("attempt", "i8")], align=True)
_EDGE_RECORD = np.dtype(
    # told: the count that its members' slacks reflect
    [("count", "i8"), ("told", "i8"), ("saved", "i8"), ("attempt", "i8")],
    align=True,
)
_LENGTHS = ("attempt", "removed", "nodes", "edges", "front", "back", "work")


class Peeling(NamedTuple):
    """A community, with the lists that one attempt to shrink it keeps."""

    inside: Flags
    essential: Flags  # the sources, and nodes without which some source would fail
    nodes: Records
    edges: Records
    removed: Offsets
    touched_nodes: Offsets
    touched_edges: Offsets
    untold: Offsets  # a ring of the edges whose members must hear of a new count
    lengths: Records


def new_peeling(sets: SetSystem, sources: Flags) -> Peeling:
    """All nodes. Every one passes, though so improper a subset is no answer."""
    node_count, edge_count = sets.node_count, len(sets.starts) - 1
    peeling = Peeling(
        inside=np.ones(node_count, np.bool_),
        essential=sources.copy(),
        nodes=np.zeros(node_count, _NODE_RECORD),
        edges=np.zeros(edge_count, _EDGE_RECORD),
        removed=np.empty(node_count, np.int64),
        touched_nodes=np.empty(node_count, np.int64),
        touched_edges=np.empty(edge_count, np.int64),
        untold=np.empty(edge_count + 1, np.int64),
        lengths=np.zeros(1, np.dtype([(name, "i8") for name in _LENGTHS], align=True)),
    )
    peeling.nodes["slack"] = sets.slacks(peeling.inside)
    peeling.edges["count"] = peeling.edges["told"] = np.diff(sets.starts)
    return peeling


def remove(sets: SetSystem, peeling: Peeling, nodes: Offsets) -> bool:
    """Remove nodes and peel, if every essential node survives. Otherwise change nothing."""
    return _remove(sets, peeling, np.ascontiguousarray(nodes, np.int64))


def remove_prefix(sets: SetSystem, peeling: Peeling, order: Offsets, ends: Offsets) -> int:
    """Remove the groups ``order[ends[i]:ends[i + 1]]`` until one cannot go; count those."""
    gone, fatal = 0, len(ends)  # the first `fatal` groups cannot all go
    while gone + 1 < fatal:
        middle = (gone + fatal) // 2
        if remove(sets, peeling, order[ends[gone] : ends[middle]]):
            gone = middle
        else:
            fatal = middle
    return gone


def shrink_to_minimal(sets: SetSystem, peeling: Peeling, order: Offsets) -> None:
    """Try to remove each node in turn. One that cannot go never can, so a single pass is enough."""
    order = order[remove_prefix(sets, peeling, order, np.arange(len(order) + 1)) :]
    while len(order):
        order = order[_remove_each(sets, peeling, order) :]


@kernel
def _remove_each(sets: SetSystem, peeling: Peeling, order: Offsets) -> int:
    """Do one call's work; return how many nodes were dealt with."""
    done, peeling.lengths[0].work = 0, 0
    while done < len(order) and peeling.lengths[0].work < WORK_PER_CALL:
        if not _remove(sets, peeling, order[done : done + 1]):
            peeling.essential[order[done]] = True
        done += 1
    return done


@kernel
def _remove(sets: SetSystem, peeling: Peeling, nodes: Offsets) -> bool:
    lengths = peeling.lengths[0]
    lengths.attempt += 1
    lengths.removed = lengths.nodes = lengths.edges = lengths.front = lengths.back = 0
    survives = True
    for node in nodes:
        survives = survives and _drop(sets, peeling, node)
    while survives and lengths.front < lengths.back:
        edge = peeling.untold[lengths.front % len(peeling.untold)]
        lengths.front += 1
        survives = _tell_members(sets, peeling, edge)
    if not survives:
        _undo(peeling)
    return survives


@helper
def _drop(sets: SetSystem, peeling: Peeling, node: int) -> bool:
    """Take a node out, unless it is essential. Its edges queue up, so changes are told in bulk."""
    if peeling.essential[node] or not peeling.inside[node]:
        return not peeling.essential[node]
    lengths = peeling.lengths[0]
    peeling.inside[node], peeling.removed[lengths.removed] = False, node
    lengths.removed += 1
    for edge in sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]:
        state = peeling.edges[edge]
        if state.attempt != lengths.attempt:
            state.attempt, state.saved = lengths.attempt, state.count
            peeling.touched_edges[lengths.edges] = edge
            lengths.edges += 1
        if state.count == state.told:
            peeling.untold[lengths.back % len(peeling.untold)] = edge
            lengths.back += 1
        state.count -= 1
        lengths.work += 1
    return True


@helper
def _tell_members(sets: SetSystem, peeling: Peeling, edge: int) -> bool:
    """Update the members' slacks and drop those that fail; return whether all could be dropped."""
    lengths, state = peeling.lengths[0], peeling.edges[edge]
    loss = entry(sets, sets.margins, edge, state.told) - entry(
        sets, sets.margins, edge, state.count
    )
    state.told = state.count
    if loss == 0 or state.count == 0:
        return True
    for node in sets.pins[sets.starts[edge] : sets.starts[edge + 1]]:
        lengths.work += 1
        if peeling.inside[node]:
            member = peeling.nodes[node]
            if member.attempt != lengths.attempt:
                member.attempt, member.saved = lengths.attempt, member.slack
                peeling.touched_nodes[lengths.nodes] = node
                lengths.nodes += 1
            member.slack -= loss
            if member.slack < 0 and not _drop(sets, peeling, node):
                return False
    return True


@helper
def _undo(peeling: Peeling) -> None:
    lengths = peeling.lengths[0]
    for node in peeling.removed[: lengths.removed]:
        peeling.inside[node] = True
    for node in peeling.touched_nodes[: lengths.nodes]:
        peeling.nodes[node].slack = peeling.nodes[node].saved
    for edge in peeling.touched_edges[: lengths.edges]:
        peeling.edges[edge].count = peeling.edges[edge].told = peeling.edges[edge].saved
