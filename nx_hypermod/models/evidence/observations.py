"""A hypergraph as evidence: each distinct hyperedge once, with its weight damped.

A pair that is seen a hundred times is not a hundred observations. So a number of repeats, or the
weight of an edge or a member, x becomes ``log2(1 + x / median)``. That is free of the unit, and 1
where all are equal. Where groups show only in the contrast of weights, that hides them, so the
plain values are a second reading.

A node in only one edge fits any partition, as it can always join that edge's community. It would
cost a label and tell nothing, so it is left out; and so is an edge that then has no two members.
Edges that differed only in such nodes are then one. A node in every edge tells nothing either,
unless its weight varies.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.evidence.ratios import Observations
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import Level, compact
from ...engine.levels.sizes import Sizes, base_level
from ..projection.factors import projection_of
from .chance import Chance, chance_of


class Reading(NamedTuple):
    """The edges under one reading of their weights, and what chance would make of them."""

    edges: Observations
    chance: Chance


class Distinct(NamedTuple):
    """The nodes that are evidence, and two views of their edges."""

    nodes: Offsets
    readings: list[Reading]  # with damped weights; and with plain ones, if they differ
    level: Level  # to search
    sizes: Sizes  # of that level


def distinct_edges(
    lengths: Offsets, pins: Ids, weights: Floats, pin_weights: Floats | None
) -> Distinct | None:
    """None if no edge is evidence. With ``pin_weights``, which have 24 bits, no pin is repeated."""
    if len(lengths) == 0:
        return None
    if (merged := _of_telling_nodes(_merged(lengths, pins, weights, _codes(pin_weights)))) is None:
        return None
    nodes, pins = np.flatnonzero(np.bincount(merged.pins)), compact(merged.pins)[0]
    strengths, plain = damped(merged.weights), _plain_pin_weights(merged, pin_weights)
    ties = damped(plain)
    level, sizes = _to_search(
        merged._replace(pins=pins), len(nodes), strengths, None if pin_weights is None else ties
    )
    readings = [_reading(level.starts, pins, strengths, ties)]
    if (strengths != 1).any() or (ties != 1).any():
        weights = np.maximum(merged.weights / merged.weights.max(), 1e-30)
        readings.append(_reading(level.starts, pins, weights, plain / plain.max()))
    return Distinct(nodes, readings, level, sizes)


def damped_level(
    lengths: Offsets, pins: Ids, weights: Floats, pin_weights: Floats | None, node_count: int
) -> tuple[Level, Sizes]:
    """As `Distinct.level`, but with every node, for a search in which all of them take up room."""
    merged, plain = merged_edges(lengths, pins, weights, pin_weights)
    ties = None if pin_weights is None else damped(plain)
    return _to_search(merged, node_count, damped(merged.weights), ties)


def merged_edges(
    lengths: Offsets, pins: Ids, weights: Floats, pin_weights: Floats | None
) -> tuple[Level, Floats]:
    """Each distinct edge once, with its copies' weight; and each pin's weight or repeats."""
    merged = _merged(lengths, pins, weights, _codes(pin_weights))
    return merged, _plain_pin_weights(merged, pin_weights)


def _codes(pin_weights: Floats | None) -> Ids | None:
    """Merging only compares the counts of pins, so a float's bits can stand in for them."""
    return (
        None if pin_weights is None else np.maximum(pin_weights, 1e-37).astype("f4").view(np.uint32)
    )


def _plain_pin_weights(merged: Level, pin_weights: Floats | None) -> Floats:
    return (merged.counts if pin_weights is None else merged.counts.view("f4")).astype("f8")


def _to_search(
    merged: Level, node_count: int, strengths: Floats, ties: Floats | None
) -> tuple[Level, Sizes]:
    lengths = np.diff(merged.starts)
    if ties is None:
        return base_level(lengths, merged.pins, strengths, node_count, merged.counts)
    return projection_of(lengths, merged.pins, strengths, ties).level(node_count)


def _merged(lengths: Offsets, pins: Ids, weights: Floats, counts: Ids | None) -> Level:
    level = base_level(lengths, pins, weights, int(pins.max()) + 1)[0]
    return lowest_level(level if counts is None else level._replace(counts=counts), merges_all=True)


def _of_telling_nodes(level: Level) -> Level | None:
    degrees = np.bincount(level.pins)
    telling = (degrees > 1)[level.pins]
    if (is_everywhere := degrees == len(level.weights)).any():
        some_count = np.zeros(len(degrees), level.counts.dtype)
        some_count[level.pins] = level.counts
        is_everywhere[level.pins[level.counts != some_count[level.pins]]] = False
        telling &= ~is_everywhere[level.pins]
    if len(telling) and telling.all():
        return level
    lengths = np.diff(np.concatenate([[0], telling.cumsum()])[level.starts])
    if not (kept := lengths > 1).any():
        return None
    telling &= np.repeat(kept, np.diff(level.starts))
    return _merged(lengths[kept], level.pins[telling], level.weights[kept], level.counts[telling])


def size_bands(sizes: Offsets) -> Ids:
    """Sizes 2, 3 and 4 are bands 0, 1 and 2. Then come 5 to 8, 9 to 16, and so on."""
    return np.where(sizes <= 4, sizes - 2, np.frexp(sizes - 1)[1]).astype(np.uint32)


def _reading(starts: Offsets, pins: Ids, strengths: Floats, ties: Floats) -> Reading:
    lengths, pin_weights = np.diff(starts), ties
    if ties.min() < ties.max():
        pin_weights = _against_the_typical(ties, starts[:-1], lengths)
    weights = _against_the_typical(strengths, np.array([0]), np.array([len(lengths)]))
    edges = Observations(starts, pins, pin_weights, weights, size_bands(lengths))
    return Reading(edges, chance_of(edges))


def _against_the_typical(values: Floats, firsts: Offsets, lengths: Offsets) -> Floats:
    """Each value over ``sum x**2 / sum x`` for its run, up to 1."""
    typical = np.add.reduceat(values**2, firsts) / np.add.reduceat(values, firsts)
    ratios = values / np.repeat(typical, lengths)
    return np.where(ratios > 1 - 1e-9, 1.0, ratios)


def damped(values: Floats) -> Floats:
    """``log2(1 + x / median)``."""
    least = float(np.finfo(np.float64).tiny)
    if values.min() >= values.max() * (1 - 1e-9):
        return np.ones(len(values))
    # By logs, as the ratio of two weights may overflow.
    logs = np.log2(np.maximum(values, least)) - np.log2(max(float(np.median(values)), least))
    # Rounded, so that the last digit of a change of unit decides no tie in the search.
    return np.maximum(np.logaddexp2(0, logs).astype(np.float32), 1e-30).astype(np.float64)
