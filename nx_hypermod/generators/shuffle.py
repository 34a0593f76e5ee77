"""A hypergraph with the same degrees and sizes, and nothing else."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..convert.dispatch import as_incidence
from ..core.arguments import drawn_seed
from ..core.counted_edges import counted_weights
from ..engine.arrays import Floats, Offsets
from ..engine.swaps import shuffled_pins
from ..hypergraph import Hypergraph


def shuffled_hypergraph(
    G: Any,
    *,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> Hypergraph:
    """The same nodes and hyperedges, with the members swapped at random.

    Every hyperedge keeps its id, size and weight, and every node its number of memberships. No
    swap repeats a member, and hyperedges come to be equal only if some were before. So this is a
    fair null for real data, where `chung_lu_hypergraph` keeps the degrees only on average.
    Swaps are among hyperedges of one weight, so weighted degrees stay too; but a hyperedge whose
    weight is its own swaps with others within a factor of two. Where the data is too dense for
    a swap, as in a complete graph, hyperedges of different weights trade members instead.
    Hyperedges of one member, or of no weight, stay as they are.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`.
    seed : int, random state or None

    Examples
    --------
    >>> H = hm.from_networkx(nx.davis_southern_women_graph())
    >>> shuffled = hm.shuffled_hypergraph(H, seed=0)
    >>> dict(shuffled.degree) == dict(H.degree), shuffled.edges == H.edges
    (True, False)
    """
    rng = np.random.default_rng(drawn_seed(seed))
    given = as_incidence(G, nodes, weight, keep_attributes=True)
    weights, pins = counted_weights(given), given.pins.copy()
    counted = weights > 0
    moving = np.repeat(counted, given.sizes)
    sizes, weights = given.sizes[counted], weights[counted]
    by_pin = np.repeat(weights, sizes), np.repeat(_weight_classes(weights), sizes)
    pins[moving] = shuffled_pins(sizes, pins[moving], *by_pin, rng)
    attributes = replace(given.attributes, incidences={})
    return Hypergraph._from_incidence(replace(given, pins=pins, attributes=attributes))


def _weight_classes(weights: Floats) -> Offsets:
    """Equal weights are a class. One that no other edge has goes with all such in its doubling.

    Busy nodes tend to be in heavy edges. Free swaps would lose that, and make a laxer null.
    """
    distinct, places, counts = np.unique(weights, return_inverse=True, return_counts=True)
    doublings = np.frexp(distinct / distinct.max(initial=0))[1]
    keys = np.where(counts > 1, np.arange(2, len(distinct) + 2), doublings)
    return np.unique(keys, return_inverse=True)[1][places]
