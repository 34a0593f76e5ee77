"""Each node's edges, laid out so that a visit reads memory in order.

An edge takes one of three forms, by the number of nodes that it meets on this level. Links
(two) and small edges (three or four) carry their other nodes inline. Large edges point to
a tally of their communities, since inline lists would take the square of their size.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import LOOKAHEAD, ahead, edge_parts, helper, kernel, prefetch, span
from ..levels.level import Level
from ..levels.quartets import QUARTET, only, quartet_places
from ..levels.workspace import Workspace
from ..threads import side_by_side, thread_count
from ..tuples import passed_whole

# The most communities that a tally follows. It bounds the cost of one incidence.
TALLY_CAPACITY = 64
# Each part of a layout that threads share costs memory by the node, and few fill the memory's bus.
_MOST_PARTS = 4

_LINK, _SMALL, _LARGE = range(3)
Forms = NDArray[np.uint8]
_SMALL_MAX_COUNT = np.iinfo(np.uint8).max

_LINK_RECORD = np.dtype([("weight", "f8"), ("other", "u4"), ("cell", "u4")], align=True)
_SMALL_RECORD = np.dtype(
    [("weight", "f8"), ("a", "u4"), ("b", "u4"), ("c", "u4")]
    + [(name, "u1") for name in ("own_count", "a_count", "b_count", "c_count")],
    align=True,
)
_LARGE_RECORD = np.dtype(
    [("weight", "f8"), ("row", "u4"), ("own_count", "u4"), ("tally", "u4"), ("slot", "u4")],
    align=True,
)


@passed_whole
class Layout(NamedTuple):
    """Node v's links are ``links[link_starts[v]:link_starts[v + 1]]``, and so on."""

    link_starts: Ids
    links: Records  # cell: where the edge stands in Objective.union
    small_starts: Ids
    smalls: Records  # a, b, c: the other nodes; with only two, c repeats b with count 0
    small_rows: Ids  # by the sum of a record's counts, which is the size of its edge
    large_starts: Ids
    larges: Records  # tally: its index; slot: where its slots begin
    tally_edges: Ids  # the edge of each tally
    tally_starts: Offsets


