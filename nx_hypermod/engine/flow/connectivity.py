"""Bounds on each node's connectivity: the cost of the cheapest cut between it and the sources.

A cut that costs less than k keeps with the sources every node whose connectivity is k or more.
So to show that another node reaches k, it is enough to bring it k from any of those. They soon
lie all around, and most nodes need a short local search or none.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Offsets
from ..jit import WORK_PER_CALL, helper, kernel
from .augment import Flow, new_flow, send, settle, smallest_source_side
from .network import Gadgets, Network, build_network, chord_gadgets, first_corners
from .sets import PinWeights, SetSystem, entry, size_of

_LONG_PATH = 30  # arcs; three cross an edge


class Bounds(NamedTuple):
    """By node."""

    lower: PinWeights
    upper: PinWeights
    cuts: Offsets  # names the cut that gave the upper bound


class _Check(NamedTuple):
    """A check that some nodes all reach one connectivity."""

    level: int
    pending: Flags
    batch: Offsets  # scratch: the nodes to take next
    terminal_counts: Offsets  # by edge
    beyond_counts: Offsets  # by edge; scratch, all zero between uses
    corners: Flags  # as in `chord_gadgets`; the check adds those that it lacked
    cut_count: Offsets  # one number


class Connectivity:
    """The network around some sources, and what is known of it so far."""

    def __init__(self, sets: SetSystem, gadgets: Gadgets | None, sources: Flags) -> None:
        """Without ``gadgets``, the costs are symmetric and are modelled by chords."""
        self._sets, self._sources, self._exact = sets, sources, gadgets is not None
        self._corners = first_corners(sets)
        self._network = build_network(sets, gadgets or chord_gadgets(sets, self._corners))
        self._cut_count = np.array([sets.node_count + 1])
        # The first cuts known: around each node alone, and (cut 0) around the sources.
        alone = sets.sums_by_node(sets.entries(sets.costs, np.diff(sets.starts) - 1))
        most = sets.cut_cost(sources)
        self.bounds = Bounds(
            lower=np.where(sources, most, 0),
            upper=np.minimum(alone, most),
            cuts=np.where(alone < most, np.arange(sets.node_count) + 1, 0),
        )

    def minimum_cut(self, sinks: Offsets) -> tuple[Flags, int]:
        """The source side of the smallest minimum cut, and its cost."""
        while True:
            side, cost = smallest_source_side(self._network, self._sources, sinks)
            if cost == self._sets.cut_cost(side):
                return side, cost
            counts = self._sets.counts_inside(side)
            counts = np.minimum(counts, np.diff(self._sets.starts) - counts)
            self._corners[(self._sets.starts[:-1] + counts - 1)[counts > 0]] = True
            self._rebuild()

    def all_reach(self, level: int, order: Offsets) -> bool:
        """Whether these nodes all reach a level. If not, some upper bounds have been lowered."""
        bounds = self.bounds
        while (bounds.upper[order] >= level).all():
            terminals = bounds.lower >= level
            unknown = order[~terminals[order]]
            if len(unknown) == 0:
                return True
            check = self._new_check(level, terminals, unknown)
            flow = new_flow(self._network, terminals)
            while len(unknown):
                done = _check_each(self._sets, self._network, flow, bounds, check, unknown)
                unknown = unknown[done:]
            if not self._exact and (check.corners != self._corners).any():
                self._corners = check.corners
                self._rebuild()
        return False

    def _new_check(self, level: int, terminals: Flags, unknown: Offsets) -> _Check:
        counts, pending = self._sets.counts_inside(terminals), np.zeros_like(terminals)
        pending[unknown] = True
        return _Check(
            level=int(level),
            pending=pending,
            batch=np.empty(len(pending), np.int64),
            terminal_counts=counts,
            beyond_counts=np.zeros_like(counts),
            corners=self._corners.copy(),
            cut_count=self._cut_count,
        )

    def _rebuild(self) -> None:
        self._network = build_network(self._sets, chord_gadgets(self._sets, self._corners))


@kernel
def _check_each(
    sets: SetSystem, network: Network, flow: Flow, bounds: Bounds, check: _Check, order: Offsets
) -> int:
    """Do one call's work; return how many nodes were dealt with."""
    done, flow.counters[0].work = 0, 0
    while done < len(order) and flow.counters[0].work < WORK_PER_CALL:
        check.batch[0], flow.counters[0].length = order[done], 0
        done += 1
        place, end = 0, 1
        while place < end:
            _check_one(sets, network, flow, bounds, check, check.batch[place : place + 1])
            if place == 0 and flow.counters[0].length > _LONG_PATH:
                end = _batch_the_path(network, flow, check)
            place += 1
    return done


