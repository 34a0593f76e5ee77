"""Each node's edges, laid out so that a visit reads memory in order.

An edge takes one of three forms, by the number of nodes that it meets on this level. Links
(two) and small edges (three or four) carry their other nodes inline. Large edges point to
a tally of their communities, since inline lists would take the square of their size.
"""

from typing import NamedTuple

import numpy as np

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


def lay_out(level: Level) -> Layout:
    """The layout of a contracted level."""
    forms = np.empty(len(level.rows), np.uint32)
    cursors = np.zeros((3, len(level.volumes) + 2), np.int64)
    for first, last in edge_batches(level.starts):
        _count_forms(level, first, last, forms, cursors)
    cursors.cumsum(axis=1, out=cursors)
    tally_edges = (forms == _LARGE).nonzero()[0].astype(np.uint32)
    tally_starts = np.zeros(len(tally_edges) + 1, np.int64)
    pin_counts = level.starts[1:][tally_edges] - level.starts[tally_edges]
    (np.minimum(pin_counts, TALLY_CAPACITY) + 1).cumsum(out=tally_starts[1:])
    # Entry v + 1 of a row is now node v's start. Filling moves it on to node v's end.
    layout = Layout(
        link_starts=cursors[_LINK],
        links=np.empty(cursors[_LINK, -1], _LINK_RECORD),
        small_starts=cursors[_SMALL],
        smalls=np.empty(cursors[_SMALL, -1], _SMALL_RECORD),
        large_starts=cursors[_LARGE],
        larges=np.empty(cursors[_LARGE, -1], _LARGE_RECORD),
        tally_edges=tally_edges,
        tally_starts=tally_starts,
    )
    tally = 0
    for first, last in edge_batches(level.starts):
        tally = _fill(level, first, last, forms, layout, tally)
    return layout


@helper
def edge_count(layout: Layout, node: int) -> int:
    """The number of edges at a node."""
    count = layout.link_starts[node + 1] - layout.link_starts[node]
    count += layout.small_starts[node + 1] - layout.small_starts[node]
    count += layout.large_starts[node + 1] - layout.large_starts[node]
    return count


@kernel
def _count_forms(level: Level, first: int, last: int, forms: Ids, cursors: Offsets) -> None:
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
            cursors[forms[edge], level.pins[pin] + 2] += 1


@kernel
def _fill(level: Level, first: int, last: int, forms: Ids, layout: Layout, tally: int) -> int:
    """Write the records of edges ``first:last``; return the index of the next tally."""
    for edge in range(first, last):
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            if forms[edge] == _LINK:
                _write_link(level, edge, pin, layout)
            elif forms[edge] == _SMALL:
                _write_small(level, edge, pin, layout)
            else:
                _write_large(level, edge, pin, layout, tally)
        tally += forms[edge] == _LARGE
    return tally


@helper
def _claim(starts: Offsets, node: int) -> int:
    position = starts[node + 1]
    starts[node + 1] += 1
    return position


@helper
def _write_link(level: Level, edge: int, pin: int, layout: Layout) -> None:
    link = layout.links[_claim(layout.link_starts, level.pins[pin])]
    link.weight = level.weights[edge]
    link.other = level.pins[2 * level.starts[edge] + 1 - pin]
    link.cell = level.rows[edge] + level.counts[pin]


@helper
def _write_small(level: Level, edge: int, pin: int, layout: Layout) -> None:
    start, end = level.starts[edge], level.starts[edge + 1]
    a = start + (pin <= start)
    b = start + 1 + (pin <= start + 1)
    c = start + 2 + (pin <= start + 2)
    small = layout.smalls[_claim(layout.small_starts, level.pins[pin])]
    small.weight, small.row = level.weights[edge], level.rows[edge]
    small.own_count = level.counts[pin]
    small.a, small.a_count = level.pins[a], level.counts[a]
    small.b, small.b_count = level.pins[b], level.counts[b]
    if c < end:
        small.c, small.c_count = level.pins[c], level.counts[c]
    else:
        small.c, small.c_count = level.pins[a], 0


@helper
def _write_large(level: Level, edge: int, pin: int, layout: Layout, tally: int) -> None:
    large = layout.larges[_claim(layout.large_starts, level.pins[pin])]
    large.weight, large.row = level.weights[edge], level.rows[edge]
    large.own_count = level.counts[pin]
    large.tally, large.slot = tally, layout.tally_starts[tally]
