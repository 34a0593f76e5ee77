"""Several hypergraphs as one, so that a thousand small ones cost no more than one large one.

Each is a *region*: a set of nodes that no hyperedge leaves. Every fit, median and total is taken
within a region, so it has the evidence that it would have alone. Most data is a single region.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.counted_edges import CountedEdges
from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import compact


class Regions(NamedTuple):
    """The gapless region of each node, and of each hyperedge."""

    of_nodes: Ids
    of_edges: Ids
    number: int


class Cut(NamedTuple):
    """Hyperedges that were cut down, and where each of them and each of their pins was."""

    edges: CountedEdges
    origins: Offsets
    places: Offsets


def regions_of(labels: Ids, starts: Offsets, pins: Ids) -> Regions:
    """From a label for each node."""
    of_nodes, number = compact(labels)
    return Regions(of_nodes, of_nodes[pins[starts[:-1]]], number)


def cut_by(counted: CountedEdges, groups: Ids, least: int = 2) -> Cut:
    """Each hyperedge's members in each group, if they are at least so many."""
    width = np.int64(groups.max()) + 1
    codes = counted.pin_edges() * width + groups[counted.pins]
    places = codes.argsort(kind="stable")  # which is quick, as they are nearly in order
    codes = codes[places]
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    sizes = np.diff(starts, append=len(codes))
    is_kept = sizes >= least
    origins, places = codes[starts[is_kept]] // width, places[np.repeat(is_kept, sizes)]
    pin_weights = None if counted.pin_weights is None else counted.pin_weights[places]
    edges = CountedEdges(
        sizes[is_kept], counted.pins[places], counted.weights[origins], pin_weights
    )
    return Cut(edges, origins, places)


def sums(values: NDArray[Any] | None, regions: Ids | Offsets, number: int = 0) -> Floats:
    """By region. With no values, each counts as 1."""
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
