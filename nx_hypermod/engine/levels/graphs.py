"""Contracting a plain graph, whose links are sorted by their lower end and merged unhashed."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import edge_batches, kernel, span
from .level import Level
from .workspace import Workspace

_HALF_LINK_RECORD = np.dtype([("weight", "f8"), ("upper", "u4")], align=True)


class _Sorted(NamedTuple):
    """Links between groups. Those with the lower end g are ``links[starts[g]:starts[g + 1]]``."""

    starts: Offsets
    links: Records


def is_plain_graph(level: Level) -> bool:
    """Whether every edge is a pair, with the first row of a table."""
    return (
        level.is_graph() and not np.count_nonzero(level.rows) and level.counts.max(initial=0) == 1
    )


def contract_graph(level: Level, groups: Ids, coarse: Level, space: Workspace) -> int:
    """Write the links between groups into ``coarse``, which may be ``level``; return how many."""
    group_count = len(coarse.volumes)
    ends = space.empty("codes", len(level.pins), np.uint32)
    batches = list(edge_batches(level.starts))
    # Shifted by two, so that counts become first places, and those in the end become starts.
    places = np.zeros(group_count + 2, np.int64)
    for first, last in batches:
        _count_links(level.pins, groups, ends, first, last, places[2:])
    places = np.add.accumulate(places)
    links = space.spare(2 * int(places[-1])).view(_HALF_LINK_RECORD)
    for first, last in batches:
        _sort_links(ends, level.weights, first, last, _Sorted(places[1:], links))
    by_lower, latest, count = _Sorted(places[:-1], links), np.zeros(group_count, np.int64), 0
    for first, last in edge_batches(by_lower.starts):
        count = _merge_links(by_lower, first, last, coarse.pins, coarse.weights, count, latest)
    coarse.starts[: count + 1] = np.arange(0, 2 * count + 1, 2)
    coarse.counts[: 2 * count], coarse.rows[:count] = 1, 0
    return count


@kernel
def _count_links(pins: Ids, groups: Ids, ends: Ids, first: int, last: int, counts: Offsets) -> None:
    """Note each link's two groups in ``ends``, and count it at the lower."""
    for pin in range(np.uint64(2 * first), np.uint64(2 * last), np.uint64(2)):
        ends[pin] = a = groups[pins[pin]]
        ends[pin + np.uint64(1)] = b = groups[pins[pin + np.uint64(1)]]
        counts[min(a, b)] += a != b


@kernel
def _sort_links(ends: Ids, weights: Floats, first: int, last: int, so_far: _Sorted) -> None:
    """Each start moves on as its group's links arrive."""
    for edge in range(np.uint64(first), np.uint64(last)):
        a, b = ends[edge + edge], ends[edge + edge + np.uint64(1)]
        if a != b:
            link = so_far.links[np.uint64(so_far.starts[min(a, b)])]
            link.weight, link.upper = weights[edge], max(a, b)
            so_far.starts[min(a, b)] += 1


@kernel
def _merge_links(
    by_lower: _Sorted,
    first: int,
    last: int,
    pins: Ids,
    weights: Floats,
    count: int,
    latest: Offsets,
) -> int:
    """Add the links of groups ``first:last`` behind ``count`` others, and return the new count.

    ``latest`` has, for each upper end, what the count was once its latest link had been added.
    """
    for lower in range(first, last):
        before = count
        for place in span(by_lower.starts, lower):
            link = by_lower.links[place]
            # With no branch: whether a link is new cannot be foreseen.
            draft, is_new = np.uint64(count), latest[link.upper] <= before
            pins[draft + draft], pins[draft + draft + np.uint64(1)] = lower, link.upper
            weights[draft] = 0.0
            count += is_new
            latest[link.upper] = count if is_new else latest[link.upper]
            weights[np.uint64(latest[link.upper] - 1)] += link.weight
    return count