def lay_out(level: Level, space: Workspace | None = None) -> Layout:
    """The layout of a contracted level. It overwrites the last that was made in ``space``."""
    space = space or Workspace()
    parts = edge_parts(level.starts, min(thread_count(len(level.pins) // 4), _MOST_PARTS))
    forms = space.empty("forms", len(level.rows), np.uint8)
    # By part, form and node: the number of pins, and then the place of the next record.
    places = np.zeros((len(parts), 3, len(level.volumes)), np.uint32)
    _by_parts(parts, lambda i, first, last: _count_pins(level, first, last, forms, places[i]))
    tally_edges = (forms == _LARGE).nonzero()[0].astype(np.uint32)
    tally_starts = np.zeros(len(tally_edges) + 1, np.int64)
    starts = np.zeros((3, len(level.volumes) + 1), np.uint32)
    _accumulate(level.starts, tally_edges, tally_starts, places, starts)
    links, smalls, larges = _records(space, *starts[:, -1].tolist())
    layout = Layout(
        link_starts=starts[_LINK],
        links=links,
        small_starts=starts[_SMALL],
        smalls=smalls,
        small_rows=np.empty(QUARTET * _SMALL_MAX_COUNT + 1, np.uint32),
        large_starts=starts[_LARGE],
        larges=larges,
        tally_edges=tally_edges,
        tally_starts=tally_starts,
    )

    def fill(part: int, first: int, last: int) -> None:
        tally = int(tally_edges.searchsorted(np.uint32(first))) if first else 0
        _fill(level, first, last, forms, places[part], layout, tally)

    _by_parts(parts, fill)
    return layout


def with_one_way_links(
    layout: Layout, nodes: Ids, others: Ids, weights: Floats, cell: int
) -> Layout:
    """With further links, each of which is listed at its node and not at the other."""
    order, links = nodes.argsort(kind="stable"), np.empty(len(nodes), _LINK_RECORD)
    links["weight"], links["other"], links["cell"] = weights[order], others[order], cell
    starts = layout.link_starts.copy()
    starts[1:] += np.bincount(nodes, minlength=len(starts) - 1).cumsum(dtype=np.uint32)
    links = np.insert(layout.links, layout.link_starts[nodes[order]].astype(np.int64), links)
    return layout._replace(link_starts=starts, links=links)


def _by_parts(parts: list[list[tuple[int, int]]], work: Callable[[int, int, int], None]) -> None:
    """Parts side by side, and the batches of each in turn."""

    def run(part: int) -> None:
        for first, last in parts[part]:
            work(part, first, last)

    if len(parts) == 1:
        run(0)
    else:
        side_by_side([partial(run, part) for part in range(len(parts))])


def _records(
    space: Workspace, link_count: int, small_count: int, large_count: int
) -> tuple[Records, Records, Records]:
    """So many records of each form, in one buffer: contraction turns one form into another."""
    link_end = link_count * _LINK_RECORD.itemsize
    small_end = link_end + small_count * _SMALL_RECORD.itemsize
    memory = space.spare((small_end + large_count * _LARGE_RECORD.itemsize) // 8)
    return (
        np.ndarray(link_count, _LINK_RECORD, memory),
        np.ndarray(small_count, _SMALL_RECORD, memory, link_end),
        np.ndarray(large_count, _LARGE_RECORD, memory, small_end),
    )


@helper
def edge_count(layout: Layout, node: int) -> int:
    """The number of edges at a node."""
    count: Any = 0
    for starts in (layout.link_starts, layout.small_starts, layout.large_starts):
        count += np.int64(starts[node + np.uint32(1)] - starts[node])
    return count


@kernel
def _count_pins(level: Level, first: int, last: int, forms: Forms, counts: Ids) -> None:
    """Give each edge its form, and count each node's pins of that form."""
    for edge in range(np.uint64(first), np.uint64(last)):
        forms[edge] = form = _form(level, edge)
        for pin in span(level.starts, edge):
            prefetch(counts[form], ahead(level.pins, pin, LOOKAHEAD))
            counts[form, level.pins[pin]] += 1


@helper
def _form(level: Level, edge: Any) -> Any:
    start, end = level.starts[edge], level.starts[edge + np.uint64(1)]
    i, j, k, m = quartet_places(start, end)
    counts = level.counts[i] | level.counts[j] | level.counts[k] | level.counts[m]
    is_small = (end - start <= QUARTET) & (counts <= _SMALL_MAX_COUNT)
    if level.has_shares:  # only a tally is read as shares
        return np.uint8(_LARGE)
    return np.uint8(_LINK if end - start == 2 else _SMALL if is_small else _LARGE)


@kernel
def _accumulate(
    starts: Offsets, tally_edges: Ids, tally_starts: Offsets, places: Ids, node_starts: Ids
) -> None:
    """Turn counts into places. Each tally has room for its communities, and a closing slot."""
    for form in range(len(node_starts)):
        end = 0
        for node in range(places.shape[2]):
            for part in range(len(places)):
                places[part, form, node], end = end, end + places[part, form, node]
            node_starts[form, node + 1] = end
    for tally, edge in enumerate(tally_edges):
        room = min(starts[edge + 1] - starts[edge], TALLY_CAPACITY) + 1
        tally_starts[tally + 1] = tally_starts[tally] + room


@kernel
def _fill(
    level: Level, first: int, last: int, forms: Forms, places: Ids, layout: Layout, tally: int
) -> None:
    """Write the records of edges ``first:last``, of which the first large one has this tally."""
    for edge in range(np.uint64(first), np.uint64(last)):
        if forms[edge] == _LINK:
            _write_links(level, edge, places[_LINK], layout.links)
        elif forms[edge] == _SMALL:
            _write_smalls(level, edge, places[_SMALL], layout)
        else:
            _write_larges(level, edge, places[_LARGE], layout, tally)
            tally += 1


@helper
def _claim(level: Level, records: Records, places: Ids, pin: Any) -> Any:
    """A pin's record. Records land all over memory, so those to come are loaded early.

    Edges stand in order of size, so one ahead is likely of the same form.
    """
    prefetch(places, ahead(level.pins, pin, 2 * LOOKAHEAD))
    prefetch(records, places[ahead(level.pins, pin, LOOKAHEAD)])
    place = places[level.pins[pin]]
    places[level.pins[pin]] = place + np.uint32(1)
    return records[place]


@helper
def _write_links(level: Level, edge: Any, places: Ids, links: Records) -> None:
    first = np.uint64(level.starts[edge])
    second = first + np.uint64(1)
    for pin, other in ((first, second), (second, first)):
        link = _claim(level, links, places, pin)
        link.weight, link.other = level.weights[edge], level.pins[other]
        link.cell = level.rows[edge] + level.counts[pin]


@helper
def _write_smalls(level: Level, edge: Any, places: Ids, layout: Layout) -> None:
    i, j, k, m = quartet_places(level.starts[edge], level.starts[edge + np.uint64(1)])
    smalls, counts, has_four = layout.smalls, level.counts, m != k
    size = counts[i] + counts[j] + counts[k] + only(has_four, counts[m])
    if layout.small_rows[size] != level.rows[edge]:  # threads would fight over a write
        layout.small_rows[size] = level.rows[edge]
    last = m if has_four else j
    _write_small(level, edge, _claim(level, smalls, places, i), i, j, k, m, has_four)
    _write_small(level, edge, _claim(level, smalls, places, j), j, i, k, m, has_four)
    _write_small(level, edge, _claim(level, smalls, places, k), k, i, j, last, has_four)
    if has_four:
        _write_small(level, edge, _claim(level, smalls, places, m), m, i, j, k, has_four)


@helper
def _write_small(
    level: Level, edge: Any, small: Any, own: Any, a: Any, b: Any, c: Any, has_four: bool
) -> None:
    pins, counts = level.pins, level.counts
    small.weight, small.own_count = level.weights[edge], counts[own]
    small.a, small.a_count = pins[a], counts[a]
    small.b, small.b_count = pins[b], counts[b]
    small.c, small.c_count = pins[c], only(has_four, counts[c])


@helper
def _write_larges(level: Level, edge: Any, places: Ids, layout: Layout, tally: int) -> None:
    for pin in span(level.starts, edge):
        large = _claim(level, layout.larges, places, pin)
        large.weight, large.row = level.weights[edge], level.rows[edge]
        large.own_count = level.counts[pin]
        large.tally, large.slot = tally, layout.tally_starts[tally]
