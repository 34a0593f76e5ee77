"""Moving the nodes of one type, each to the community that shortens the description most.

A move changes the size of every block in two rows, and the count of a few. The first part is the
same for all nodes of one size, so it is kept until the row changes.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Ids, Singles
from ..jit import WORK_PER_CALL, helper, kernel, span
from ..levels.level import compact
from .binomials import cost_of_resizing, with_filling
from .blocks import NO_BLOCK, Side, Table, find_block, is_full, new_table, shift, side_of
from .corrected import cost_of_shifting, histogram_change
from .relation import Labels, Relation

# A gain below this many nats is rounding error: the move is a tie.
_TIE = 1e-6


class Charges(NamedTuple):
    """The first two terms of the length, for c communities: ``nodes log c + community * c``.

    The degree-corrected length has ``share`` times the cost of its histogram for the second.
    """

    nodes: float
    community: float
    is_corrected: bool
    share: float
    contexts: float
    total: float


def charges_of(relation: Relation, labels: Labels, kind: int, share: float) -> Charges:
    """A share of what one type's communities cost."""
    contexts = math.prod(int(own.max()) + 1 for t, own in enumerate(labels) if t != kind)
    nodes = float(relation.sizes[kind].sum())
    community = 0.0 if relation.is_corrected else share * contexts * math.log1p(relation.total)
    return Charges(
        share * nodes,
        community,
        relation.is_corrected,
        float(share),
        float(contexts),
        relation.total,
    )


def sweep(
    relation: Relation,
    labels: Labels,
    kind: int,
    share: float,
    rng: np.random.Generator,
    candidates: int,
    spare: int,
) -> tuple[Ids, float]:
    """Visit each node of one type; return their new labels, and the nats gained.

    Communities cost this ``share`` of their true charge. Only if it is 1 are any opened, and then
    up to ``spare``. So many ``candidates`` have their exact gain computed, beside an
    empty community.
    """
    side, charges = side_of(relation, labels, kind), charges_of(relation, labels, kind, share)
    capacity = int(labels[kind].max()) + 1 + spare * (share == 1)
    table, appeals = new_table(side, labels[kind], capacity), np.empty(capacity, np.float32)
    order = rng.permutation(len(side.sizes)).astype(np.uint32)
    step = 20 * WORK_PER_CALL // (capacity * (int(side.starts[-1]) // len(order) + 1)) + 1
    batches = (order[first : first + step] for first in range(0, len(order), step))
    gain = sum(
        _visit(side, table, charges, share == 1, candidates, appeals, nodes) for nodes in batches
    )
    return compact(table.labels)[0], gain


@kernel
def _visit(
    side: Side,
    table: Table,
    charges: Charges,
    may_open: bool,
    candidates: int,
    appeals: Singles,
    nodes: Ids,
) -> float:
    total = 0.0
    for node in nodes:
        home = table.labels[node]
        target, gain = best_move(side, table, charges, may_open, candidates, appeals, node)
        if target != home:
            shift(side, table, node, home, -1.0)
            shift(side, table, node, target, 1.0)
            table.labels[node] = target
            total += gain
    return total


@helper
def best_move(
    side: Side,
    table: Table,
    charges: Charges,
    may_open: bool,
    candidates: int,
    appeals: Singles,
    node: int,
) -> tuple[int, float]:
    """The best of a node's candidates, and the exact gain of moving there."""
    home: int = table.labels[node]
    count: int = table.filled[1]
    _rank(side, table, charges, appeals, node)
    if charges.is_corrected:
        cost, emptied = cost_of_shifting(side, table, node, home, -1.0)
        saving = -cost
    else:
        saving, emptied = _saving_of_leaving(side, table, node), 0
    left = count
    if table.communities[home].size == side.sizes[node]:
        saving += _charge_for_one_more(charges, max(count - 1, 1))
        left = count - 1
    best, best_gain = home, _TIE
    for place in range(_shortlist(appeals, min(candidates, count - 1), table.shortlist)):
        candidate = table.shortlist[place]
        gain = saving - _cost(side, table, charges, node, candidate, (count, left, emptied))
        if gain > best_gain:
            best, best_gain = candidate, gain
    gain = saving - _charge_for_one_more(charges, count)
    if may_open and left == count < len(appeals) and gain > best_gain:
        vacant = _vacancy(table)
        gain -= _cost(side, table, charges, node, vacant, (count, count + 1, emptied))
        if gain > best_gain:
            best, best_gain = vacant, gain
    return best, best_gain if best != home else 0.0


