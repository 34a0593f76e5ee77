"""Estimating a blockmodel's parameters from a partition."""

import math
from collections.abc import Hashable, Iterable
from typing import Any, Literal

from ...blockmodel import Blockmodel
from ...convert.communities import PartitionLike, partition_labels
from ...convert.dispatch import as_incidence
from ...engine.arrays import Ids
from ...models.blockmodel.affinities import Affinity, checked_affinity, checked_weighting
from ...models.blockmodel.family import Family
from ...models.blockmodel.general import General
from ...models.blockmodel.observed import Observed, has_edges
from ...models.blockmodel.record import FitRecord
from ...models.blockmodel.tabled import Cliques, Majorities


def fit_blockmodel(
    G: Any,
    communities: PartitionLike,
    *,
    affinity: Affinity = "all_or_nothing",
    weighting: Literal["degree", "count"] = "degree",
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> Blockmodel:
    """Estimate which hyperedges a partition's groups make likely (Chodrow, Veldt and Benson 2021).

    An affinity sorts the splits p of each size into classes that share a rate. The estimate of
    that rate is ``sum cut_p / sum vol_p`` over the class: ``cut_p`` is the weight of the hyperedges
    that split as p, and ``vol_p`` sums the product of the groups' volumes over the ordered ways to
    do so. An empty class is given half a hyperedge, both observed and expected.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`.
    affinity : str or function
        What a hyperedge's rate depends on, beside its size:

        - "all_or_nothing": whether it is "whole" or "cut";
        - "majority": the count of a majority group, or 0;
        - "group_number": how many groups it meets;
        - "relative_plurality": its largest count less the second largest;
        - "pairwise": how many of its pairs lie in different groups;
        - a function: what it returns for the split, a tuple such as ``(3, 1, 1)``;
        - "clique": this fits the links of a projection, so its likelihood is of other data.
    weighting : {"degree", "count"}
        The projection for "clique", as in `clique_projection`.

    Returns
    -------
    Blockmodel

    Raises
    ------
    ValueError
        For "group_number", "relative_plurality", "pairwise" or a function, if there are over
        100,000 splits up to the largest size, or 20 million splits times groups.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [2, 3], [3, 4], [4, 5, 6], [3, 4, 5], [5, 6]]
    >>> print(hm.fit_blockmodel(edges, [{1, 2, 3}, {4, 5, 6}]))
    Blockmodel with the all_or_nothing affinity, fitted to 2 groups
    log-likelihood -44.67
    size  weight  whole  by chance   beta      gamma
       2       4      3      2.007  1.092    0.01259
       3       3      2     0.7578  1.778  0.0007533
    """
    checked_weighting(weighting, checked_affinity(affinity))
    incidence = as_incidence(G, nodes, weight)
    labels = partition_labels(incidence, communities)
    if not has_edges(incidence):
        return empty_model(affinity, weighting)
    observed = Observed(incidence, weighting)
    return fitted_model(family_of(affinity, observed), weighting, observed.own_labels(labels))


def family_of(affinity: Affinity, observed: Observed) -> Family:
    """An affinity's models on some data."""
    if affinity in ("all_or_nothing", "majority"):
        return Majorities(affinity, observed)
    return (Cliques if affinity == "clique" else General)(affinity, observed)


def fitted_model(family: Family, weighting: str, labels: Ids) -> Blockmodel:
    """The estimates for a partition, on the scale of the user's weights."""
    statistics, unit = family.statistics(labels), family.observed.unit
    log_ratios, (sizes, totals) = statistics.log_ratios(), statistics.totals()
    log_nulls = family.observed.log_nulls(sizes, totals)
    by_chance = float(totals @ list(log_nulls.values()) - totals.sum())

    def by_class(values: list[float]) -> dict[Any, float]:
        return dict(zip(statistics.classes, values, strict=True))

    fit = FitRecord(
        log_likelihood=unit * (statistics.evidence(log_ratios) + by_chance),
        group_count=int(labels.max()) + 1,
        log_nulls=log_nulls,
        counts=dict(zip(log_nulls, totals.tolist(), strict=True)),
        observed=by_class([unit * count for count in statistics.observed.tolist()]),
        log_expected=by_class((statistics.log_expected + math.log(unit)).tolist()),
    )
    return Blockmodel._fitted(family.affinity, weighting, by_class(log_ratios.tolist()), fit)


def empty_model(affinity: Affinity, weighting: str) -> Blockmodel:
    """What is fitted where no hyperedge counts."""
    return Blockmodel._fitted(affinity, weighting, {}, FitRecord(0.0, 0, {}, {}, {}, {}))
