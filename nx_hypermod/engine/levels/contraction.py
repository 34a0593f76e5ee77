"""Contracting groups of nodes, and merging the edges that become identical."""

from typing import Any

import numpy as np

from ..arrays import Floats, Ids, Offsets, Records
from ..jit import LOOKAHEAD, edge_batches, helper, kernel, prefetch, span
from .graphs import contract_graph, is_plain_graph
from .level import Level
from .quartets import QUARTET, only, quartet, quartet_places
from .workspace import Workspace

_BUCKET_RECORD = np.dtype([("code", "u4"), ("edge", "u4")], align=True)

# Merging costs more than the rest of a contraction. With this many edges, a sample of their hashes
# decides whether enough of them repeat.
_SAMPLED_FROM, _SAMPLED_BITS, _WORTH_MERGING = 4096, 31, 0.1


def contract(
    level: Level,
    groups: Ids,
    group_count: int,
    space: Workspace | None = None,
    merges_all: bool = False,
) -> Level:
    """Turn each group into a node. Edges inside a group drop out, and identical ones may merge.

    They all do with ``merges_all``, and otherwise only where that saves time.
    The result overwrites the last level that was made in ``space``, which may be ``level``.
    """
    space = space or Workspace()
    volumes = np.bincount(groups, level.volumes, group_count).astype(np.float64, copy=False)
    coarse = _level_in(space, level, volumes)
    if is_plain_graph(level):
        count = contract_graph(level, groups, coarse, space)
    else:
        count = _contract_edges(level, groups, coarse, space, merges_all)
    end = coarse.starts[count]
    coarse = coarse._replace(
        starts=coarse.starts[: count + 1],
        pins=coarse.pins[:end],
        counts=coarse.counts[:end],
        rows=coarse.rows[:count],
        weights=coarse.weights[:count],
    )
    if len(level.balances):
        balances = np.bincount(groups, level.balances, group_count).astype(np.float64, copy=False)
        coarse = coarse._replace(balances=balances)
    return coarse


def _contract_edges(
    level: Level, groups: Ids, coarse: Level, space: Workspace, merges_all: bool
) -> int:
    """Write the images of the edges into ``coarse``, and return their number."""
    positions = np.zeros(len(coarse.volumes), np.int64)
    codes, count, end = space.empty("codes", len(level.rows), np.uint32), 0, 0
    for first, last in list(edge_batches(level.starts)):
        count, end = _map_edges(level, groups, first, last, coarse, count, end, positions, codes)
    coarse.starts[count] = end
    if merges_all or _is_worth_merging(codes[:count]):
        return _merged(coarse, codes[:count], positions, space)
    return count


def merge_duplicates(
    level: Level, space: Workspace | None = None, merges_all: bool = False
) -> Level:
    """The same nodes, with repeated members counted, and identical edges perhaps merged."""
    node_count = len(level.volumes)
    return contract(level, np.arange(node_count, dtype=np.uint32), node_count, space, merges_all)


def lowest_level(base: Level, merges_all: bool = False) -> Level:
    """`merge_duplicates`, with the edges in order of size, which makes loops easier to foresee."""
    if is_plain_graph(base):
        return merge_duplicates(base)
    space, sizes = Workspace(), np.diff(base.starts)
    order = np.minimum(sizes, 255).astype(np.uint8).argsort(kind="stable")
    level = _level_in(space, base, base.volumes)
    level.starts[0] = 0
    np.cumsum(sizes[order], out=level.starts[1:])
    for first, last in edge_batches(level.starts):
        _copy_edges(base, order, first, last, level)
    return merge_duplicates(level, space, merges_all)


def _level_in(space: Workspace, like: Level, volumes: Floats) -> Level:
    return Level(
        starts=space.empty("starts", len(like.starts), np.int64),
        pins=space.empty("pins", len(like.pins), np.uint32),
        counts=space.empty("counts", len(like.pins), np.uint32),
        rows=space.empty("rows", len(like.rows), np.uint32),
        weights=space.empty("weights", len(like.rows), np.float64),
        volumes=volumes,
        has_shares=like.has_shares,
        balances=like.balances,
    )


@kernel
def _copy_edges(source: Level, order: Offsets, first: int, last: int, copy: Level) -> None:
    for edge in range(first, last):
        original = order[edge]
        copy.rows[edge], copy.weights[edge] = source.rows[original], source.weights[original]
        place = np.uint64(copy.starts[edge])
        for pin in span(source.starts, original):
            copy.pins[place], copy.counts[place] = source.pins[pin], source.counts[pin]
            place += np.uint64(1)


def _is_worth_merging(codes: Ids) -> bool:
    if len(codes) < _SAMPLED_FROM:
        return True
    sample = np.sort(codes[codes & _SAMPLED_BITS == 0])  # equal edges are in it or out together
    # A few edges with many copies each could all be left out, so the sample's size tells too.
    distinct = np.count_nonzero(sample[1:] != sample[:-1]) * (_SAMPLED_BITS + 1)
    return bool(distinct < (1 - _WORTH_MERGING) * len(codes))


