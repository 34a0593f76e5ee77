"""Maximising hypergraph modularity."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from typing import Any

from ...convert.communities import PartitionLike, label_sets
from ...convert.dispatch import as_incidence
from ...models.rules import Rule, checked_rule, credit_table, is_strict
from .optimiser import best_labels, best_levels, search_options, starting_labels
from .suitability import warn_of_singletons


def hyper_louvain(
    G: Any,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Any = None,
    *,
    rule: Rule = "strict",
    initial: PartitionLike | None = None,
    effort: int = 1,
    nodes: Iterable[Hashable] | None = None,
    progress: bool = False,
    n_jobs: int | None = None,
    n_communities: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    fixed: PartitionLike | None = None,
) -> list[set[Any]]:
    """Find communities of high hypergraph modularity.

    The search moves nodes and contracts communities as Louvain does, with Leiden's refinement.
    It builds no cliques, and every community that it returns is connected, unless the
    constraints below force it not to be.

    Parameters
    ----------
    G : Hypergraph, graph, sparse matrix or collection of hyperedges
    weight, resolution, rule
        They define the score, as in `hyper_modularity`.
    threshold : float
        A sweep over the nodes, or a level, that gains no more than this is the last.
    max_level : int, optional
        Return this level of `hyper_louvain_partitions`, or the last if there are fewer.
        It gives finer communities, and saves no time. `effort` improves only the last level.
    seed : int, random state or None
        What NetworkX takes, or a NumPy integer.
    initial : partition, optional
        Start from this partition, with any node that it leaves out alone. The result scores no
        lower, provided that the rule's credit never falls as c rises. Here and in `fixed`, nodes
        that `G` lacks are passed over with a warning.
    effort : int
        Do about this many times the work. The result is never worse than effort 1's.
    nodes : iterable, optional
        The side of a bipartite graph that holds the nodes.
    progress : bool
        Show a progress bar on standard error.
    n_jobs : int, optional
        Threads, as joblib counts them. They shorten a search of large data, and share the runs
        that `effort` adds. Under joblib's Dask backend those runs go to the cluster instead. The
        result is the same.
    n_communities : int, optional
        Return exactly this many.
    min_size, max_size : int, optional
        The fewest and the most nodes in a community.
    fixed : ``{node: label}`` or sets of nodes, optional
        Nodes with one label stay together, and those with different labels stay apart.

    Returns
    -------
    list of sets
        Every node is in one set. The largest set comes first.

    Raises
    ------
    ValueError
        If no partition meets the last four arguments.

    Warns
    -----
    StrictRuleWarning
        If the strict rule keeps under 85% of the `clique_modularity` that the search met on its
        way, as when it gives one giant community and many singletons. Call `find_communities`
        then.
    SingletonWarning
        If `n_communities` was met with single nodes, which `min_size` would prevent.

    Notes
    -----
    Under the strict rule, a node in no whole hyperedge is best left alone, so data with large
    hyperedges gives many singletons. `absorb_singletons` finds each of them a community.

    Examples
    --------
    >>> hm.hyper_louvain([[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]], seed=0)
    [{1, 2, 3}, {4, 5, 6}]
    >>> hm.hyper_louvain([[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]], seed=0, max_size=2)
    [{1, 2}, {3, 4}, {5, 6}]
    >>> G = nx.davis_southern_women_graph()
    >>> round(hm.hyper_modularity(G, hm.hyper_louvain(G, seed=0)), 6)
    0.629371
    """
    options = search_options(resolution, threshold, seed, effort, progress, n_jobs, max_level)
    table = partial(credit_table, checked_rule(rule))
    options = options._replace(is_strict=is_strict(rule))
    incidence = as_incidence(G, nodes, weight)
    options = options.within(incidence, n_communities, min_size, max_size, fixed)
    labels = best_labels(incidence, table, starting_labels(incidence, initial), options)
    warn_of_singletons(labels, incidence.linked_pins, options.constraints)
    return label_sets(incidence, labels)


def hyper_louvain_partitions(
    G: Any,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    seed: Any = None,
    *,
    rule: Rule = "strict",
    initial: PartitionLike | None = None,
    effort: int = 1,
    nodes: Iterable[Hashable] | None = None,
    progress: bool = False,
    n_jobs: int | None = None,
) -> Iterator[list[set[Any]]]:
    """The levels of a dendrogram, from fine to coarse, ending in `hyper_louvain`'s result.

    Each level merges communities of the one before, and scores no lower. The whole search runs
    at the call; the levels are those of Louvain inside each community that it found. The
    parameters are `hyper_louvain`'s.

    Returns
    -------
    iterator of lists of sets

    Examples
    --------
    >>> G = nx.karate_club_graph()
    >>> levels = list(hm.hyper_louvain_partitions(G, seed=0))
    >>> levels[-1] == hm.hyper_louvain(G, seed=0)
    True
    """
    options = search_options(resolution, threshold, seed, effort, progress, n_jobs)
    table = partial(credit_table, checked_rule(rule))
    options = options._replace(is_strict=is_strict(rule))
    incidence = as_incidence(G, nodes, weight)
    levels = best_levels(incidence, table, starting_labels(incidence, initial), options)
    return (label_sets(incidence, labels) for labels in levels)
