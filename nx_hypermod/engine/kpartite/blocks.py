"""The filled blocks, as seen while the nodes of one type move and the other types stand still.

A context is one community of each other type, so a block is a community and a context. Each block
lies in its context's column, and a filled one is linked into its community's row. A column that
many nodes reach is *full*: it has a place for every community, in order, and so needs no search.
Any other holds only its filled blocks.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records, Singles
from ..jit import edge_batches, helper, kernel, span
from ..numbering.rows import distinct_rows
from .relation import Labels, Relation, cells_of

# The block that ends every row. It is never filled.
NO_BLOCK = 0
# What a block is taken to hold beyond its count, when candidates are ranked.
_PSEUDO_COUNT = 0.5
# A column is full if its nodes number this share of the communities. Reading a full one takes the
# processor's vector instructions, which do about so many places at once.
_FULL_FROM = 1 / 8

_BLOCK_RECORD = np.dtype(
    [("count", "f8")] + [(name, "u4") for name in ("community", "context", "previous", "next")],
    align=True,
)
_COMMUNITY_RECORD = np.dtype(
    [(name, "f8") for name in ("size", "degree")]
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
    log_factorials: Floats  # empty, unless the length is degree-corrected


class Table(NamedTuple):
    """Context j's blocks are ``blocks[column_starts[j]:column_ends[j]]``; some may be vacant."""

    labels: Ids
    communities: Records
    blocks: Records
    column_starts: Offsets
    column_ends: Offsets
    filled: Offsets  # two numbers: how many blocks are, and how many communities
    # For ranking, in arrays of their own and in single precision, so that the loops are vectorised.
    appeals: Singles  # by block: ``log(1 + count / _PSEUDO_COUNT)``
    log_odds: Singles  # by community: the log of an empty block's rate
    rates: Singles  # by community: its tuples for each node; or if corrected, half of 1 / degree
    shortlist: Ids  # room for a node's best candidates


def side_of(relation: Relation, labels: Labels, kind: int) -> Side:
    """The nodes of one type, against the communities of the others."""
    starts, others, counts = relation.by_node[kind]
    sizes = relation.community_sizes(labels)
    del sizes[kind]
    contexts, cells = _contexts(others, [*labels[:kind], *labels[kind + 1 :]], sizes)
    side = Side(
        starts=np.zeros_like(starts),
        contexts=np.empty_like(contexts),
        counts=np.empty(len(contexts)),
        sizes=relation.sizes[kind],
        cells=cells,
        log_factorials=relation.log_factorials,
    )
    places = np.full(len(cells), -1)
    for first, last in edge_batches(starts):
        _gather(starts, contexts, counts, first, last, side, places)
    return side


def _contexts(members: list[Ids], labels: Labels, sizes: list[Floats]) -> tuple[Ids, Floats]:
    """The context of each tuple, and the cells of each context."""
    columns = [own.take(column) for own, column in zip(labels, members, strict=True)]
    if math.prod(map(len, sizes)) > len(columns[0]):  # then most could hold no tuple
        contexts, distinct = distinct_rows(columns)
        return contexts, cells_of(distinct, sizes)
    contexts, cells = columns[0], sizes[0]
    for column, own in zip(columns[1:], sizes[1:], strict=True):
        contexts, cells = contexts * np.uint32(len(own)) + column, np.outer(cells, own).ravel()
    return contexts, cells


def new_table(side: Side, labels: Ids, capacity: int) -> Table:
    """The blocks under a copy of ``labels``, with room for ``capacity`` communities."""
    reach = np.bincount(side.contexts[: side.starts[-1]], minlength=len(side.cells))
    is_full = reach >= _FULL_FROM * capacity
    room = np.where(is_full, capacity, reach)
    ends = room.cumsum() + 1
    table = Table(
        labels=labels.copy(),
        communities=np.zeros(capacity, _COMMUNITY_RECORD),
        blocks=np.zeros(ends[-1], _BLOCK_RECORD),
        column_starts=ends - room,
        column_ends=np.where(is_full, ends, ends - room),
        filled=np.zeros(2, np.int64),
        appeals=np.zeros(ends[-1], np.float32),
        log_odds=np.zeros(capacity, np.float32),
        rates=np.zeros(capacity, np.float32),
        shortlist=np.zeros(capacity, np.uint32),
    )
    for first, last in edge_batches(side.starts):
        _fill(side, table, first, last)
    _appraise_all(side, table)
    return table


