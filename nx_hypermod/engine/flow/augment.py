"""Dinic's algorithm, touching only the part of the network that it needs.

SciPy's has 32-bit capacities, and always works on the whole network.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Offsets, Records
from ..jit import helper, kernel
from .network import Network
from .sets import PinWeights

UNLIMITED = 2**62
# A search for a limited flow stops widening once it has seen this many times the flow wanted,
# or has gone this many times as far as it took to find a terminal.
_AMPLE = 4

_VERTEX_RECORD = np.dtype([("phase", "i8"), ("depth", "i8"), ("arc", "i8")], align=True)
_COUNTER_RECORD = np.dtype(
    [("phase", "i8"), ("reached", "i8"), ("logged", "i8"), ("length", "i8"), ("work", "i8")],
    align=True,
)


class Flow(NamedTuple):
    """A flow into the terminals, which are the source side's known members."""

    residuals: PinWeights
    terminals: Flags  # by vertex
    vertices: Records  # arc: the first that may still lead to a terminal in this phase
    reached: Offsets  # the vertices of the last search, in order
    path: Offsets  # arcs; the first `length` are the last path, once enough is sent
    # The arcs changed since `settle`, with their earlier residuals.
    is_logged: Flags
    logged_arcs: Offsets
    logged_residuals: PinWeights
    counters: Records


def new_flow(network: Network, terminal_nodes: Flags) -> Flow:
    """No flow."""
    vertex_count, arc_count = len(network.starts) - 1, len(network.heads)
    return Flow(
        residuals=network.capacities.copy(),
        terminals=np.pad(terminal_nodes, (0, vertex_count - len(terminal_nodes))),
        vertices=np.zeros(vertex_count, _VERTEX_RECORD),
        reached=np.empty(vertex_count, np.int64),
        path=np.empty(vertex_count, np.int64),
        is_logged=np.zeros(arc_count, np.bool_),
        logged_arcs=np.empty(arc_count, np.int64),
        logged_residuals=np.empty(arc_count, np.int64),
        counters=np.zeros(1, _COUNTER_RECORD),
    )


def smallest_source_side(network: Network, sources: Flags, sinks: Offsets) -> tuple[Flags, int]:
    """The nodes on the source side of the smallest minimum cut, and its capacity."""
    flow, total = new_flow(network, sources), 0
    while sent := send(network, flow, sinks, UNLIMITED):
        total += sent
    # Reversed, the residual arcs lead from the sources to all that could still send them flow.
    back = flow._replace(
        residuals=flow.residuals[network.reverses], terminals=np.zeros_like(flow.terminals)
    )
    send(network, back, np.flatnonzero(sources), UNLIMITED)
    return (back.vertices["phase"] == back.counters[0]["phase"])[: len(sources)], total


@kernel
def send(network: Network, flow: Flow, sinks: Offsets, wanted: int) -> int:
    """One phase; return the flow sent. If none, ``reached`` is the sinks' side of a minimum cut."""
    sent = 0
    if _search(network, flow, sinks, wanted):
        for sink in sinks:
            sent += _block(network, flow, sink, wanted - sent)
    return sent


@helper
def _search(network: Network, flow: Flow, sinks: Offsets, wanted: int) -> bool:
    """Give depths to the vertices around the sinks; return whether a terminal is in reach."""
    counters = flow.counters[0]
    counters.phase += 1
    counters.reached = front = seen = 0
    for sink in sinks:
        _reach(network, flow, sink, 0)
    last = len(flow.reached)
    while front < counters.reached and front < last and seen // _AMPLE < wanted:
        if seen > 0 and wanted < UNLIMITED and _AMPLE * front < last:
            last = _AMPLE * front
        vertex = flow.reached[front]
        front += 1
        counters.work += network.starts[vertex + 1] - network.starts[vertex]
        for arc in range(network.starts[vertex], network.starts[vertex + 1]):
            if flow.residuals[arc] > 0:
                head = network.heads[arc]
                if flow.terminals[head]:
                    seen += flow.residuals[arc]
                elif flow.vertices[head].phase != counters.phase:
                    _reach(network, flow, head, flow.vertices[vertex].depth + 1)
    for vertex in flow.reached[front : counters.reached]:
        flow.vertices[vertex].depth = -1  # never explored, so not worth a visit
    return seen > 0


@helper
def _reach(network: Network, flow: Flow, vertex: int, depth: int) -> None:
    counters, state = flow.counters[0], flow.vertices[vertex]
    state.phase, state.depth, state.arc = counters.phase, depth, network.starts[vertex]
    flow.reached[counters.reached] = vertex
    counters.reached += 1


@helper
def _block(network: Network, flow: Flow, sink: int, wanted: int) -> int:
    """Augment along paths of rising depth until none is left, or enough is sent."""
    sent, length, vertex = 0, 0, sink
    while sent < wanted:
        if flow.terminals[vertex]:
            sent += _augment(network, flow, length, wanted - sent)
            flow.counters[0].length, length = length, 0
        elif _advance(network, flow, vertex):
            flow.path[length] = flow.vertices[vertex].arc
            length += 1
        elif length == 0:
            break
        else:
            flow.vertices[vertex].depth = -1  # a dead end
            length -= 1
        vertex = network.heads[flow.path[length - 1]] if length else sink
    return sent


@helper
def _advance(network: Network, flow: Flow, vertex: int) -> bool:
    """Move a vertex's arc on to the next useful one; return whether there is one."""
    state, phase = flow.vertices[vertex], flow.counters[0].phase
    while state.arc < network.starts[vertex + 1]:
        if flow.residuals[state.arc] > 0:
            head = network.heads[state.arc]
            if flow.terminals[head] or (
                flow.vertices[head].phase == phase and flow.vertices[head].depth == state.depth + 1
            ):
                return True
        state.arc += 1
    return False


@helper
def _augment(network: Network, flow: Flow, length: int, amount: int) -> int:
    for arc in flow.path[:length]:
        amount = flow.residuals[arc] if flow.residuals[arc] < amount else amount
    for arc in flow.path[:length]:
        _change(flow, arc, -amount)
        _change(flow, network.reverses[arc], amount)
    return amount


@helper
def _change(flow: Flow, arc: int, amount: int) -> None:
    if not flow.is_logged[arc]:
        place = flow.counters[0].logged
        flow.is_logged[arc], flow.logged_arcs[place] = True, arc
        flow.logged_residuals[place] = flow.residuals[arc]
        flow.counters[0].logged += 1
    flow.residuals[arc] += amount


@helper
def settle(flow: Flow, keep: bool) -> None:
    """Keep the flow sent since the last call, or take it back."""
    for place in range(flow.counters[0].logged):
        flow.is_logged[flow.logged_arcs[place]] = False
        if not keep:
            flow.residuals[flow.logged_arcs[place]] = flow.logged_residuals[place]
    flow.counters[0].logged = 0
