"""The general symmetric Louvain: node moves under ``Q / W = sum_e w_e credit(split) - tax``.

A contracted level keeps each edge's counts, so moving one of its nodes is the paper's move of a
whole set.
"""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ids, Offsets
from ...jit import WORK_PER_CALL, helper, kernel
from ...levels.level import Level, compact
from ...louvain.objective import Prior
from .splits import Lookup, SplitTable, find_split
from .tax import Tax, new_tax, taxes_with_node

# A gain below this share of the terms behind it is rounding error: the move is a tie.
_TIE = 1e-11


class Symmetric(NamedTuple):
    """An objective over partitions into at most ``capacity`` groups."""

    table: SplitTable
    credit: Floats  # by split: the log of its multiple of chance; 0 for the empty split
    rates: Floats  # as in Tax
    prior: Prior
    capacity: int
    open: bool  # a node tries every group, and not only those that it shares an edge with
    spread: float  # the range of an edge's credit, on average: the scale of a tolerance


class State(NamedTuple):
    """A partition of one level under search."""

    lookup: Lookup
    credit: Floats
    prior: Prior
    open: bool
    node_starts: Offsets
    node_edges: Ids
    labels: Ids
    volumes: Floats  # by group, as are the rest
    sizes: Ids
    members: Ids  # scratch; all zero between uses
    pulls: Floats
    worths: Floats  # the objective with the node in hand put there, or -inf if it may not go


def new_state(level: Level, objective: Symmetric, labels: Ids) -> State:
    """The state for a copy of gapless ``labels``, on a contracted level."""
    capacity = objective.capacity
    edges = np.repeat(np.arange(len(level.rows), dtype=np.uint32), np.diff(level.starts))
    degrees = np.bincount(level.pins, minlength=len(labels))
    return State(
        lookup=objective.table.lookup,
        credit=objective.credit,
        prior=objective.prior,
        open=objective.open,
        node_starts=np.concatenate([[0], degrees.cumsum()]),
        node_edges=edges[level.pins.argsort(kind="stable")],
        labels=labels.copy(),
        volumes=np.bincount(labels, level.volumes, capacity).astype(np.float64),
        sizes=np.bincount(labels, minlength=capacity).astype(np.uint32),
        members=np.zeros(capacity, np.uint32),
        pulls=np.empty(capacity),
        worths=np.empty(capacity),
    )


def move_sets(
    level: Level,
    objective: Symmetric,
    labels: Ids,
    rng: np.random.Generator,
    tolerance: float,
    max_sweeps: int,
) -> tuple[Ids, float]:
    """Move nodes until a sweep gains no more than ``tolerance``; return the labels and the gain."""
    state = new_state(level, objective, compact(labels)[0])
    tax = new_tax(objective.table, objective.rates, objective.capacity)
    order = rng.permutation(len(labels)).astype(np.uint32)
    visit_cost = objective.capacity * len(tax.ways) + len(level.pins) // len(labels)
    step, total = 10 * WORK_PER_CALL // visit_cost + 1, 0.0
    for _ in range(max_sweeps):
        gain = sum(
            _visit(level, state, tax, order[i : i + step]) for i in range(0, len(order), step)
        )
        total += gain
        if gain <= tolerance:
            break
    return compact(state.labels)[0], total


@kernel
def _visit(level: Level, state: State, tax: Tax, nodes: Ids) -> float:
    gain = 0.0
    for node in nodes:
        home = best = state.labels[node]
        take_out(level, state, node)
        weigh_groups(level, state, tax, node)
        needed = state.worths[home] + _TIE * (1 + abs(state.worths[home]))
        for group in range(len(state.worths)):
            if state.worths[group] > needed:
                best, needed = np.uint32(group), state.worths[group]
        gain += state.worths[best] - state.worths[home]
        put_in(level, state, node, best)
    return gain


@helper
def take_out(level: Level, state: State, node: int) -> None:
    """Leave a node in no group. Its label still names its home."""
    home = state.labels[node]
    state.sizes[home] -= 1
    left = state.volumes[home] - level.volumes[node]
    state.volumes[home] = max(left, 1e-300) if state.sizes[home] > 0 else 0.0


@helper
def put_in(level: Level, state: State, node: int, group: int) -> None:
    """Put a node that was taken out into a group."""
    state.labels[node] = group
    state.sizes[group] += 1
    state.volumes[group] += level.volumes[node]


@helper
def weigh_groups(level: Level, state: State, tax: Tax, node: int) -> None:
    """Fill ``worths`` for a node that was taken out, up to a constant."""
    home, volume = state.labels[node], level.volumes[node]
    group_count, vacant = 0, home
    for group in range(len(state.sizes)):
        group_count += state.sizes[group] > 0
        if state.sizes[group] == 0 and state.sizes[vacant] > 0:
            vacant = np.uint32(group)
        state.pulls[group] = 0.0
        state.worths[group] = 0.0 if state.open and state.sizes[group] > 0 else -np.inf
    state.worths[home] = state.worths[vacant] = 0.0
    for edge in state.node_edges[state.node_starts[node] : state.node_starts[node + 1]]:
        _add_pulls(level, state, node, edge)
    for group in range(len(state.sizes)):
        if state.worths[group] == 0:
            cost = _prior_cost(state.prior, state.volumes[group], volume, group_count)
            state.worths[group] = state.pulls[group] - cost
    taxes_with_node(tax, state.volumes, volume, state.worths)


@helper
def _add_pulls(level: Level, state: State, node: int, edge: int) -> None:
    """Credit each group that an edge meets with what the edge earns beyond the node being alone."""
    codes, members = state.lookup.codes, state.members
    start, end = level.starts[edge], level.starts[edge + 1]
    own_count, key = np.uint32(0), 0
    for pin in range(start, end):
        if level.pins[pin] == node:
            own_count = level.counts[pin]
        else:
            group = state.labels[level.pins[pin]]
            key += codes[members[group] + level.counts[pin]] - codes[members[group]]
            members[group] += level.counts[pin]
    # This split is missing only if the edge meets every group, and then its credit cancels.
    alone = state.credit[find_split(state.lookup, key + codes[own_count])]
    for pin in range(start, end):
        group = state.labels[level.pins[pin]]
        if members[group] > 0:
            joined = key - codes[members[group]] + codes[members[group] + own_count]
            credit = state.credit[find_split(state.lookup, joined)]
            state.pulls[group] += level.weights[edge] * (credit - alone)
            state.worths[group], members[group] = 0.0, 0


@helper
def _prior_cost(prior: Prior, volume: float, extra: float, group_count: int) -> float:
    """What the prior gains in cost when a group, perhaps empty, takes extra volume."""
    cost = prior.on_sizes * (volume + extra) * math.log1p(prior.typical_share / (volume + extra))
    if volume == 0:
        return cost + prior.on_count * math.log1p(1 / max(group_count, 1))
    return cost - prior.on_sizes * volume * math.log1p(prior.typical_share / volume)
