"""Planted groups."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from ..convert.communities import label_sets
from ..core.arguments import drawn_seed, probability, whole_number
from ..core.incidence import Incidence, check_incidence_count, starts_of
from ..hypergraph import Hypergraph
from .sampling import distinct_draws, size_frequencies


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
    frequencies = size_frequencies(sizes)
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
        offsets = distinct_draws(np.bincount(groups)[chosen], size, rng)
        seats[firsts + np.arange(size)[:, None]] = chosen * group_size + offsets
    seated = rng.permutation(n).astype(np.uint32)
    incidence = Incidence(tuple(range(n)), range(m), starts, seated[seats], np.ones(m))
    return Hypergraph._from_incidence(incidence), label_sets(incidence, groups[seated.argsort()])


def _inside_chances(p_in: Any, sizes: Collection[int], group_size: int) -> dict[int, float]:
    """The sizes that may lie inside a group, with the chance of that."""
    if p_in is None:
        if 2 not in sizes:
            raise ValueError("by default only pairs lie inside groups; without pairs, give p_in")
        p_in = {2: 0.6}
    chances = {}
    for size, given in (p_in if hasattr(p_in, "items") else dict.fromkeys(sizes, p_in)).items():
        chance = probability("p_in", given)
        if size not in sizes:
            raise ValueError(f"p_in names the size {size!r}, which is not among sizes")
        if chance > 0 and size > group_size:
            raise ValueError(f"a hyperedge of size {size} cannot lie in a group of {group_size}")
        if chance > 0:
            chances[int(size)] = chance
    return chances
