"""Each node's edges, laid out so that a visit reads memory in order.

An edge takes one of three forms, by the number of nodes that it meets on this level. Links
(two) and small edges (three or four) carry their other nodes inline. Large edges point to
a tally of their communities, since inline lists would take the square of their size.
"""

from typing import Any, NamedTuple

import numpy as np

from .blocking import block_shift, sort_blocks
from .jit import Ids, Offsets, Records, edge_batches, helper, kernel
from .level import Level

# The most communities that a tally follows. It bounds the cost of one incidence.
TALLY_CAPACITY = 64

_LINK, _SMALL, _LARGE = range(3)
_SMALL_MAX_COUNT = np.iinfo(np.uint16).max

_LINK_RECORD = np.dtype([("weight", "f8"), ("other", "u4"), ("cell", "u4")], align=True)
_SMALL_RECORD = np.dtype(
    [("weight", "f8"), ("row", "u4"), ("a", "u4"), ("b", "u4"), ("c", "u4")]
    + [(name, "u2") for name in ("own_count", "a_count", "b_count", "c_count")],
    align=True,
)
_LARGE_RECORD = np.dtype(
    [("weight", "f8"), ("row", "u4"), ("own_count", "u4"), ("tally", "u4"), ("slot", "u4")],
    align=True,
)


class Layout(NamedTuple):
    """Node v's links are ``links[link_starts[v]:link_starts[v + 1]]``, and so on."""

    link_starts: Offsets
    links: Records  # cell: where the edge stands in Objective.union
    small_starts: Offsets
    smalls: Records  # a, b, c: the other nodes; with only two, c repeats a with count 0
    large_starts: Offsets
    larges: Records  # tally: its index; slot: where its slots begin
    tally_edges: Ids  # the edge of each tally
    tally_starts: Offsets


class _Filling(NamedTuple):
    """Where the next record goes. Node v writes to block ``v >> shift``."""

    shift: int
    cursors: Offsets  # by form and block
    owners: Ids  # the node of each record, one form after another; empty if shift is 0
    offsets: Offsets  # where each form begins in ``owners``


def lay_out(level: Level) -> Layout:
    """The layout of a contracted level."""
    forms = np.empty(len(level.rows), np.uint32)
    starts = np.zeros((3, len(level.volumes) + 1), np.int64)
    for first, last in edge_batches(level.starts):
        _count_forms(level, first, last, forms, starts)
    tally_edges = (forms == _LARGE).nonzero()[0].astype(np.uint32)
    tally_starts, offsets = np.zeros(len(tally_edges) + 1, np.int64), np.zeros(4, np.int64)
    _accumulate(level.starts, tally_edges, tally_starts, starts, offsets)
    layout = Layout(
        link_starts=starts[_LINK],
        links=np.empty(starts[_LINK, -1], _LINK_RECORD),
        small_starts=starts[_SMALL],
        smalls=np.empty(starts[_SMALL, -1], _SMALL_RECORD),
        large_starts=starts[_LARGE],
        larges=np.empty(starts[_LARGE, -1], _LARGE_RECORD),
        tally_edges=tally_edges,
        tally_starts=tally_starts,
    )
    shift = block_shift(len(level.volumes), len(level.pins))
    owners = np.empty(len(level.pins) if shift else 0, np.uint32)
    filling, tally = _Filling(shift, starts[:, :: 1 << shift].copy(), owners, offsets), 0
    for first, last in edge_batches(level.starts):
        tally = _fill(level, first, last, forms, layout, filling, tally)
    if shift:
        for form, records in enumerate((layout.links, layout.smalls, layout.larges)):
            sort_blocks(records, owners[offsets[form] :], starts[form], shift)
    return layout


@helper
def edge_count(layout: Layout, node: int) -> int:
    """The number of edges at a node."""
    count = layout.link_starts[node + 1] - layout.link_starts[node]
    count += layout.small_starts[node + 1] - layout.small_starts[node]
    count += layout.large_starts[node + 1] - layout.large_starts[node]
    return count


@kernel
def _count_forms(level: Level, first: int, last: int, forms: Ids, counts: Offsets) -> None:
    for edge in range(first, last):
        start, end = level.starts[edge], level.starts[edge + 1]
        size = 0
        for pin in range(start, end):
            size += level.counts[pin]
        if end - start == 2:
            forms[edge] = _LINK
        elif end - start <= 4 and size <= _SMALL_MAX_COUNT:
            forms[edge] = _SMALL
        else:
            forms[edge] = _LARGE
        for pin in range(start, end):
            counts[forms[edge], level.pins[pin] + 1] += 1


@kernel
def _accumulate(
    starts: Offsets, tally_edges: Ids, tally_starts: Offsets, counts: Offsets, offsets: Offsets
) -> None:
    """Turn counts into starts. Each tally has room for its communities, and a closing slot."""
    for form in range(len(counts)):
        for node in range(1, counts.shape[1]):
            counts[form, node] += counts[form, node - 1]
        offsets[form + 1] = offsets[form] + counts[form, -1]
    for tally, edge in enumerate(tally_edges):
        room = min(starts[edge + 1] - starts[edge], TALLY_CAPACITY) + 1
        tally_starts[tally + 1] = tally_starts[tally] + room


@kernel
def _fill(
    level: Level, first: int, last: int, forms: Ids, layout: Layout, filling: _Filling, tally: int
) -> int:
    """Write the records of edges ``first:last``; return the index of the next tally."""
    for edge in range(first, last):
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            place = _claim(filling, forms[edge], level.pins[pin])
            if forms[edge] == _LINK:
                _write_link(level, edge, pin, layout.links[place])
            elif forms[edge] == _SMALL:
                _write_small(level, edge, pin, layout.smalls[place])
            else:
                _write_large(level, edge, pin, layout.larges[place])
                layout.larges[place].tally = tally
                layout.larges[place].slot = layout.tally_starts[tally]
        tally += forms[edge] == _LARGE
    return tally


@helper
def _claim(filling: _Filling, form: int, node: int) -> Any:
    block = np.uint64(node >> filling.shift)
    place = np.uint64(filling.cursors[form, block])
    filling.cursors[form, block] += 1
    if filling.shift:
        filling.owners[np.uint64(filling.offsets[form]) + place] = node
    return place


@helper
def _write_link(level: Level, edge: int, pin: int, link: Any) -> None:
    link.weight = level.weights[edge]
    link.other = level.pins[2 * level.starts[edge] + 1 - pin]
    link.cell = level.rows[edge] + level.counts[pin]


@helper
def _write_small(level: Level, edge: int, pin: int, small: Any) -> None:
    start, end = level.starts[edge], level.starts[edge + 1]
    a = start + (pin <= start)
    b = start + 1 + (pin <= start + 1)
    c = start + 2 + (pin <= start + 2)
    small.weight, small.row = level.weights[edge], level.rows[edge]
    small.own_count = level.counts[pin]
    small.a, small.a_count = level.pins[a], level.counts[a]
    small.b, small.b_count = level.pins[b], level.counts[b]
    if c < end:
        small.c, small.c_count = level.pins[c], level.counts[c]
    else:
        small.c, small.c_count = level.pins[a], 0


@helper
def _write_large(level: Level, edge: int, pin: int, large: Any) -> None:
    large.weight, large.row = level.weights[edge], level.rows[edge]
    large.own_count = level.counts[pin]
