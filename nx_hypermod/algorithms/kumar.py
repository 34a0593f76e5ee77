"""Iteratively reweighted modularity maximisation."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..convert.communities import label_sets
from ..convert.dispatch import as_incidence
from ..core.counted_edges import counted_weights
from ..core.incidence import Incidence
from ..core.splits import count_splits
from ..engine.arrays import Flags, Floats, Ids
from ..models.projection.objectives import clique_credit
from ..parallel.progress import progress_bar
from .louvain.optimiser import best_labels, search_options

_SETTLED = 0.01  # the largest relative change of a weight
_MAX_ROUNDS = 50


def kumar_communities(
    G: Any,
    *,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
) -> list[set[Any]]:
    r"""Find communities by the reweighting method of Kumar et al. (2019).

    It repeats `clique_louvain`, each time from the last partition. In between, it averages
    each hyperedge's factor, at first 1, with

    .. math:: \frac{d + k}{m} \sum_{i=1}^{k} \frac{1}{c_i + 1}

    where the hyperedge has :math:`c_i` of its d members in community i of k, and there are m
    hyperedges. That favours hyperedges that are nearly whole. It stops when no factor changes
    by more than 1%, or after 50 rounds. Your own weights multiply the factors throughout.

    Parameters
    ----------
    G, seed, nodes, weight, progress
        As in `hyper_louvain`.

    Returns
    -------
    list of sets
        Largest first.

    Examples
    --------
    >>> hm.kumar_communities([[1, 2, 3], [1, 3], [3, 4], [4, 5, 6], [4, 6]], seed=0)
    [{1, 2, 3}, {4, 5, 6}]
    """
    options = search_options(resolution=1, threshold=1e-7, seed=seed)
    incidence = as_incidence(G, nodes, weight)
    weights = counted_weights(incidence)
    counted, factors = weights > 0, np.ones(len(weights))
    labels = best_labels(incidence, clique_credit, None, options)
    with progress_bar(progress, "Reweighting", "round") as advance:
        for _ in range(_MAX_ROUNDS if counted.any() else 0):
            before, factors = factors, (factors + _target_factors(incidence, counted, labels)) / 2
            reweighted = replace(incidence, weights=weights * factors)
            labels = best_labels(reweighted, clique_credit, labels, options)
            advance()
            if np.allclose(factors[counted], before[counted], rtol=_SETTLED, atol=0):
                break
    return label_sets(incidence, labels)


def _target_factors(incidence: Incidence, counted: Flags, labels: Ids) -> Floats:
    edges, pin_labels = incidence.pin_edges(), labels[incidence.pins]
    k = len(np.unique(pin_labels[counted[edges]]))
    splits = count_splits(edges, pin_labels)
    # A community that the edge misses adds 1 to the sum; one that it meets, c / (c + 1) less.
    sums = k - np.bincount(splits.edges, splits.counts / (splits.counts + 1), len(counted))
    return np.where(counted, (incidence.sizes + k) / counted.sum() * sums, 1)
