"""The greedy algorithm of Kamiński et al."""

from collections.abc import Hashable, Iterable
from numbers import Integral
from typing import Any

import numpy as np

from ..convert.communities import label_sets
from ..convert.dispatch import as_incidence
from ..core.arguments import drawn_seed, non_negative, whole_number
from ..core.counted_edges import counted_level
from ..core.memberships import warn_of_unused
from ..engine.greedy.parts import labels_of, new_merging
from ..engine.greedy.search import ALL_STEPS, merge_at_random, merge_best, merge_down_to
from ..engine.levels.contraction import merge_duplicates
from ..hypergraph import Hypergraph


def hyper_greedy(
    G: Any,
    weight: Hashable | None = None,
    resolution: float = 1,
    cutoff: int = 1,
    best_n: int | None = None,
    *,
    stochastic: bool = False,
    max_steps: int | None = None,
    max_time: float | None = None,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
) -> list[set[Any]]:
    """Find communities by greedily raising strict modularity, as Kamiński et al. do.

    From singletons, it merges all the communities that one hyperedge touches, so long as the
    score does not fall; of equal merges, the one with the earliest nodes.
    On a graph this is ``greedy_modularity_communities``, but for ties.
    `hyper_louvain` usually scores higher.

    Parameters
    ----------
    G, nodes, resolution
        As in `hyper_modularity`.
    weight : str or None
        As in NetworkX's greedy function, weights are ignored unless you pass ``"weight"``.
    cutoff : int
        Never go below this many communities.
    best_n : int, optional
        Merge on, at a loss and past any budget, until there are at most this many. When no
        hyperedge is left to merge by, the largest communities merge.
    stochastic : bool
        Try hyperedges in random order, instead of always taking the best. It goes on past a
        bad draw, until the budget is spent or no hyperedge is worth merging.
    max_steps : int, optional
        The most hyperedges to try if `stochastic`, or else the most merges.
    max_time : float, optional
        The most seconds to search. The result then depends on the machine.
    seed : int, random state or None
        Used only if `stochastic`.

    Returns
    -------
    list of sets
        Largest first.

    Examples
    --------
    >>> hm.hyper_greedy([[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]])
    [{1, 2, 3}, {4, 5, 6}]

    References
    ----------
    - B. Kamiński, V. Poulin, P. Prałat, P. Szufel and F. Théberge, "Clustering via
      hypergraph modularity", PLoS ONE 14(11), 2019.
    """
    resolution = non_negative("resolution", resolution)
    steps = (
        ALL_STEPS if max_steps is None else min(whole_number("max_steps", max_steps, 0), ALL_STEPS)
    )
    seconds = np.inf if max_time is None else non_negative("max_time", max_time)
    incidence = as_incidence(G, nodes, weight)
    if weight is None and isinstance(G, Hypergraph) and G._incidence.has_uneven_weights():
        warn_of_unused()  # here None is the default, and no choice
    cutoff, best_n = _checked_counts(cutoff, best_n, len(incidence.nodes))
    labels = np.arange(len(incidence.nodes), dtype=np.uint32)
    scored = counted_level(incidence)
    if scored is not None:
        merging = new_merging(merge_duplicates(scored[0]), scored[1], resolution)
        if stochastic:
            merge_at_random(
                merging, cutoff, steps, seconds, np.random.default_rng(drawn_seed(seed))
            )
        else:
            merge_best(merging, cutoff, steps, seconds)
        merge_down_to(merging, cutoff, best_n)
        labels = labels_of(merging)
    communities = label_sets(incidence, labels)
    surplus = len(communities) - best_n
    if surplus > 0:
        communities[: surplus + 1] = [set().union(*communities[: surplus + 1])]
    return communities


def _checked_counts(cutoff: Any, best_n: Any, node_count: int) -> tuple[int, int]:
    most = max(node_count, 1)
    best_n = most if best_n is None else best_n
    for name, count in (("cutoff", cutoff), ("best_n", best_n)):
        if not isinstance(count, Integral) or not 1 <= int(count) <= most:
            raise ValueError(f"{name} must be between 1 and {most}, and whole. Got {count!r}.")
    if best_n < cutoff:
        raise ValueError(f"Must have best_n >= cutoff. Got {best_n} < {cutoff}")
    return int(cutoff), int(best_n)
