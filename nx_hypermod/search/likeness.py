"""Links between nodes whose attributes are alike, by which a search sees the attributes.

Each node is linked to the most alike in each of a few small pools, so no array is nodes by nodes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.arrays import Flags, Floats, Ids, Offsets
from ..engine.products import best_partners, pattern_of
from ..models.attributes.column import Column
from ..models.attributes.numbers import Numbers
from ..models.attributes.tokens import Tokens
from ..models.projection.links import Links
from . import tuning
from .embedding import embedding, of_unit_length, principal_components

Points = NDArray[np.float32]

# So many distances are held at a time.
_CELLS = 2**20


def likes_of(
    columns: Sequence[Column], weights: Floats, hyperedges: Links | None, rng: np.random.Generator
) -> tuple[Ids, int]:
    """A row for each link from a node to one of its likes; and how many, the first, are wide.

    The attributes have these weights, which sum to 1. ``hyperedges`` are given if they agree.
    """
    has_value = np.any([column.has_value for column in columns], axis=0)
    count = int(np.clip(tuning.ALL_LIKENESS_LINKS // has_value.sum(), *tuning.LIKENESS_LINKS))
    wide = close_pairs(_points(columns, weights, hyperedges, rng), has_value, count, rng)
    narrow = [
        _by_rare_tokens(column, int(own))
        for column, own in zip(columns, np.rint(tuning.RARE_LINKS * weights), strict=True)
        if own and isinstance(column, Tokens) and column.rows.shape[1] > tuning.LIKENESS_RANK
    ]
    return np.concatenate([wide, *narrow]), len(wide)


def _by_rare_tokens(column: Tokens, count: int) -> Ids:
    """A few coordinates cannot tell a thousand topics apart, but their rare words do."""
    holders = column.rows.sum(axis=0)
    order = holders.argsort(kind="stable")
    work = np.cumsum(holders[order] ** 2)
    kept = np.sort(order[work <= tuning.RARE_WORK * len(column.has_value)])
    rows, weights = column.rows[:, kept], np.log(len(column.has_value) / holders[kept]) ** 2
    scales = np.maximum(rows @ weights, 1e-9) ** -0.5  # as for a cosine
    partners = best_partners(pattern_of(rows), pattern_of(rows.T.tocsr()), weights, scales, count)
    pairs = np.c_[np.repeat(np.arange(len(scales), dtype=np.uint32), count), partners.ravel()]
    return pairs[pairs[:, 0] != pairs[:, 1]]


def _points(
    columns: Sequence[Column], weights: Floats, hyperedges: Links | None, rng: np.random.Generator
) -> Points:
    """Coordinates for the nodes, in which each attribute has its weight of the variance.

    With ``hyperedges``, each node's lean toward those of its fellow members.
    """
    parts = []
    for column, weight in zip(columns, weights, strict=True):
        points = _coordinates(column, rng)
        if hyperedges is not None:
            points = _smoothed(points, hyperedges)
        if isinstance(column, Tokens):  # the direction tells the topic, and the length does not
            points = of_unit_length(points)
        variance = max(float(points.var(axis=0).sum()), 1e-30)
        parts.append(points * np.float32(np.sqrt(weight / variance)))
    points = np.hstack(parts)
    if points.shape[1] <= tuning.LIKENESS_RANK:
        return points
    return principal_components(points, tuning.LIKENESS_RANK)


def _coordinates(column: Column, rng: np.random.Generator) -> Points:
    """Centred, with zeros for a gap."""
    if isinstance(column, Numbers):
        return column.centred.astype(np.float32)
    assert isinstance(column, Tokens)
    if column.rows.shape[1] <= tuning.LIKENESS_RANK:
        points = column.rows.toarray()
    else:
        is_large = len(column.has_value) >= tuning.MANY_NODES
        iterations = tuning.FEW_POWER_ITERATIONS if is_large else tuning.POWER_ITERATIONS
        points = embedding(column.rows.astype(np.float32), tuning.LIKENESS_RANK, iterations, rng)
    points = of_unit_length(points.astype(np.float32))
    points[column.has_value] -= points[column.has_value].mean(axis=0)
    return of_unit_length(points)


def _smoothed(points: Points, hyperedges: Links) -> Points:
    spread, degrees = hyperedges.spreading(np.float32)
    smooth, scales = points, tuning.SMOOTHING / np.maximum(degrees, 1e-20)
    for _ in range(1 if len(points) >= tuning.MANY_NODES else tuning.SMOOTHING_STEPS):
        smooth = (1 - tuning.SMOOTHING) * points + scales * spread(smooth)
    return smooth


def close_pairs(points: Points, has_value: Flags, count: int, rng: np.random.Generator) -> Ids:
    """So many rows for each node that has a value: itself, and the closest in a pool."""
    nodes = np.flatnonzero(has_value)
    least, most = tuning.POOLS
    pairs = []
    for size in np.geomspace(min(least, len(nodes) / 16), min(most, len(nodes)), count):
        order = rng.permutation(nodes)
        if size > most / 4 and len(nodes) > 4 * most:
            order, size = _by_nearest(points, order, order[: int(size) // 4]), tuning.CLOSE_POOL
        pairs.append(np.c_[order, _most_alike(points, order, max(int(size), 2))])
    return np.concatenate(pairs).astype(np.uint32)


def _by_nearest(points: Points, nodes: Offsets, marks: Offsets) -> Offsets:
    """In order of the nearest of some nodes, so that close ones follow each other."""
    own, half_squares = points[marks].T, (points[marks] ** 2).sum(axis=1) / 2
    parts = np.array_split(nodes, len(nodes) * len(marks) // _CELLS + 1)
    nearest = np.concatenate([(points[part] @ own - half_squares).argmax(axis=1) for part in parts])
    return nodes[nearest.argsort(kind="stable")]


def _most_alike(points: Points, nodes: Offsets, size: int) -> Offsets:
    """For each node, the nearest in its pool, which is a run of about ``size`` of them."""
    count = -(-len(nodes) // size)
    size = max(-(-len(nodes) // count), 2)
    pools, found = np.resize(nodes, (count, size)), []
    for part in np.array_split(pools, min(count * size * size // _CELLS + 1, count)):
        own = points[part]
        closeness = own @ own.transpose(0, 2, 1).copy()
        closeness -= (own**2).sum(axis=2)[:, None] / 2
        closeness[:, np.arange(size), np.arange(size)] = -np.inf
        found.append(np.take_along_axis(part, closeness.argmax(axis=2), axis=1))
    return np.concatenate(found).ravel()[: len(nodes)]


def fellow_pairs(hyperedges: Links, rng: np.random.Generator) -> Ids:
    """A few rows for each node in a hyperedge: itself, and a member of one of its hyperedges."""
    members, holders = hyperedges.members, hyperedges.members.T.tocsr()

    def drawn(matrix: Any, rows: Offsets) -> Offsets:
        return matrix.indices[rng.integers(matrix.indptr[rows], matrix.indptr[rows + 1])]

    nodes = np.repeat(np.flatnonzero(np.diff(holders.indptr)), tuning.FELLOWS)
    return np.c_[nodes, drawn(members, drawn(holders, nodes))].astype(np.uint32)
