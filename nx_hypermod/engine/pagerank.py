"""Personalised PageRank on the projection, by pushes along hyperedges (Andersen, Chung and Lang).

A node keeps some of the mass that reaches it, and hands the rest to its edges. An edge holds what
it is given until that is worth sharing among its members, so a vast one is seldom opened.
"""

from typing import Any, NamedTuple

import numpy as np

from .arrays import Floats, Ids, Offsets, Records
from .jit import WORK_PER_CALL, helper, kernel, span

# The least density that is pushed falls by this factor each round, to this share of the first.
_FALL, _FAINTEST = 0.5, 1e-13

_NODE_RECORD = np.dtype([("kept", "f8"), ("waiting", "f8"), ("is_seen", "?")], align=True)
_COUNTS_RECORD = np.dtype([("nodes", "i8"), ("edges", "i8"), ("work", "i8")], align=True)
_EDGE_RECORD = np.dtype([("waiting", "f8"), ("total", "f8"), ("is_seen", "?")], align=True)


class IncidenceMatrix(NamedTuple):
    """An edge links two of its members by its factor times their two pin weights."""

    starts: Offsets
    pins: Ids
    pin_weights: Floats
    factors: Floats
    node_starts: Offsets
    node_edges: Ids
    node_pin_weights: Floats  # beside `node_edges`
    degrees: Floats  # from links to other nodes
    has_shares: bool  # or else the pin weights are whole counts


class Walk(NamedTuple):
    """How a diffusion spreads, and when it ends."""

    going_on: float  # the chance of another step
    reach: int  # it ends when so many nodes have some mass
    work: int  # or after about so much work
    largest: int  # a larger edge is opened only if there is no other


class Scratch(NamedTuple):
    """The state of one diffusion. It is as long as the hypergraph, so it is used again."""

    nodes: Records
    edges: Records  # waiting: the density handed to it, times the giver's pin weight
    seen_nodes: Ids
    seen_edges: Ids
    counts: Records


def new_scratch(matrix: IncidenceMatrix) -> Scratch:
    """A clean one."""
    node_count, edges = len(matrix.degrees), np.zeros(len(matrix.factors), _EDGE_RECORD)
    edges["total"] = np.add.reduceat(matrix.pin_weights, matrix.starts[:-1])
    seen = np.empty(node_count, np.uint32), np.empty(len(edges), np.uint32)
    return Scratch(np.zeros(node_count, _NODE_RECORD), edges, *seen, np.zeros(1, _COUNTS_RECORD))


def densities(
    matrix: IncidenceMatrix, scratch: Scratch, sources: Offsets, walk: Walk
) -> tuple[Offsets, Floats]:
    """The nodes that were reached, sources first, and each one's mass for its degree.

    Every source has a degree.
    """
    nodes, counts = scratch.nodes, scratch.counts[0]
    nodes["waiting"][sources], nodes["is_seen"][sources] = 1.0, True
    scratch.seen_nodes[: len(sources)] = sources
    counts["nodes"], counts["edges"], counts["work"] = len(sources), 0, 0
    first = float(1 / matrix.degrees[sources].max())
    reach, faintest = walk.reach, _FAINTEST * first
    for largest in (walk.largest, len(matrix.pins)):
        least, allowed = first, counts["work"] + walk.work
        while least > faintest and counts["nodes"] < reach and counts["work"] < allowed:
            pause = min(allowed, counts["work"] + WORK_PER_CALL)
            own = Walk(walk.going_on, reach, int(pause), largest)
            least = _rounds(matrix, scratch, least, faintest, own)
        if counts["nodes"] > len(sources):
            break
    seen, edges = (
        scratch.seen_nodes[: counts["nodes"]].astype(np.int64),
        scratch.seen_edges[: counts["edges"]],
    )
    mass = nodes["kept"][seen] + np.maximum(nodes["waiting"][seen], 0)
    nodes[seen], scratch.edges["waiting"][edges], scratch.edges["is_seen"][edges] = 0, 0.0, False
    return seen, mass / matrix.degrees[seen]


@kernel
def _rounds(
    matrix: IncidenceMatrix, scratch: Scratch, least: float, faintest: float, walk: Walk
) -> float:
    """Push at ever lower densities, for at least one round; return the next density."""
    counts = scratch.counts[0]
    while True:
        for node in scratch.seen_nodes[: counts.nodes]:
            if scratch.nodes[node].waiting >= least * matrix.degrees[node]:
                _push_node(matrix, scratch, node, walk.going_on)
        for edge in scratch.seen_edges[: counts.edges]:
            state, size = scratch.edges[edge], matrix.starts[edge + 1] - matrix.starts[edge]
            if state.waiting >= least * _FALL * state.total and size <= walk.largest:
                _push_edge(matrix, scratch, edge)
        counts.work += counts.nodes + counts.edges
        least *= _FALL
        if least <= faintest or counts.nodes >= walk.reach or counts.work >= walk.work:
            return least


@helper
def _push_node(matrix: IncidenceMatrix, scratch: Scratch, node: Any, going_on: float) -> None:
    """An edge shares with all its members, so the node owes now what it will get back."""
    state, counts = scratch.nodes[node], scratch.counts[0]
    density = going_on * state.waiting / matrix.degrees[node]
    state.kept += state.waiting
    state.waiting = 0.0
    for place in span(matrix.node_starts, node):
        edge, pin_weight = matrix.node_edges[place], matrix.node_pin_weights[place]
        if not scratch.edges[edge].is_seen:
            scratch.edges[edge].is_seen, scratch.seen_edges[counts.edges] = True, edge
            counts.edges += 1
        scratch.edges[edge].waiting += density * pin_weight
        state.waiting -= matrix.factors[edge] * pin_weight * pin_weight * density
        counts.work += 1


@helper
def _push_edge(matrix: IncidenceMatrix, scratch: Scratch, edge: Any) -> None:
    counts, shared = scratch.counts[0], scratch.edges[edge].waiting * matrix.factors[edge]
    scratch.edges[edge].waiting = 0.0
    for pin in span(matrix.starts, edge):
        state = scratch.nodes[matrix.pins[pin]]
        if not state.is_seen:
            state.is_seen, scratch.seen_nodes[counts.nodes] = True, matrix.pins[pin]
            counts.nodes += 1
        state.waiting += shared * matrix.pin_weights[pin]
        counts.work += 1
