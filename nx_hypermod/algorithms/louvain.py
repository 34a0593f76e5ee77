"""Maximising hypergraph modularity."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from .._arguments import drawn_seed, non_negative, whole_number
from .._parts import Parts
from ..convert.communities import Communities, label_sets, partition_labels
from ..convert.dispatch import as_parts
from ..engine.effort import maximise, run_count
from ..engine.hierarchy import nested_levels
from ..engine.jit import Ids
from ..engine.problem import modularity_problem
from ..engine.search import PASSES_PER_RUN
from .rules import Rule, checked_rule, credit_table
from .running import checked_n_jobs, monitored, run_all
from .scored import scored_level


def hyper_louvain(
    G: Any,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Any = None,
    *,
    rule: Rule = "strict",
    initial: Communities | None = None,
    effort: int = 1,
    nodes: Iterable[Hashable] | None = None,
    progress: bool = False,
    n_jobs: int | None = None,
) -> list[set[Any]]:
    """Find communities of high hypergraph modularity.

    The search moves nodes and contracts communities as Louvain does, with Leiden's refinement.
    It builds no cliques, and every community that it returns is connected.

    Parameters
    ----------
    G : Hypergraph, graph, sparse matrix or collection of hyperedges
    weight, resolution, rule
        They define the score, as in `hyper_modularity`.
    threshold : float
        A sweep over the nodes, or a level, that gains no more than this is the last.
    max_level : int, optional
        Return this level of `hyper_louvain_partitions`, or the last if there are fewer.
        It gives finer communities, and saves no time.
    seed : int, random state or None
        What NetworkX takes, or a NumPy integer.
    initial : partition, optional
        Start from this partition. The result scores no lower, provided that the rule's
        credit never falls as c rises.
    effort : int
        Do about this many times the work. The result is never worse than effort 1's.
    nodes : iterable, optional
        The side of a bipartite graph that holds the nodes.
    progress : bool
        Show a progress bar on standard error.
    n_jobs : int, optional
        Threads for the runs that `effort` adds, as joblib counts them. The result is the same.

    Returns
    -------
    list of sets
        Every node is in one set. The largest set comes first.

    Notes
    -----
    Under the strict rule, a node in no whole hyperedge is best left alone, so data with large
    hyperedges gives many singletons. `absorb_singletons` finds each of them a community.

    Examples
    --------
    >>> hm.hyper_louvain([[1, 2, 3], [1, 2], [3, 4], [4, 5, 6], [5, 6]], seed=0)
    [{1, 2, 3}, {4, 5, 6}]
    >>> G = nx.davis_southern_women_graph()
    >>> round(hm.hyper_modularity(G, hm.hyper_louvain(G, seed=0)), 6)
    0.629371
    """
    depth = None if max_level is None else whole_number("max_level", max_level)
    parts = as_parts(G, nodes, weight)
    levels = _levels(
        parts,
        resolution,
        threshold,
        seed,
        rule,
        initial,
        effort,
        progress,
        n_jobs,
        depth is not None,
    )
    return label_sets(parts, levels[:depth][-1])


def hyper_louvain_partitions(
    G: Any,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    seed: Any = None,
    *,
    rule: Rule = "strict",
    initial: Communities | None = None,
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
    parts = as_parts(G, nodes, weight)
    levels = _levels(parts, resolution, threshold, seed, rule, initial, effort, progress, n_jobs)
    return (label_sets(parts, labels) for labels in levels)


def _levels(
    parts: Parts,
    resolution: float,
    threshold: float,
    seed: Any,
    rule: Rule,
    initial: Communities | None,
    effort: int,
    progress: bool,
    n_jobs: int | None,
    nested: bool = True,
) -> list[Ids]:
    """The best partition found, after the levels below it if ``nested``."""
    resolution = non_negative("resolution", resolution)
    threshold = non_negative("threshold", threshold)
    checked, effort = checked_rule(rule), whole_number("effort", effort)
    runner = partial(run_all, n_jobs=checked_n_jobs(n_jobs))
    start = None if initial is None else partition_labels(parts, initial)
    entropy = drawn_seed(seed)
    scored = scored_level(parts)
    if scored is None:
        return [np.arange(len(parts.nodes), dtype=np.uint32)]
    problem = modularity_problem(*scored, credit_table(checked, scored[1]), resolution, threshold)
    del scored  # the problem holds its own, merged copy
    with monitored(run_count(problem, effort) * PASSES_PER_RUN, progress) as monitor:
        best = maximise(problem, start, effort, entropy, monitor, runner)
    return nested_levels(problem, best, start, entropy) if nested else [best]