@helper
def _cost(
    side: Side,
    table: Table,
    charges: Charges,
    node: int,
    community: int,
    change: tuple[int, int, int],
) -> float:
    """Of joining. ``change``: the communities before and after, and the blocks gained so far."""
    if not charges.is_corrected:
        return _cost_of_joining(side, table, node, community)
    count, new_count, emptied = change
    cost, opened = cost_of_shifting(side, table, node, community, 1.0)
    return cost + charges.share * histogram_change(
        charges.contexts, charges.total, table, count, new_count, emptied + opened
    )


@helper
def _charge_for_one_more(charges: Charges, count: int) -> float:
    return charges.nodes * math.log1p(1 / count) + charges.community


@helper
def _rank(side: Side, table: Table, charges: Charges, appeals: Singles, node: int) -> None:
    """Set ``appeals`` to the Poisson log-likelihood of a node's tuples in each other community.

    Corrected, a node of degree d pays ``d log(e + 1 + d / 2)`` to join a community of degree e.
    That is ``d log(e + 1) + d log(1 + x)``, and ``x (6 + x) / (6 + 4 x)`` is near the last log.
    """
    communities, total = range(np.uint64(len(appeals))), 0.0
    for community in communities:
        appeals[community] = 0.0
    for i in span(side.starts, node):
        context, count = side.contexts[i], np.float32(side.counts[i])
        start, total = np.uint64(table.column_starts[context]), total + side.counts[i]
        if is_full(table, context):
            for community in communities:
                appeals[community] += count * table.appeals[start + community]
        else:
            for place in range(start, np.uint64(table.column_ends[context])):
                appeals[table.blocks[place].community] += count * table.appeals[place]
    # Above 0, so that an empty community's appeal is minus infinity.
    degree, size = np.float32(max(total, 1e-9)), np.float32(side.sizes[node])
    if charges.is_corrected:
        for community in communities:
            x = degree * table.rates[community]
            excess = x * (np.float32(6) + x) / (np.float32(6) + np.float32(4) * x)
            appeals[community] += degree * (table.log_odds[community] - excess)
    else:
        for community in communities:
            appeals[community] += degree * table.log_odds[community] - size * table.rates[community]
    appeals[table.labels[node]] = -np.inf


@helper
def _shortlist(appeals: Singles, most: int, best: Ids) -> int:
    """Put so many of the most appealing communities into ``best``, in order; return how many."""
    count, least = 0, np.float32(-np.inf if most else np.inf)
    for community in range(np.uint64(len(appeals))):
        if appeals[community] > least:
            count = min(count + 1, most)
            place = count - 1
            while place > 0 and appeals[best[place - 1]] < appeals[community]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = community
            if count == most:
                least = appeals[best[count - 1]]
    return count


@helper
def _vacancy(table: Table) -> int:
    """An empty community. There must be one."""
    community = len(table.communities) - 1
    while table.communities[community].size > 0:
        community -= 1
    return community


@helper
def _saving_of_leaving(side: Side, table: Table, node: int) -> float:
    """What the blocks of a node's community cost less without it.

    A block that shrinks below its count must hold tuples of the node. It counts 0 in between.
    """
    home, size = table.labels[node], side.sizes[node]
    row = table.communities[home]
    if row.shrunk_by != size:
        row.shrunk_by, row.shrinking = size, _cost_of_new_size(side, table, home, row.size - size)
    saving, ratio = -row.shrinking, 1.0
    for i in span(side.starts, node):
        left = table.blocks[find_block(table, home, side.contexts[i])].count - side.counts[i]
        cells = (row.size - size) * side.cells[side.contexts[i]]
        saving, ratio = with_filling(saving, ratio, cells, left, side.counts[i])
    return saving + math.log(ratio)


@helper
def _cost_of_joining(side: Side, table: Table, node: int, community: int) -> float:
    """What the blocks of another community cost more with a node."""
    row, size = table.communities[community], side.sizes[node]
    if row.grown_by != size:
        row.grown_by, row.growing = size, _cost_of_new_size(side, table, community, row.size + size)
    cost, ratio = row.growing, 1.0
    for i in span(side.starts, node):
        filled = table.blocks[find_block(table, community, side.contexts[i])].count
        cells = (row.size + size) * side.cells[side.contexts[i]]
        cost, ratio = with_filling(cost, ratio, cells, filled, side.counts[i])
    return cost + math.log(ratio)


@helper
def _cost_of_new_size(side: Side, table: Table, community: int, new_size: float) -> float:
    row = table.communities[community]
    log_ratio, cost, place = math.log1p((new_size - row.size) / row.size), 0.0, row.first
    while place != NO_BLOCK:
        block = table.blocks[place]
        cells = side.cells[block.context]
        cost += cost_of_resizing(row.size * cells, new_size * cells, block.count, log_ratio)
        place = block.next
    return cost
