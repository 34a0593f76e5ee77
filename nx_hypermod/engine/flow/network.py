"""The flow network whose cuts cost what the hypergraph's do.

An edge with c of its d members on the source side is modelled by gadgets, each of which costs
``min(near * c, cap, far * (d - c))``. Flow is sent backwards, from the sink, so that a search
stays near it: member -> entrance has capacity ``far``, entrance -> exit ``cap``, and exit ->
member ``near``.

A cost that is concave but not of that form, as a clique's ``c (d - c)`` is, would need d / 2
gadgets. It gets the chords between a few counts instead. Those never cost too much, so a flow is
always a true lower bound, and a cut whose counts are all among the few is a true minimum.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Ids, Offsets
from ..jit import helper, kernel
from .sets import PinWeights, SetSystem


class Gadgets(NamedTuple):
    """One entry for each gadget."""

    edges: Offsets
    near: PinWeights
    cap: PinWeights
    far: PinWeights


class Network(NamedTuple):
    """Arcs by tail. The nodes come first, then each gadget's entrance and exit."""

    starts: Offsets
    heads: Ids
    reverses: Offsets
    capacities: PinWeights


def first_corners(sets: SetSystem) -> Flags:
    """The counts at which chords meet, laid out as a table: the powers of two, and d // 2."""
    sizes = np.diff(sets.starts)[sets.pin_edges]
    counts = np.arange(len(sets.pins)) - sets.starts[sets.pin_edges] + 1
    return (counts == sizes // 2) | ((counts < sizes // 2) & (counts & (counts - 1) == 0))


def chord_gadgets(sets: SetSystem, corners: Flags) -> Gadgets:
    """Gadgets for a symmetric cost: at each corner b, the fall in slope times min(c, d - c, b)."""
    cells = np.flatnonzero(corners)
    edges = sets.pin_edges[cells].astype(np.int64)
    counts, costs = cells - sets.starts[edges] + 1, sets.costs[cells]
    follows = counts > 1  # every edge has a corner at 1
    slopes = (costs - follows * np.roll(costs, 1)) // (counts - follows * np.roll(counts, 1))
    falls = slopes - np.roll(slopes * follows, -1)
    return Gadgets(edges, falls, falls * counts, falls)


def build_network(sets: SetSystem, gadgets: Gadgets) -> Network:
    """The network of some gadgets."""
    sizes = np.diff(sets.starts)[gadgets.edges]
    node_arcs = sets.sums_by_node(2 * np.bincount(gadgets.edges, minlength=len(sets.starts) - 1))
    starts = np.concatenate([[0], node_arcs, np.repeat(sizes + 1, 2)]).cumsum()
    network = Network(
        starts=starts,
        heads=np.empty(starts[-1], np.uint32),
        reverses=np.empty(starts[-1], np.int64),
        capacities=np.empty(starts[-1], np.int64),
    )
    _fill(sets, gadgets, network, starts.copy())
    return network


@kernel
def _fill(sets: SetSystem, gadgets: Gadgets, network: Network, cursors: Offsets) -> None:
    for gadget in range(len(gadgets.edges)):
        edge, entrance = gadgets.edges[gadget], len(sets.node_starts) - 1 + 2 * gadget
        _add_arc(network, cursors, entrance, entrance + 1, gadgets.cap[gadget])
        for pin in range(sets.starts[edge], sets.starts[edge + 1]):
            member = sets.pins[pin]
            _add_arc(network, cursors, member, entrance, gadgets.far[gadget])
            _add_arc(network, cursors, entrance + 1, member, gadgets.near[gadget])


@helper
def _add_arc(network: Network, cursors: Offsets, tail: int, head: int, capacity: int) -> None:
    arc, reverse = cursors[tail], cursors[head]
    network.heads[arc], network.reverses[arc], network.capacities[arc] = head, reverse, capacity
    network.heads[reverse], network.reverses[reverse], network.capacities[reverse] = tail, arc, 0
    cursors[tail] += 1
    cursors[head] += 1
