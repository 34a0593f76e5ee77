"""Random hypergraphs."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import drawn_seed, non_negative, whole_number
from ._labels import distinct, listed
from ._parts import Parts, check_incidence_count, starts_of
from ._weights import NUMBER_TYPES, as_floats
from .convert.communities import label_sets
from .convert.dispatch import as_parts
from .hypergraph import Hypergraph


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
        model = as_parts(_not_a_degree_sequence(degrees), nodes, weight)
        labels, edge_ids, starts, weights = model.nodes, model.edge_ids, model.starts, model.weights
        shares = replace(model, weights=weights / (weights.max(initial=0) or 1)).degrees()
    else:
        if nodes is not None:
            raise ValueError("nodes= applies to a bipartite graph; use {node: degree} for labels")
        labels, shares = _given_degrees(degrees)
        starts = starts_of(_given_sizes(sizes))
        edge_ids, weights = range(len(starts) - 1), np.ones(len(starts) - 1)
    pins = _drawn_in_proportion(shares, starts[-1], np.random.default_rng(drawn_seed(seed)))
    return Hypergraph._from_parts(Parts(labels, edge_ids, starts, pins, weights))


def planted_hypergraph(
    n: int,
    m: int | None = None,
    *,
    group_size: int = 200,
    sizes: Mapping[int, float] | Iterable[int] = (2, 3, 4),
    p_in: Mapping[int, float] | float | None = None,
    seed: Any = None,
) -> tuple[Hypergraph, list[set[int]]]:
    """A hypergraph with planted groups. The defaults follow Chodrow, Veldt and Benson (2021).

    Each hyperedge draws a size. It then either lies inside one group, with distinct members,
    or is noise, whose members are drawn independently from all nodes and may repeat.

    Parameters
    ----------
    n : int
        The number of nodes. They are 0 to n - 1, dealt to the groups at random.
    m : int, optional
        The number of hyperedges; ``10 * n`` by default.
    group_size : int
        Nodes left over join the last group.
    sizes : sequence of sizes, or ``{size: relative frequency}``
    p_in : float or ``{size: probability}``, optional
        The chance that a hyperedge lies inside a group; 0 for a size left out. By default it
        is 0.6 for pairs, and all larger hyperedges are noise.
    seed : int, random state or None

    Returns
    -------
    Hypergraph, and the groups as a list of sets

    Examples
    --------
    >>> H, groups = hm.planted_hypergraph(1000, seed=0)
    >>> H, len(groups)
    (<Hypergraph with 1,000 nodes and 10,000 hyperedges of size 2 to 4>, 5)
    """
    n = whole_number("n", n)
    m = 10 * n if m is None else whole_number("m", m, least=0)
    group_size = min(whole_number("group_size", group_size), n)
    frequencies = _size_frequencies(sizes)
    chances = _inside_chances(p_in, frequencies, group_size)
    check_incidence_count(m * sum(size * share for size, share in frequencies.items()))
    rng = np.random.default_rng(drawn_seed(seed))

    edge_sizes = rng.choice(list(frequencies), m, p=list(frequencies.values()))
    starts = starts_of(edge_sizes)
    groups = np.minimum(np.arange(n) // group_size, n // group_size - 1)
    seats = rng.integers(0, n, starts[-1], np.uint32)  # group g has the seats where groups == g
    for size, chance in chances.items():
        firsts = starts[:-1][edge_sizes == size]
        firsts = firsts[rng.random(len(firsts)) < chance]
        chosen = groups[seats[firsts]]
        offsets = _distinct_draws(np.bincount(groups)[chosen], size, rng)
        seats[firsts + np.arange(size)[:, None]] = chosen * group_size + offsets
    seated = rng.permutation(n).astype(np.uint32)
    parts = Parts(tuple(range(n)), range(m), starts, seated[seats], np.ones(m))
    return Hypergraph._from_parts(parts), label_sets(parts, groups[seated.argsort()])


def _not_a_degree_sequence(G: Any) -> Any:
    values = G.values() if isinstance(G, dict) else G if isinstance(G, list | np.ndarray) else ()
    if isinstance(next(iter(values), None), NUMBER_TYPES):
        raise TypeError("degrees need sizes too, as in chung_lu_hypergraph(degrees, {3: 100})")
    return G


def _given_degrees(degrees: Any) -> tuple[tuple[Hashable, ...], NDArray[np.float64]]:
    if hasattr(degrees, "items"):
        labels, values = tuple(degrees.keys()), [degree for _, degree in degrees.items()]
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
    if isinstance(sizes, Mapping):
        distinct_sizes = [whole_number("size", size) for size in sizes]
        counts = [whole_number("hyperedge count", count, least=0) for count in sizes.values()]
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
    """Independent draws. Counting and shuffling is several times faster than a search each."""
    candidates = np.flatnonzero(degrees).astype(np.uint32)
    if len(candidates) == 0:
        if count > 0:
            raise ValueError("no node has a positive degree, so no member can be drawn")
        return candidates
    shares = degrees[candidates] / degrees.max()
    pins = np.repeat(candidates, rng.multinomial(count, shares / shares.sum()))
    rng.shuffle(pins)
    return pins


def _size_frequencies(sizes: Any) -> dict[int, float]:
    given = sizes if isinstance(sizes, Mapping) else Counter(listed(sizes, "sizes"))
    frequencies = {
        whole_number("size", size): non_negative(f"the frequency of size {size}", frequency)
        for size, frequency in given.items()
    }
    total = sum(frequencies.values())
    if total == 0:
        raise ValueError("sizes must give at least one size a positive frequency")
    return {size: frequency / total for size, frequency in frequencies.items()}


def _inside_chances(p_in: Any, sizes: Collection[int], group_size: int) -> dict[int, float]:
    """The sizes that may lie inside a group, with the chance of that."""
    if p_in is None:
        if 2 not in sizes:
            raise ValueError("by default only pairs lie inside groups; without pairs, give p_in")
        p_in = {2: 0.6}
    chances = {}
    for size, given in (p_in if isinstance(p_in, Mapping) else dict.fromkeys(sizes, p_in)).items():
        chance = non_negative("p_in", given)
        if size not in sizes:
            raise ValueError(f"p_in names the size {size!r}, which is not among sizes")
        if chance > 1:
            raise ValueError(f"p_in is a probability, so it cannot be {given}")
        if chance > 0 and size > group_size:
            raise ValueError(f"a hyperedge of size {size} cannot lie in a group of {group_size}")
        if chance > 0:
            chances[int(size)] = chance
    return chances


def _distinct_draws(
    populations: NDArray[np.int64], size: int, rng: np.random.Generator
) -> NDArray[np.int64]:
    """In column i, a uniform subset of ``range(populations[i])``, by Floyd's algorithm."""
    drawn = np.empty((size, len(populations)), np.int64)
    for row in range(size):
        highest = populations - size + row
        draw = rng.integers(0, highest, endpoint=True)
        drawn[row] = np.where((drawn[:row] == draw).any(axis=0), highest, draw)
    return drawn
