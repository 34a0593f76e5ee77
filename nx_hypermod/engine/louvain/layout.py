"""Each node's edges, laid out so that a visit reads memory in order.

An edge takes one of three forms, by the number of nodes that it meets on this level. Links
(two) and small edges (three or four) carry their other nodes inline. Large edges point to
a tally of their communities, since inline lists would take the square of their size.
"""

from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ids, Offsets, Records
from ..jit import LOOKAHEAD, ahead, edge_batches, helper, kernel, prefetch, span
from ..levels.level import Level
from ..levels.quartets import QUARTET, only, quartet_places
from ..levels.workspace import Workspace

# The most communities that a tally follows. It bounds the cost of one incidence.
TALLY_CAPACITY = 64

_LINK, _SMALL, _LARGE = range(3)
Forms = NDArray[np.uint8]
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

    link_starts: Ids
    links: Records  # cell: where the edge stands in Objective.union
    small_starts: Ids
    smalls: Records  # a, b, c: the other nodes; with only two, c repeats b with count 0
    large_starts: Ids
    larges: Records  # tally: its index; slot: where its slots begin
    tally_edges: Ids  # the edge of each tally
    tally_starts: Offsets


def lay_out(level: Level, space: Workspace | None = None) -> Layout:
    """The layout of a contracted level. It overwrites the last that was made in ``space``."""
    space, batches = space or Workspace(), list(edge_batches(level.starts))
    forms = space.empty("forms", len(level.rows), np.uint8)
    ranks = space.empty("ranks", len(level.pins), np.uint32)
    starts = np.zeros((3, len(level.volumes) + 1), np.uint32)
    for first, last in batches:
        _rank_pins(level, first, last, forms, ranks, starts)
    tally_edges = (forms == _LARGE).nonzero()[0].astype(np.uint32)
    tally_starts = np.zeros(len(tally_edges) + 1, np.int64)
    _accumulate(level.starts, tally_edges, tally_starts, starts)
    links, smalls, larges = _records(starts[:, -1].tolist(), space)
    layout = Layout(
        starts[_LINK],
        links,
        starts[_SMALL],
        smalls,
        starts[_LARGE],
        larges,
        tally_edges,
        tally_starts,
    )
    tally = 0
    for first, last in batches:
        tally = _fill(level, first, last, forms, ranks, starts, layout, tally)
    return layout


