"""The null model."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..convert.dispatch import as_incidence
from ..core.arguments import drawn_seed, non_negative, whole_number
from ..core.incidence import Incidence, check_incidence_count, starts_of
from ..core.labels import distinct, first_missing_value, library_of, listed
from ..core.weights import NUMBER_TYPES, as_floats
from ..hypergraph import Hypergraph
from .sampling import weighted_draws


def chung_lu_hypergraph(
    degrees: Any,
    sizes: Mapping[int, int] | Iterable[int] | None = None,
    *,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> Hypergraph:
    """A sample of the null model behind hypergraph modularity (Kamiński et al. 2019).

    Every member of every hyperedge is drawn independently, in proportion to its degree, so a
    hyperedge may repeat a node. A node's expected share of all degree is the one given.

    Parameters
    ----------
    degrees : sequence, ``{node: degree}``, or a hypergraph in any form
        A sequence gives the nodes 0, 1, 2, ... A hypergraph, given without `sizes`, lends its
        nodes and degrees, and the ids, sizes and weights of its hyperedges.
    sizes : ``{size: number of hyperedges}`` or a sequence of sizes, optional
    seed : int, random state or None
    nodes, weight
        How to read a hypergraph, as in `hyper_modularity`.

    Examples
    --------
    >>> hm.chung_lu_hypergraph([5, 3, 3, 1], {2: 3, 3: 2}, seed=0)
    <Hypergraph with 4 nodes and 5 hyperedges of size 2 to 3>
    >>> hm.chung_lu_hypergraph(nx.davis_southern_women_graph(), seed=0)
    <Hypergraph with 18 nodes and 14 hyperedges of size 3 to 14>
    """
    edge_ids: Sequence[Hashable]
    if sizes is None:
        model = as_incidence(_not_a_degree_sequence(degrees), nodes, weight)
        labels, edge_ids, starts, weights = model.nodes, model.edge_ids, model.starts, model.weights
        shares = replace(model, weights=weights / (weights.max(initial=0) or 1)).degrees()
    else:
        if nodes is not None:
            raise ValueError("nodes= applies to a bipartite graph; use {node: degree} for labels")
        labels, shares = given_degrees(degrees)
        starts = starts_of(_given_sizes(sizes))
        edge_ids, weights = range(len(starts) - 1), np.ones(len(starts) - 1)
    edge_ids = edge_ids if isinstance(edge_ids, range) else tuple(edge_ids)
    pins = _drawn_in_proportion(shares, starts[-1], np.random.default_rng(drawn_seed(seed)))
    return Hypergraph._from_incidence(Incidence(labels, edge_ids, starts, pins, weights))


def _not_a_degree_sequence(G: Any) -> Any:
    values = G.values() if isinstance(G, dict) else G if isinstance(G, list | np.ndarray) else ()
    if isinstance(next(iter(values), None), NUMBER_TYPES):
        raise TypeError("degrees need sizes too, as in chung_lu_hypergraph(degrees, {3: 100})")
    return G


def given_degrees(degrees: Any) -> tuple[tuple[Hashable, ...], NDArray[np.float64]]:
    """The nodes and degrees of a ``degrees`` argument."""
    if library_of(degrees) is not None:
        raise TypeError("degrees is a whole hypergraph, which has its own sizes; pass its .degree")
    if type(degrees).__name__.endswith("DegreeView"):  # ours or NetworkX's
        degrees = dict(degrees)
    if hasattr(degrees, "items"):
        labels, values = tuple(degrees.keys()), [degree for _, degree in degrees.items()]
        if len(set(labels)) < len(labels) or first_missing_value(labels) is not None:
            raise ValueError("the nodes in degrees must be distinct, and not None or NaN")
    else:
        values = list(listed(degrees, "degrees"))
        labels = tuple(range(len(values)))
    if set(map(type, values)) <= {int, float}:
        numbers = as_floats(values)
        if (np.isfinite(numbers) & (numbers >= 0)).all():
            return labels, numbers
    named = zip(labels, values, strict=True)
    return labels, np.array([non_negative(f"the degree of node {v!r}", x) for v, x in named])


def _given_sizes(sizes: Any) -> NDArray[np.int64]:
    if hasattr(sizes, "items"):
        distinct_sizes = [whole_number("size", size) for size, _ in sizes.items()]
        counts = [whole_number("hyperedge count", count, least=0) for _, count in sizes.items()]
        check_incidence_count(sum(d * m for d, m in zip(distinct_sizes, counts, strict=True)))
        return np.repeat(np.array(distinct_sizes, np.int64), np.array(counts, np.int64))
    values = listed(sizes, "sizes")
    check_incidence_count(
        max((whole_number("size", size) for size in distinct(values, "sizes")), default=0)
    )
    return np.array(values, np.int64)


def _drawn_in_proportion(
    degrees: NDArray[np.float64], count: int, rng: np.random.Generator
) -> NDArray[np.uint32]:
    candidates = np.flatnonzero(degrees).astype(np.uint32)
    if len(candidates) == 0:
        if count > 0:
            raise ValueError("no node has a positive degree, so no member can be drawn")
        return candidates
    return candidates[weighted_draws(degrees[candidates] / degrees.max(), count, rng)]
