"""The filled blocks, as seen while the nodes of one type move and the other types stand still.

A context is one community of each other type, so a block is a community and a context. Only filled
blocks are stored. Each lies in its context's column, and is linked into its community's row.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import edge_batches, helper, kernel
from ..numbering.rows import distinct_rows
from .relation import Labels, Relation, cells_of

# The block that ends every row. It is never filled.
NO_BLOCK = 0
# What a block is taken to hold beyond its count, when candidates are ranked.
_PSEUDO_COUNT = 0.5

_BLOCK_RECORD = np.dtype(
    [("count", "f8"), ("appeal", "f8")]
    + [(name, "u4") for name in ("community", "context", "previous", "next")],
    align=True,
)
_COMMUNITY_RECORD = np.dtype(
    [(name, "f8") for name in ("size", "degree", "log_odds")]
    # The cost of the row's blocks changing size by `grown_by` or `shrunk_by`, which are 0 if stale.
    + [(name, "f8") for name in ("grown_by", "growing", "shrunk_by", "shrinking")]
    + [("first", "u4")],
    align=True,
)


class Side(NamedTuple):
    """Node v has ``counts[i]`` tuples in ``contexts[i]``, for i in ``starts[v]:starts[v + 1]``."""

    starts: Offsets
    contexts: Ids
    counts: Floats
    sizes: Floats  # by node
    cells: Floats  # by context: the product of its communities' sizes


class Table(NamedTuple):
    """Context j's blocks are ``blocks[column_starts[j]:column_ends[j]]``; some may be vacant."""

    labels: Ids
    communities: Records
    blocks: Records
    column_starts: Offsets
    column_ends: Offsets
    filled: Offsets  # one number: how many blocks are


def side_of(relation: Relation, labels: Labels, kind: int) -> Side:
    """The nodes of one type, against the communities of the others."""
    others = [t for t in range(len(labels)) if t != kind]
    contexts, distinct = distinct_rows([labels[t][relation.members[t]] for t in others])
    sizes = relation.community_sizes(labels)
    starts, order = relation.by_node[kind]
    side = Side(
        starts=np.zeros_like(starts),
        contexts=np.empty_like(contexts),
        counts=np.empty(len(contexts)),
        sizes=relation.sizes[kind],
        cells=cells_of(distinct, [sizes[t] for t in others]),
    )
    places = np.full(len(side.cells), -1)
    for first, last in edge_batches(starts):
        _gather(starts, order, contexts, relation.counts, first, last, side, places)
    return side


def new_table(side: Side, labels: Ids, capacity: int) -> Table:
    """The blocks under a copy of ``labels``, with room for ``capacity`` communities."""
    room = np.minimum(np.bincount(side.contexts[: side.starts[-1]]), capacity)
    ends = room.cumsum() + 1
    table = Table(
        labels=labels.copy(),
        communities=np.zeros(capacity, _COMMUNITY_RECORD),
        blocks=np.zeros(ends[-1], _BLOCK_RECORD),
        column_starts=ends - room,
        column_ends=ends - room,
        filled=np.zeros(1, np.int64),
    )
    for first, last in edge_batches(side.starts):
        _fill(side, table, first, last)
    return table


@kernel
def _gather(
    starts: Offsets,
    order: Ids,
    contexts: Ids,
    counts: Floats,
    first: int,
    last: int,
    side: Side,
    places: Offsets,
) -> None:
    for node in range(first, last):
        end = side.starts[node]
        for row in order[starts[node] : starts[node + 1]]:
            context = contexts[row]
            if places[context] < side.starts[node]:
                places[context], side.contexts[end], side.counts[end] = end, context, 0.0
                end += 1
            side.counts[places[context]] += counts[row]
        side.starts[node + 1] = end


@kernel
def _fill(side: Side, table: Table, first: int, last: int) -> None:
    for node in range(first, last):
        shift(side, table, node, table.labels[node], 1.0)


@helper
def shift(side: Side, table: Table, node: int, community: int, sign: float) -> None:
    """Add a node's size and tuples to a community, or with sign -1 take them away."""
    row = table.communities[community]
    for i in range(side.starts[node], side.starts[node + 1]):
        place = find_block(table, community, side.contexts[i])
        if place == NO_BLOCK:
            place = _open_block(table, community, side.contexts[i])
        block = table.blocks[place]
        block.count += sign * side.counts[i]
        block.appeal = math.log(1 + block.count / _PSEUDO_COUNT)
        row.degree += sign * side.counts[i]
        if block.count == 0:
            _close_block(table, place)
    row.size += sign * side.sizes[node]
    row.log_odds = math.log(_PSEUDO_COUNT / max(row.size, 1.0))
    row.grown_by = row.shrunk_by = 0.0


@helper
def find_block(table: Table, community: int, context: int) -> int:
    """The place of a filled block, or NO_BLOCK."""
    for place in range(table.column_starts[context], table.column_ends[context]):
        if table.blocks[place].community == community and table.blocks[place].count > 0:
            return place
    return NO_BLOCK


@helper
def _open_block(table: Table, community: int, context: int) -> int:
    place = table.column_starts[context]
    while place < table.column_ends[context] and table.blocks[place].count > 0:
        place += 1
    table.column_ends[context] = max(table.column_ends[context], place + 1)
    block, row = table.blocks[place], table.communities[community]
    block.community, block.context = community, context
    block.previous, block.next = NO_BLOCK, row.first
    table.blocks[row.first].previous = place
    row.first = place
    table.filled[0] += 1
    return place


@helper
def _close_block(table: Table, place: int) -> None:
    block = table.blocks[place]
    table.filled[0] -= 1
    table.blocks[block.next].previous = block.previous
    if block.previous == NO_BLOCK:
        table.communities[block.community].first = block.next
    else:
        table.blocks[block.previous].next = block.next