def _records(counts: list[int], space: Workspace) -> list[Records]:
    """So many records of each form, in one buffer: contraction turns one form into another."""
    kinds = _LINK_RECORD, _SMALL_RECORD, _LARGE_RECORD
    ends = list(
        accumulate(count * kind.itemsize for count, kind in zip(counts, kinds, strict=True))
    )
    memory = space.empty("records", ends[-1] // 8, np.int64)
    places = zip(counts, kinds, [0, *ends], strict=False)
    return [np.ndarray(count, kind, memory, offset) for count, kind, offset in places]


@helper
def edge_count(layout: Layout, node: int) -> int:
    """The number of edges at a node."""
    count: Any = 0
    for starts in (layout.link_starts, layout.small_starts, layout.large_starts):
        count += np.int64(starts[node + np.uint32(1)] - starts[node])
    return count


@kernel
def _rank_pins(level: Level, first: int, last: int, forms: Forms, ranks: Ids, counts: Ids) -> None:
    """Give each edge its form, and each pin its rank among its node's pins of that form."""
    for edge in range(np.uint64(first), np.uint64(last)):
        forms[edge] = form = _form(level, edge)
        for pin in span(level.starts, edge):
            prefetch(counts[form], ahead(level.pins, pin, LOOKAHEAD))
            after = level.pins[pin] + np.uint32(1)
            ranks[pin] = counts[form, after]
            counts[form, after] += 1


@helper
def _form(level: Level, edge: Any) -> Any:
    start, end = level.starts[edge], level.starts[edge + np.uint64(1)]
    i, j, k, m = quartet_places(start, end)
    counts = level.counts[i] | level.counts[j] | level.counts[k] | level.counts[m]
    is_small = (end - start <= QUARTET) & (counts <= _SMALL_MAX_COUNT)
    if level.is_fractional:  # only a tally is read as shares
        return np.uint8(_LARGE)
    return np.uint8(_LINK if end - start == 2 else _SMALL if is_small else _LARGE)


@kernel
def _accumulate(starts: Offsets, tally_edges: Ids, tally_starts: Offsets, counts: Ids) -> None:
    """Turn counts into starts. Each tally has room for its communities, and a closing slot."""
    for form in range(len(counts)):
        for node in range(1, counts.shape[1]):
            counts[form, node] += counts[form, node - 1]
    for tally, edge in enumerate(tally_edges):
        room = min(starts[edge + 1] - starts[edge], TALLY_CAPACITY) + 1
        tally_starts[tally + 1] = tally_starts[tally] + room


@kernel
def _fill(
    level: Level,
    first: int,
    last: int,
    forms: Forms,
    places: Ids,
    starts: Ids,
    layout: Layout,
    tally: int,
) -> int:
    """Write the records of edges ``first:last``; return the index of the next tally.

    Records land all over memory. So ranks first become places, which can then be prefetched.
    """
    for edge in range(np.uint64(first), np.uint64(last)):
        form = forms[edge]
        for pin in span(level.starts, edge):
            places[pin] += starts[form, level.pins[pin]]
    for edge in range(np.uint64(first), np.uint64(last)):
        if forms[edge] == _LINK:
            _write_links(level, edge, places, layout.links)
        elif forms[edge] == _SMALL:
            _write_smalls(level, edge, places, layout.smalls)
        else:
            _write_larges(level, edge, places, layout, tally)
            tally += 1
    return tally


@helper
def _claim(records: Records, places: Ids, pin: Any) -> Any:
    """A pin's record. Edges stand in order of size, so one ahead is likely of the same form."""
    prefetch(records, ahead(places, pin, LOOKAHEAD))
    return records[places[pin]]


@helper
def _write_links(level: Level, edge: Any, places: Ids, links: Records) -> None:
    first = np.uint64(level.starts[edge])
    second = first + np.uint64(1)
    for pin, other in ((first, second), (second, first)):
        link = _claim(links, places, pin)
        link.weight, link.other = level.weights[edge], level.pins[other]
        link.cell = level.rows[edge] + level.counts[pin]


@helper
def _write_smalls(level: Level, edge: Any, places: Ids, smalls: Records) -> None:
    i, j, k, m = quartet_places(level.starts[edge], level.starts[edge + np.uint64(1)])
    has_four = m != k
    _write_small(level, edge, _claim(smalls, places, i), i, j, k, m, has_four)
    _write_small(level, edge, _claim(smalls, places, j), j, i, k, m, has_four)
    _write_small(level, edge, _claim(smalls, places, k), k, i, j, m if has_four else j, has_four)
    if has_four:
        _write_small(level, edge, _claim(smalls, places, m), m, i, j, k, has_four)


@helper
def _write_small(
    level: Level, edge: Any, small: Any, own: Any, a: Any, b: Any, c: Any, has_four: bool
) -> None:
    pins, counts = level.pins, level.counts
    small.weight, small.row, small.own_count = level.weights[edge], level.rows[edge], counts[own]
    small.a, small.a_count = pins[a], counts[a]
    small.b, small.b_count = pins[b], counts[b]
    small.c, small.c_count = pins[c], only(has_four, counts[c])


@helper
def _write_larges(level: Level, edge: Any, places: Ids, layout: Layout, tally: int) -> None:
    for pin in span(level.starts, edge):
        large = _claim(layout.larges, places, pin)
        large.weight, large.row = level.weights[edge], level.rows[edge]
        large.own_count = level.counts[pin]
        large.tally, large.slot = tally, layout.tally_starts[tally]