@helper
def _check_one(
    sets: SetSystem, network: Network, flow: Flow, bounds: Bounds, check: _Check, sink: Offsets
) -> None:
    node = sink[0]
    if not check.pending[node]:
        return
    if _direct_supply(sets, check, node) >= check.level or _can_send(network, flow, sink, check):
        bounds.lower[node], flow.terminals[node], check.pending[node] = check.level, True, False
        for edge in sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]:
            check.terminal_counts[edge] += 1
    else:
        flow.counters[0].length = 0
        _record_cut(sets, flow.reached[: flow.counters[0].reached], bounds, check)


@helper
def _batch_the_path(network: Network, flow: Flow, check: _Check) -> int:
    """Take the nodes on the last path next: each can reroute it, instead of going all the way."""
    end = 1
    for arc in flow.path[: flow.counters[0].length]:
        if network.heads[arc] < len(check.pending):
            check.batch[end] = network.heads[arc]
            end += 1
    return end


@helper
def _direct_supply(sets: SetSystem, check: _Check, node: int) -> int:
    """The least that cutting the node's own edges costs. Concave costs are least at an end."""
    total = 0
    for edge in sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]:
        tight = entry(sets, sets.costs, edge, check.terminal_counts[edge])
        loose = entry(sets, sets.costs, edge, size_of(sets, edge) - 1)
        total += tight if tight < loose else loose
    return total


@helper
def _can_send(network: Network, flow: Flow, sink: Offsets, check: _Check) -> bool:
    wanted, sent = check.level, 1
    while wanted > 0 and sent > 0:
        sent = send(network, flow, sink, wanted)
        wanted -= sent
    # The flow of a new terminal runs between terminals, so it may stay.
    settle(flow, wanted == 0)
    return wanted == 0


@helper
def _record_cut(sets: SetSystem, beyond: Offsets, bounds: Bounds, check: _Check) -> None:
    """Bound every node beyond a cut by its cost."""
    cost = _cost_of_cut(sets, beyond, check)
    for node in beyond:
        if node < len(bounds.upper):
            check.pending[node] = False
            if cost < bounds.upper[node]:
                bounds.upper[node], bounds.cuts[node] = cost, check.cut_count[0]
    check.cut_count[0] += 1


@helper
def _cost_of_cut(sets: SetSystem, beyond: Offsets, check: _Check) -> int:
    """The true cost. If chords made the cut look cheaper than the level, ask for its corners."""
    counts, cost = check.beyond_counts, 0
    for node in beyond:
        if node < len(check.pending):
            for edge in sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]:
                inside = size_of(sets, edge) - counts[edge]
                cost += entry(sets, sets.costs, edge, inside - 1) - entry(
                    sets, sets.costs, edge, inside
                )
                counts[edge] += 1
    for node in beyond:
        if node < len(check.pending):
            for edge in sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]:
                inside = size_of(sets, edge) - counts[edge]
                corner = inside if inside < counts[edge] else counts[edge]
                if cost >= check.level and corner > 0:
                    check.corners[sets.starts[edge] + corner - 1] = True
                counts[edge] = 0
    return cost
