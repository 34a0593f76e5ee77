"""How hyperedges are split among communities."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.arrays import Floats, Offsets

Integers = NDArray[np.integer[Any]]


class Splits(NamedTuple):
    """Hyperedge ``edges[i]`` has ``counts[i]`` members in ``communities[i]``; sorted by both."""

    edges: Offsets
    communities: Offsets
    counts: NDArray[Any]


def count_splits(
    pin_edges: Integers, pin_labels: Integers, pin_weights: Floats | None = None
) -> Splits:
    """The splits, from the hyperedge and the community of each pin, and any weight that it has."""
    width = int(pin_labels.max(initial=0)) + 1
    codes = pin_edges.astype(np.int64) * width + pin_labels
    if pin_weights is None:
        cells, counts = np.unique(codes, return_counts=True)
        return Splits(cells // width, cells % width, counts)
    cells, places = np.unique(codes, return_inverse=True)
    return Splits(cells // width, cells % width, np.bincount(places, pin_weights))


def largest_in_each_row(rows: Integers, columns: Integers, values: Any, most: int) -> Offsets:
    """The positions of each row's largest values; of equal ones, those in the first columns."""
    places = np.arange(len(rows))
    if most == 1:  # then few need sorting
        tops = np.full(int(rows.max(initial=0)) + 1, values.min(initial=0))
        np.maximum.at(tops, rows, values)
        places = np.flatnonzero(values == tops[rows])
    order = places[np.lexsort((columns[places], -values[places], rows[places]))]
    ranks = np.arange(len(order)) - rows[order].searchsorted(rows[order])
    return order[ranks < most]


def pluralities(
    pin_edges: Integers, pin_labels: Integers, edge_count: int, pin_weights: Floats | None = None
) -> Offsets:
    """The community with most of each hyperedge's pins: the first of equals, or -1 for none."""
    edges, communities, counts = count_splits(pin_edges, pin_labels, pin_weights)
    best = largest_in_each_row(edges, communities, counts, 1)
    winners = np.full(edge_count, -1)
    winners[edges[best]] = communities[best]
    return winners