@kernel
def _gather(
    starts: Offsets,
    contexts: Ids,
    counts: Floats,
    first: int,
    last: int,
    side: Side,
    places: Offsets,
) -> None:
    for node in range(first, last):
        end = side.starts[node]
        for row in span(starts, node):
            context = contexts[row]
            if places[context] < side.starts[node]:
                places[context], side.contexts[end], side.counts[end] = end, context, 0.0
                end += 1
            side.counts[places[context]] += counts[row]
        side.starts[node + 1] = end


@kernel
def _fill(side: Side, table: Table, first: int, last: int) -> None:
    for node in range(first, last):
        _add(side, table, node, table.labels[node], 1.0, False)


@kernel
def _appraise_all(side: Side, table: Table) -> None:
    for community in range(len(table.communities)):
        _appraise_row(side, table, community)
        place = table.communities[community].first
        while place != NO_BLOCK:
            _appraise_block(table, place)
            place = table.blocks[place].next


@helper
def shift(side: Side, table: Table, node: int, community: int, sign: float) -> None:
    """Add a node's size and tuples to a community, or with sign -1 take them away."""
    _add(side, table, node, community, sign, True)
    _appraise_row(side, table, community)


@helper
def _add(side: Side, table: Table, node: int, community: int, sign: float, appraises: bool) -> None:
    row = table.communities[community]
    for i in span(side.starts, node):
        place = find_block(table, community, side.contexts[i])
        if table.blocks[place].count == 0:
            place = _open_block(table, community, side.contexts[i], place)
        block = table.blocks[place]
        block.count += sign * side.counts[i]
        row.degree += sign * side.counts[i]
        if appraises:
            _appraise_block(table, place)
        if block.count == 0:
            _close_block(table, place)
    table.filled[1] += row.size == 0
    row.size += sign * side.sizes[node]
    table.filled[1] -= row.size == 0
    row.grown_by = row.shrunk_by = 0.0


@helper
def _appraise_block(table: Table, place: int) -> None:
    table.appeals[place] = math.log(np.float32(1 + table.blocks[place].count / _PSEUDO_COUNT))


@helper
def _appraise_row(side: Side, table: Table, community: int) -> None:
    row = table.communities[community]
    if row.size == 0:
        table.log_odds[community], table.rates[community] = -np.inf, 0.0
    elif len(side.log_factorials):
        table.log_odds[community] = -math.log(row.degree + 1)
        table.rates[community] = 0.5 / (row.degree + 1)
    else:
        table.log_odds[community] = math.log(_PSEUDO_COUNT / row.size)
        table.rates[community] = row.degree / row.size


@helper
def is_full(table: Table, context: int) -> bool:
    """Whether its column has a place for every community."""
    return bool(table.column_ends[context] - table.column_starts[context] == len(table.communities))


@helper
def find_block(table: Table, community: int, context: int) -> Any:
    """A block's unsigned place; or NO_BLOCK, if it is empty and its column is not full."""
    start = np.uint64(table.column_starts[context])
    if is_full(table, context):
        return start + np.uint64(community)
    for place in range(start, np.uint64(table.column_ends[context])):
        if table.blocks[place].community == community and table.blocks[place].count > 0:
            return place
    return np.uint64(NO_BLOCK)


@helper
def _open_block(table: Table, community: int, context: int, found: Any) -> Any:
    place = np.int64(found)
    if place == NO_BLOCK:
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
    return np.uint64(place)


@helper
def _close_block(table: Table, place: int) -> None:
    block = table.blocks[place]
    table.filled[0] -= 1
    table.blocks[block.next].previous = block.previous
    if block.previous == NO_BLOCK:
        table.communities[block.community].first = block.next
    else:
        table.blocks[block.previous].next = block.next
