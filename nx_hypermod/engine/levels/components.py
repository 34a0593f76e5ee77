"""Splitting communities into their connected parts."""

import numpy as np

from ..arrays import Floats, Ids
from ..jit import LOOKAHEAD, ahead, edge_batches, helper, kernel, prefetch, span
from .level import Level, compact
from .quartets import only


def connected_parts(level: Level, credit: Floats, labels: Ids) -> Ids:
    """Split each community into the components of the edges that earn it credit.

    No credit is lost, so the score cannot fall unless splitting raises the tax.
    """
    parents = np.arange(len(labels), dtype=np.uint32)
    members, last_pins = np.zeros_like(parents), np.empty_like(parents)
    for first, last in edge_batches(level.starts):
        _join_credited(level, credit, labels, first, last, members, last_pins, parents)
    _flatten(parents)
    return compact(parents)[0]


@kernel
def _join_credited(
    level: Level,
    credit: Floats,
    labels: Ids,
    first: int,
    last: int,
    members: Ids,
    last_pins: Ids,
    parents: Ids,
) -> None:
    for edge in range(np.uint64(first), np.uint64(last)):
        for pin in span(level.starts, edge):
            node, coming = level.pins[pin], ahead(level.pins, pin, 2 * LOOKAHEAD)
            prefetch(labels, coming)
            prefetch(parents, coming)
            members[labels[node]] += level.counts[pin]
            last_pins[labels[node]] = pin  # each community's last
        for pin in span(level.starts, edge):
            node = level.pins[pin]
            last_pin, count = last_pins[labels[node]], members[labels[node]]
            is_new = parents[node] != parents[level.pins[last_pin]]
            if is_new & (level.has_shares or credit[level.rows[edge] + count] != 0):
                _join(parents, node, level.pins[last_pin])
            members[labels[node]] = only(pin != last_pin, count)


@helper
def _join(parents: Ids, first: int, second: int) -> None:
    """Union by lowest root, so that a parent never comes after its child."""
    first, second = _root(parents, first), _root(parents, second)
    if first < second:
        parents[second] = first
    else:
        parents[first] = second


@helper
def _root(parents: Ids, node: int) -> int:
    while parents[node] != node:
        parents[node] = parents[parents[node]]
        node = parents[node]
    return node


@kernel
def _flatten(parents: Ids) -> None:
    for node in range(len(parents)):
        parents[node] = parents[parents[node]]
