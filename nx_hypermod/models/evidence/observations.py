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

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.evidence.ratios import Observations, packed
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import Level, compact
from ...engine.levels.sizes import Sizes, base_level
from ...engine.threads import side_by_side
from ..projection.factors import projection_of
from .chance import Chance, chance_of
from .regions import Regions, maxima, medians, regions_of, sums

_LEAST = float(np.finfo(np.float64).tiny)


class Reading(NamedTuple):
    """The edges under one reading of their weights, and what chance would make of them."""

    edges: Observations  # `packed`
    chance: Chance
    cost: Floats  # by region, the nats to say that this is the reading


class Distinct(NamedTuple):
    """The nodes that are evidence, and two views of their edges."""

    nodes: Offsets
    readings: list[Reading]  # with damped weights; and with plain ones, if they differ
    level: Level  # to search
    sizes: Sizes  # of that level

    @property
    def regions(self) -> Ids:
        """The gapless region of each of those nodes."""
        return self.readings[0].chance.regions


def distinct_edges(
    lengths: Offsets,
    pins: Ids,
    weights: Floats,
    pin_weights: Floats | None,
    regions: Ids | None = None,
    keeps_leaves: bool = False,
) -> Distinct | None:
    """None if no edge is evidence. With ``pin_weights``, which have 24 bits, no pin is repeated.

    ``regions`` has a label for each node, if there are several hypergraphs. A node in only one
    edge is evidence if it ``keeps_leaves``, which is for a model that knows more about the node.
    """
    if len(lengths) == 0:
        return None
    regions = np.zeros(int(pins.max()) + 1, np.uint32) if regions is None else regions
    merged = _of_telling_nodes(
        _merged(lengths, pins, weights, _codes(pin_weights)), regions, keeps_leaves
    )
    if merged is None:
        return None
    nodes = np.flatnonzero(np.bincount(merged.pins))
    merged = merged._replace(pins=compact(merged.pins)[0])
    own = regions_of(regions[nodes], merged.starts, merged.pins)
    plain = _plain_pin_weights(merged, pin_weights)
    strengths, ties = damped(merged.weights, own.of_edges), damped(plain, own.of_nodes[merged.pins])
    level, sizes = _to_search(merged, len(nodes), strengths, None if pin_weights is None else ties)
    is_uneven = np.zeros(own.number, np.bool_)
    is_uneven[own.of_edges[strengths != 1]] = is_uneven[own.of_nodes[merged.pins[ties != 1]]] = True
    cost = np.where(is_uneven, math.log(2), 0.0)
    views = [(strengths, ties), (merged.weights, plain)][: 1 + is_uneven.any()]
    runs = [partial(_reading, level.starts, merged.pins, *view, own, cost) for view in views]
    first, *others = side_by_side(runs, len(merged.pins))
    readings = [first, *(_sharing_arrays(other, first) for other in others)]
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


def _of_telling_nodes(level: Level, regions: Ids, keeps_leaves: bool) -> Level | None:
    degrees = np.bincount(level.pins)
    telling = (degrees > 1)[level.pins] | keeps_leaves
    edge_counts = np.bincount(regions[level.pins[level.starts[:-1]]], minlength=len(regions))
    if (is_everywhere := (degrees == edge_counts[regions[: len(degrees)]]) & (degrees > 1)).any():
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


def _reading(
    starts: Offsets, pins: Ids, weights: Floats, ties: Floats, regions: Regions, cost: Floats
) -> Reading:
    """Of edges that have these ``weights``, and whose members have the weights ``ties``."""
    lengths, weights = np.diff(starts), as_counts(weights, regions.of_edges)
    if (is_uneven := np.logical_or.reduceat(ties != 1, starts[:-1])).any():
        ties, within = ties.copy(), np.repeat(is_uneven, lengths)
        own_edges = np.repeat(np.arange(is_uneven.sum(), dtype=np.uint32), lengths[is_uneven])
        ties[within] = as_counts(ties[within], own_edges)
    bands = size_bands(lengths)
    band_count = int(bands.max()) + 1
    edges = Observations(
        starts, pins, ties, weights, regions.of_edges * np.uint32(band_count) + bands
    )
    return Reading(packed(edges), chance_of(edges, regions, band_count), cost)


def _sharing_arrays(reading: Reading, other: Reading) -> Reading:
    """With what does not depend on the weights held once for the two."""
    edges = reading.edges._replace(bands=other.edges.bands)
    if np.array_equal(edges.weight_starts, other.edges.weight_starts):
        edges = edges._replace(weight_starts=other.edges.weight_starts)
    chance = reading.chance._replace(strata=other.chance.strata, pairs=other.chance.pairs)
    return Reading(edges, chance, reading.cost)


def as_counts(weights: Floats, groups: Ids) -> Floats:
    """What each counts for: its weight over ``sum x**2 / sum x`` for its gapless group, up to 1."""
    weights = np.maximum(weights / np.maximum(maxima(weights, groups), _LEAST)[groups], 1e-30)
    ratios = weights * (sums(weights, groups) / sums(weights**2, groups))[groups]
    return np.where(ratios > 1 - 1e-9, 1.0, ratios)


def damped(values: Floats, regions: Ids | None = None) -> Floats:
    """``log2(1 + x / median)``, by the median of each gapless region."""
    if values.min() >= values.max() * (1 - 1e-9):
        return np.ones(len(values))
    regions = np.zeros(len(values), np.uint32) if regions is None else regions
    usual = medians(values, regions)
    odd, results = np.flatnonzero(values != usual[regions]), np.ones(len(values))
    # By logs, as the ratio of two weights may overflow.
    logs = np.log2(np.maximum(values[odd], _LEAST))
    logs -= np.log2(np.maximum(usual, _LEAST))[regions[odd]]
    # Rounded, so that the last digit of a change of unit decides no tie in the search.
    results[odd] = np.maximum(np.logaddexp2(0, logs).astype(np.float32), 1e-30)
    return results
