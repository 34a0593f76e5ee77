"""How dense each node's surroundings are, and what it costs to shed nodes in some order."""

import numpy as np

from ..arrays import Floats, Ids
from ..jit import edge_batches, kernel, span
from .level import Level


def shared_weights(level: Level, appeals: Floats) -> Floats:
    """What each node gets, if every edge shares out its weight in proportion to their appeals."""
    loads = np.zeros(len(appeals))
    for first, last in edge_batches(level.starts):
        _share_out(level, appeals, first, last, loads)
    return loads


def shedding_losses(level: Level, credit: Floats, ranks: Ids) -> Floats:
    """By rank, the credit of the whole edges that each node takes with it as it leaves."""
    losses = np.zeros(len(ranks))
    for first, last in edge_batches(level.starts):
        _add_losses(level, credit, ranks, first, last, losses)
    return losses


@kernel
def _share_out(level: Level, appeals: Floats, first: int, last: int, loads: Floats) -> None:
    for edge in range(np.uint64(first), np.uint64(last)):
        total = 0.0
        for pin in span(level.starts, edge):
            total += level.counts[pin] * appeals[level.pins[pin]]
        unit = level.weights[edge] / total
        for pin in span(level.starts, edge):
            loads[level.pins[pin]] += unit * level.counts[pin] * appeals[level.pins[pin]]


@kernel
def _add_losses(
    level: Level, credit: Floats, ranks: Ids, first: int, last: int, losses: Floats
) -> None:
    """An edge is lost with the first of its nodes to go."""
    for edge in range(np.uint64(first), np.uint64(last)):
        earliest, whole = np.uint32(len(ranks) - 1), np.uint64(level.rows[edge])
        for pin in span(level.starts, edge):
            earliest = min(earliest, ranks[level.pins[pin]])
            whole += level.counts[pin]
        losses[earliest] += level.weights[edge] * credit[whole]