def _merged(level: Level, codes: Ids, positions: Offsets, space: Workspace) -> int:
    """Merge the first ``len(codes)`` edges in place; return how many are left."""
    bucket_count, count = 1 << (3 * len(codes) // 2).bit_length(), 0
    memory = space.spare(bucket_count + len(codes) + 1)
    memory[:bucket_count], memory[bucket_count:] = 0, level.starts[: len(codes) + 1]
    buckets, starts = memory[:bucket_count].view(_BUCKET_RECORD), memory[bucket_count:]
    for first, last in edge_batches(starts):
        count = _merge_edges(level, starts, codes, first, last, count, buckets, positions)
    return count


@kernel
def _map_edges(
    level: Level,
    groups: Ids,
    first: int,
    last: int,
    coarse: Level,
    count: int,
    end: int,
    positions: Offsets,
    codes: Ids,
) -> tuple[int, int]:
    """Add the images of edges ``first:last`` behind ``count`` edges with ``end`` pins.

    Return the two numbers' new values. Nothing is written ahead of what has been read.
    An image's code is a non-zero hash. It sums over members, so their order does not matter.
    """
    # A loop of its own, in which the waits for memory overlap.
    for pin in range(np.uint64(level.starts[first]), np.uint64(level.starts[last])):
        coarse.pins[pin] = groups[level.pins[pin]]
    for edge in range(np.uint64(first), np.uint64(last)):
        start, stop = level.starts[edge], level.starts[edge + np.uint64(1)]
        if stop - start <= QUARTET:
            length, total = _add_quartet(level.counts, start, stop, coarse, np.uint64(end))
        else:
            length, total = _add_many(level.counts, start, stop, coarse, np.uint64(end), positions)
        image = np.uint64(count)
        coarse.starts[image], codes[image] = end, (total >> 32) & 0x7FFFFFFF | 0x80000000
        coarse.rows[image], coarse.weights[image] = level.rows[edge], level.weights[edge]
        count += length > 1
        end += length * (length > 1)
    return count, end


@helper
def _add_quartet(counts: Ids, start: int, stop: int, coarse: Level, end: Any) -> tuple[Any, Any]:
    """Copy pins ``start:stop`` to ``end``, each group once. Return their number and hash."""
    i, j, k, m = places = quartet_places(start, stop)
    pins = coarse.pins
    four = quartet(counts, places, pins[i], pins[j], pins[k], pins[m])
    length, total = np.uint64(1), np.int64(four.in_a) * scrambled(four.a)
    for group, members in ((four.b, four.in_b), (four.c, four.in_c), (four.d, four.in_d)):
        place = end + only(members > 0, length)  # a repeat goes where the first will overwrite it
        pins[place], coarse.counts[place] = group, members
        length += np.uint64(members > 0)
        total += np.int64(members) * scrambled(group)
    pins[end], coarse.counts[end] = four.a, four.in_a
    return np.int64(length), total


@helper
def _add_many(
    counts: Ids, start: int, stop: int, coarse: Level, begin: Any, positions: Offsets
) -> tuple[Any, Any]:
    """`_add_quartet` for an edge of any size."""
    pins, end, total = coarse.pins, begin, 0
    for pin in range(np.uint64(start), np.uint64(stop)):
        group, members = pins[pin], counts[pin]
        # With no branch: which way it would go cannot be foreseen.
        pins[end], coarse.counts[end] = group, 0
        position = min(np.uint64(positions[group]), end)
        position = position if (position >= begin) & (pins[position] == group) else end
        coarse.counts[position] += members
        positions[group] = position
        end += np.uint64(position == end)
        total += members * scrambled(group)
    return np.int64(end - begin), total


@helper
def scrambled(group: Any) -> int:
    """A hash of a number."""
    mixed = (group + 1) * 0x2545F4914F6CDD1D
    return (mixed ^ (mixed >> 29)) * 0x5851F42D4C957F2D


@kernel
def _merge_edges(
    level: Level,
    starts: Offsets,
    codes: Ids,
    first: int,
    last: int,
    count: int,
    buckets: Records,
    positions: Offsets,
) -> int:
    """Move edges ``first:last``, which begin at ``starts``, down behind the ``count`` kept ones."""
    for edge in range(first, last):
        if edge + LOOKAHEAD < last:
            prefetch(buckets, codes[edge + LOOKAHEAD] & (len(buckets) - 1))
        end = np.uint64(level.starts[count])
        for pin in range(np.uint64(starts[edge]), np.uint64(starts[edge + 1])):
            level.pins[end], level.counts[end] = level.pins[pin], level.counts[pin]
            positions[level.pins[pin]] = end
            end += np.uint64(1)
        level.starts[count + 1], level.rows[count] = end, level.rows[edge]
        twin = _find_or_add(level, count, codes[edge], buckets, positions)
        if twin == count:
            level.weights[count] = level.weights[edge]
            count += 1
        else:
            level.weights[twin] += level.weights[edge]
    return count


@helper
def _find_or_add(level: Level, draft: int, code: int, buckets: Records, positions: Offsets) -> int:
    """The edge equal to the draft, which is the draft itself if it is new. Code 0 is vacant."""
    mask = len(buckets) - 1
    place = code & mask
    while buckets[place].code != 0:
        if buckets[place].code == code and _equals_draft(
            level, buckets[place].edge, draft, positions
        ):
            return buckets[place].edge
        place = (place + 1) & mask
    buckets[place].code, buckets[place].edge = code, draft
    return draft


@helper
def _equals_draft(level: Level, edge: int, draft: int, positions: Offsets) -> bool:
    length = level.starts[edge + 1] - level.starts[edge]
    if (
        level.rows[edge] != level.rows[draft]
        or length != level.starts[draft + 1] - level.starts[draft]
    ):
        return False
    for pin in range(level.starts[edge], level.starts[edge + 1]):
        position = positions[level.pins[pin]]
        if not (
            level.starts[draft] <= position < level.starts[draft + 1]
            and level.pins[position] == level.pins[pin]
            and level.counts[position] == level.counts[pin]
        ):
            return False
    return True
