"""Contracting groups of nodes, and merging the edges that become identical."""

import numpy as np

from .jit import LOOKAHEAD, Ids, Offsets, Records, edge_batches, helper, kernel, prefetch
from .level import Level

_BUCKET_RECORD = np.dtype([("code", "u4"), ("edge", "u4")], align=True)

# Merging costs more than the rest of a contraction. With this many edges, a sample of their hashes
# decides whether enough of them repeat.
_SAMPLED_FROM, _SAMPLED_BITS, _WORTH_MERGING = 4096, 31, 0.1


def contract(level: Level, groups: Ids, group_count: int) -> Level:
    """Turn each group into a node. Edges inside a group drop out, and identical ones may merge."""
    coarse = Level(
        starts=np.empty_like(level.starts),
        pins=np.empty_like(level.pins),
        counts=np.empty_like(level.counts),
        rows=np.empty_like(level.rows),
        weights=np.empty_like(level.weights),
        volumes=np.bincount(groups, level.volumes, group_count).astype(np.float64, copy=False),
    )
    coarse.starts[0] = count = 0
    positions, codes = np.zeros(group_count, np.int64), np.empty_like(level.rows)
    for first, last in edge_batches(level.starts):
        count = _map_edges(level, groups, first, last, coarse, count, positions, codes)
    if _is_worth_merging(codes[:count]):
        count = _merged(coarse, codes[:count], positions)
    end = coarse.starts[count]
    return Level(
        coarse.starts[: count + 1],
        coarse.pins[:end],
        coarse.counts[:end],
        coarse.rows[:count],
        coarse.weights[:count],
        coarse.volumes,
    )


def merge_duplicates(level: Level) -> Level:
    """The same nodes, with repeated members counted, and identical edges perhaps merged."""
    node_count = len(level.volumes)
    return contract(level, np.arange(node_count, dtype=np.uint32), node_count)


def _is_worth_merging(codes: Ids) -> bool:
    if len(codes) < _SAMPLED_FROM:
        return True
    sample = np.sort(codes[codes & _SAMPLED_BITS == 0])  # equal edges are in it or out together
    # A few edges with many copies each could all be left out, so the sample's size tells too.
    distinct = np.count_nonzero(sample[1:] != sample[:-1]) * (_SAMPLED_BITS + 1)
    return bool(distinct < (1 - _WORTH_MERGING) * len(codes))


def _merged(level: Level, codes: Ids, positions: Offsets) -> int:
    """Merge the first ``len(codes)`` edges in place; return how many are left."""
    buckets = np.zeros(1 << (3 * len(codes) // 2).bit_length(), _BUCKET_RECORD)
    starts, count = level.starts[: len(codes) + 1].copy(), 0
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
    positions: Offsets,
    codes: Ids,
) -> int:
    """Add the images of edges ``first:last`` to ``coarse``, which has ``count``; return how many.

    An image's code is a non-zero hash. It sums over members, so their order does not matter.
    """
    pins, counts = coarse.pins, coarse.counts
    for edge in range(np.uint64(first), np.uint64(last)):
        start = end = np.uint64(coarse.starts[count])
        total = 0
        for pin in range(np.uint64(level.starts[edge]), np.uint64(level.starts[edge + 1])):
            group, members = groups[level.pins[pin]], level.counts[pin]
            # With no branch: which way it would go cannot be foreseen.
            pins[end], counts[end] = group, 0
            position = min(np.uint64(positions[group]), end)
            position = position if (position >= start) & (pins[position] == group) else end
            counts[position] += members
            positions[group] = position
            end += np.uint64(position == end)
            total += members * _scrambled(group)
        coarse.starts[count + 1], codes[count] = end, (total >> 32) & 0x7FFFFFFF | 0x80000000
        coarse.rows[count], coarse.weights[count] = level.rows[edge], level.weights[edge]
        count += 1 if end - start > 1 else 0
    return count


@helper
def _scrambled(group: int) -> int:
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
    # Equal rows mean equal sizes, so the edges are equal if the draft contains the other.
    if level.rows[edge] != level.rows[draft]:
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
