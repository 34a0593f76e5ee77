"""Several hypergraphs as one, so that a thousand small ones cost no more than one large one.

Each is a *region*: a set of nodes that no hyperedge leaves. Every fit, median and total is taken
within a region, so it has the evidence that it would have alone. Most data is a single region.
"""

from typing import NamedTuple

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import count_splits
from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import compact


class Regions(NamedTuple):
    """The gapless region of each node, and of each hyperedge."""

    of_nodes: Ids
    of_edges: Ids
    number: int


def regions_of(labels: Ids, starts: Offsets, pins: Ids) -> Regions:
    """From a label for each node."""
    of_nodes, number = compact(labels)
    return Regions(of_nodes, of_nodes[pins[starts[:-1]]], number)


def cut_by(counted: CountedEdges, groups: Ids) -> tuple[CountedEdges, Offsets]:
    """Each hyperedge's members in each group, if two or more; and the hyperedge that they were."""
    pin_edges = np.repeat(np.arange(len(counted.sizes), dtype=np.uint32), counted.sizes)
    pin_groups = groups[counted.pins]
    edges, _, sizes = count_splits(pin_edges, pin_groups)
    order = np.lexsort((pin_groups, pin_edges))[np.repeat(sizes > 1, sizes)]
    edges, sizes = edges[sizes > 1], sizes[sizes > 1]
    pin_weights = None if counted.pin_weights is None else counted.pin_weights[order]
    return CountedEdges(sizes, counted.pins[order], counted.weights[edges], pin_weights), edges


def sums(values: Floats, regions: Ids | Offsets, number: int = 0) -> Floats:
    """By region."""
    return np.bincount(regions, values, number).astype(np.float64, copy=False)


def shares_within(values: Floats, regions: Ids) -> Floats:
    """Each value over the sum for its region."""
    return values / sums(values, regions)[regions]


def maxima(values: Floats, regions: Ids, number: int = 0) -> Floats:
    """By region; -inf where there is no value."""
    tops = np.full(number or int(regions.max()) + 1, -np.inf)
    np.maximum.at(tops, regions, values)
    return tops


def medians(values: Floats, regions: Ids) -> Floats:
    """By gapless region."""
    if not regions.any():  # which needs no sort
        return np.median(values, keepdims=True)
    counts, ordered = np.bincount(regions), values[np.lexsort((values, regions))]
    firsts = counts.cumsum() - counts
    return (ordered[firsts + (counts - 1) // 2] + ordered[firsts + counts // 2]) / 2
