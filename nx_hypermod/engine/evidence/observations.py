"""A hypergraph as evidence: each distinct hyperedge once, with its weight damped.

A pair that is seen a hundred times is not a hundred observations. So a weight, or a number of
repeats, x becomes ``log2(1 + x / median)``. That is free of the unit, and 1 where all are equal.

A node in only one edge fits any partition, as it can always join that edge's community. It would
cost a label and tell nothing, so it is left out; and so is an edge that then has no two members.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..levels.contraction import lowest_level
from ..levels.level import Level, compact
from ..levels.sizes import Sizes, base_level


class Observations(NamedTuple):
    """Edges of distinct nodes. Nothing counts for more than one, or chance could earn evidence."""

    starts: Offsets
    pins: Ids
    amounts: Floats  # what each member counts for
    weights: Floats  # what each edge counts for
    bands: Ids  # the `size_bands` of each edge
    volumes: Floats  # each node's share of all degree
    pairs: Offsets  # the edges of two nodes
    pair_rates: Floats  # how often chance would draw each of those


class Distinct(NamedTuple):
    """The nodes that are evidence, and two views of their edges."""

    nodes: Offsets
    observations: Observations
    level: Level  # to search
    sizes: Sizes  # of that level


def distinct_edges(base: Level) -> Distinct | None:
    """None if no edge is evidence."""
    merged = lowest_level(base, merges_all=True)
    telling = np.bincount(merged.pins)[merged.pins] > 1
    lengths = np.diff(np.concatenate([[0], telling.cumsum()])[merged.starts])
    if not (kept := lengths > 1).any():
        return None
    telling &= np.repeat(kept, np.diff(merged.starts))
    pins, lengths, strengths = merged.pins[telling], lengths[kept], damped(merged.weights[kept])
    nodes = np.flatnonzero(np.bincount(pins))
    level, sizes = base_level(
        lengths, compact(pins)[0], strengths, len(nodes), merged.counts[telling]
    )
    return Distinct(nodes, _observations(level, lengths, strengths), level, sizes)


def size_bands(sizes: Offsets) -> Ids:
    """Sizes 2, 3 and 4 are bands 0, 1 and 2. Then come 5 to 8, 9 to 16, and so on."""
    return np.where(sizes <= 4, sizes - 2, np.frexp(sizes - 1)[1]).astype(np.uint32)


def _observations(level: Level, lengths: Offsets, strengths: Floats) -> Observations:
    amounts = np.ones(len(level.pins))
    if level.counts.max() > 1:
        ties = damped(level.counts.astype(np.float64))
        means = np.add.reduceat(ties, level.starts[:-1]) / lengths
        amounts = _at_most_one(ties / np.repeat(means, lengths))
    weights = _at_most_one(strengths / strengths.mean())
    degrees = np.bincount(level.pins, np.repeat(weights, lengths) * amounts)
    volumes = degrees / degrees.sum()
    pairs = np.flatnonzero(lengths == 2)
    ends = (volumes[level.pins[level.starts[pairs] + end]] for end in (0, 1))
    rates = 2 * weights[pairs].sum() * next(ends) * next(ends)
    bands = size_bands(lengths)
    return Observations(level.starts, level.pins, amounts, weights, bands, volumes, pairs, rates)


def damped(values: Floats) -> Floats:
    """``log2(1 + x / median)``."""
    least = float(np.finfo(np.float64).tiny)
    if values.min() == values.max():
        return np.ones(len(values))
    # By logs, as the ratio of two weights may overflow.
    logs = np.log2(np.maximum(values, least)) - np.log2(max(float(np.median(values)), least))
    # Rounded, so that the last digit of a change of unit decides no tie in the search.
    return np.maximum(np.logaddexp2(0, logs).astype(np.float32), 1e-30).astype(np.float64)


def _at_most_one(ratios: Floats) -> Floats:
    return np.where(ratios > 1 - 1e-9, 1.0, ratios)
