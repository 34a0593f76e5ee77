"""One level of the hierarchy, and its contraction to the next."""

from typing import NamedTuple

import numpy as np

from .jit import LOOKAHEAD, Floats, Ids, Offsets, Records, edge_batches, helper, kernel, prefetch

_BUCKET_RECORD = np.dtype([("code", "u4"), ("edge", "u4")], align=True)


class Level(NamedTuple):
    """A hypergraph whose nodes may each stand for many original ones.

    Edge ``e`` holds ``counts[i]`` original members in node ``pins[i]``, for ``i`` in
    ``starts[e]:starts[e + 1]``. After a contraction, an edge lists a node at most once.
    """

    starts: Offsets
    pins: Ids
    counts: Ids
    rows: Ids  # where the credit for each edge's original size begins in a credit table
    weights: Floats  # as shares of all original weight
    volumes: Floats  # each node's share of all degree


class _Merger(NamedTuple):
    """Scratch space of a contraction."""

    positions: Offsets  # where each group was last written in the coarse pins
    codes: Ids  # the hash of each fine edge's image
    buckets: Records  # an open-addressed set of coarse edges; code 0 is vacant


def contract(level: Level, groups: Ids, group_count: int) -> Level:
    """Turn each group into a node. Edges inside a group drop out, and identical ones merge."""
    coarse = Level(
        starts=np.zeros_like(level.starts),
        pins=np.empty_like(level.pins),
        counts=np.empty_like(level.counts),
        rows=np.empty_like(level.rows),
        weights=np.empty_like(level.weights),
        volumes=np.bincount(groups, level.volumes, group_count).astype(np.float64, copy=False),
    )
    merger = _Merger(
        positions=np.zeros(group_count, np.int64),
        codes=np.empty_like(level.rows),
        buckets=np.zeros(1 << (3 * len(level.rows) // 2).bit_length(), _BUCKET_RECORD),
    )
    edge_count = 0
    for first, last in edge_batches(level.starts):
        edge_count = _contract_edges(level, groups, first, last, coarse, edge_count, merger)
    pin_count = coarse.starts[edge_count]
    return Level(
        starts=coarse.starts[: edge_count + 1],
        pins=coarse.pins[:pin_count],
        counts=coarse.counts[:pin_count],
        rows=coarse.rows[:edge_count],
        weights=coarse.weights[:edge_count],
        volumes=coarse.volumes,
    )


def merge_duplicates(level: Level) -> Level:
    """The same nodes, with repeated members counted and identical edges merged."""
    node_count = len(level.volumes)
    return contract(level, np.arange(node_count, dtype=np.uint32), node_count)


def compact(labels: Ids | Offsets) -> tuple[Ids, int]:
    """The same partition with gapless labels, and their number."""
    used = np.zeros(labels.max() + 1, np.uint32)
    used[labels] = 1
    ranks = used.cumsum(dtype=np.uint32)
    return ranks[labels] - np.uint32(1), int(ranks[-1])


def overlay(first: Ids, second: Ids) -> Ids:
    """The sets of nodes that both partitions keep together."""
    pairs = first.astype(np.int64) * len(first) + second
    return np.unique(pairs, return_inverse=True)[1].astype(np.uint32)


def coarse_labels(labels: Ids, groups: Ids, group_count: int) -> Ids:
    """The label of each group, where groups do not cross communities."""
    coarse = np.empty(group_count, np.uint32)
    coarse[groups] = labels
    return coarse


@kernel
def _contract_edges(
    level: Level, groups: Ids, first: int, last: int, coarse: Level, count: int, merger: _Merger
) -> int:
    """Add edges ``first:last`` to the ``count`` edges of ``coarse``; return its new count."""
    for edge in range(first, last):
        merger.codes[edge] = _hash_image(level, groups, edge)
    for edge in range(first, last):
        if edge + LOOKAHEAD < last:
            prefetch(merger.buckets, merger.codes[edge + LOOKAHEAD] & (len(merger.buckets) - 1))
        _draft_edge(level, groups, edge, coarse, count, merger.positions)
        if coarse.starts[count + 1] - coarse.starts[count] < 2:
            continue
        twin = _find_or_add(coarse, count, merger.codes[edge], merger)
        if twin == count:
            coarse.weights[count] = level.weights[edge]
            count += 1
        else:
            coarse.weights[twin] += level.weights[edge]
    return count


@helper
def _draft_edge(
    level: Level, groups: Ids, edge: int, coarse: Level, draft: int, positions: Offsets
) -> None:
    """Write the image of ``edge`` as edge ``draft``, just past the end of ``coarse``."""
    start = end = coarse.starts[draft]
    for pin in range(level.starts[edge], level.starts[edge + 1]):
        group = groups[level.pins[pin]]
        position = positions[group]
        if start <= position < end and coarse.pins[position] == group:
            coarse.counts[position] += level.counts[pin]
        else:
            positions[group] = end
            coarse.pins[end] = group
            coarse.counts[end] = level.counts[pin]
            end += 1
    coarse.starts[draft + 1] = end
    coarse.rows[draft] = level.rows[edge]


@helper
def _find_or_add(coarse: Level, draft: int, code: int, merger: _Merger) -> int:
    """The edge equal to the draft, which is the draft itself if it is new."""
    mask = len(merger.buckets) - 1
    place = code & mask
    while merger.buckets[place].code != 0:
        bucket = merger.buckets[place]
        if bucket.code == code and _equals_draft(coarse, bucket.edge, draft, merger.positions):
            return bucket.edge
        place = (place + 1) & mask
    merger.buckets[place].code, merger.buckets[place].edge = code, draft
    return draft


@helper
def _hash_image(level: Level, groups: Ids, edge: int) -> int:
    """A non-zero hash of an edge's image. It sums over members, so it needs no draft."""
    total = 0
    for pin in range(level.starts[edge], level.starts[edge + 1]):
        mixed = (groups[level.pins[pin]] + 1) * 0x2545F4914F6CDD1D
        total += level.counts[pin] * ((mixed ^ (mixed >> 29)) * 0x5851F42D4C957F2D)
    return (total >> 32) & 0x7FFFFFFF | 0x80000000


@helper
def _equals_draft(coarse: Level, edge: int, draft: int, positions: Offsets) -> bool:
    # Equal rows mean equal sizes, so the edges are equal if the draft contains the other.
    if coarse.rows[edge] != coarse.rows[draft]:
        return False
    for pin in range(coarse.starts[edge], coarse.starts[edge + 1]):
        position = positions[coarse.pins[pin]]
        if not (
            coarse.starts[draft] <= position < coarse.starts[draft + 1]
            and coarse.pins[position] == coarse.pins[pin]
            and coarse.counts[position] == coarse.counts[pin]
        ):
            return False
    return True
