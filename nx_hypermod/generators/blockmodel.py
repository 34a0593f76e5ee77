"""Samples of a degree-corrected blockmodel."""

import math
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain
from numbers import Number
from typing import Any

import numpy as np

from ..blockmodel import Blockmodel, checked_model
from ..convert.communities import PartitionLike, label_sets, partition_labels
from ..core.arguments import drawn_seed, whole_number
from ..core.incidence import MAX_INCIDENCES, Incidence, check_incidence_count, starts_of
from ..core.labels import distinct, listed
from ..engine.arrays import Floats, Ids
from ..hypergraph import Hypergraph
from ..parsing.hyperedges import collection_incidence
from .chung_lu import given_degrees
from .groups import Groups
from .majority_draws import MajorityDraws
from .split_draws import SplitDraws


def blockmodel_hypergraph(
    model: Blockmodel,
    communities: PartitionLike | Iterable[int],
    degrees: Any = None,
    *,
    sizes: Mapping[int, int | None] | None = None,
    seed: Any = None,
) -> tuple[Hypergraph, list[set[Any]]]:
    """A sample of the degree-corrected blockmodel (Chodrow, Veldt and Benson 2021).

    Each ordered tuple of nodes holds a Poisson number of hyperedges, whose mean is ``omega`` of its
    split times the product of its members' `degrees`. So a hyperedge may repeat a node. The draws
    are exact, and take time in proportion to the result, not to the number of tuples.

    Parameters
    ----------
    model : Blockmodel
        A fitted model gives about as many hyperedges of each size as it was fitted to.
    communities : partition, or a sequence of group sizes
        Sizes give the nodes 0, 1, 2, ... in order.
    degrees : ``{node: number}`` or a sequence, optional
        Such as ``H.degree``; 1 for each node by default. A sequence is for the nodes 0, 1, 2, ...
    sizes : ``{size: number of hyperedges}``, optional
        Draw these sizes only, and exactly this many of each; None for a number leaves it to the
        model. A model written from `omega`, or from `beta` alone, needs this.
    seed : int, random state or None

    Returns
    -------
    Hypergraph, and the groups as a list of sets

    Examples
    --------
    >>> model = hm.Blockmodel(beta={2: -1.0, 3: 2.0})  # pairs cross groups, and triples do not
    >>> H, groups = hm.blockmodel_hypergraph(model, [50, 50], sizes={2: 9000, 3: 9000}, seed=0)
    >>> {size: round(beta) for size, beta in hm.fit_blockmodel(H, groups).beta.items()}
    {2: -1, 3: 2}
    >>> hm.blockmodel_hypergraph(hm.fit_blockmodel(H, groups), groups, H.degree)[0].nodes == H.nodes
    True
    """
    model, rng = checked_model(model), np.random.default_rng(drawn_seed(seed))
    counts = _given_counts(model, sizes)
    empty, labels = _planted(communities)
    groups = Groups(labels, _degrees(empty, degrees))
    members = _drawn_members(model, groups, counts, rng) if counts else []
    edge_sizes = np.repeat(list(counts), list(map(len, members))).astype(np.int64)
    # Shuffled, so that neither the order of hyperedges nor that of members gives a group away.
    rows = [rng.permuted(rng.permutation(block), axis=1).ravel() for block in members]
    pins = np.concatenate([empty.pins, *rows]).astype(np.uint32)
    edge_ids = range(len(edge_sizes))
    incidence = Incidence(
        empty.nodes, edge_ids, starts_of(edge_sizes), pins, np.ones(len(edge_ids))
    )
    return Hypergraph._from_incidence(incidence), label_sets(incidence, labels)


def _drawn_members(
    model: Blockmodel, groups: Groups, counts: dict[int, int | None], rng: np.random.Generator
) -> list[Ids]:
    """For each size, a row of members for each hyperedge."""
    if len(groups.shares) == 0:
        raise ValueError("no node has a positive degree, so no member can be drawn")
    tabled = model._affinity in ("all_or_nothing", "majority", "clique")
    draws = (MajorityDraws if tabled else SplitDraws)(model._affinity, list(counts), groups)
    log_means = {size: _log_means(model, draws, size, groups) for size in counts}
    numbers = {size: _edge_count(size, counts[size], log_means[size], rng) for size in counts}
    check_incidence_count(sum(size * number for size, number in numbers.items()))
    members = []
    for size, logs in log_means.items():
        odds = np.exp(logs - logs.max()) if numbers[size] else np.ones(len(logs))
        members.append(draws.members(size, rng.multinomial(numbers[size], odds / odds.sum()), rng))
    return members


def _log_means(
    model: Blockmodel, draws: MajorityDraws | SplitDraws, size: int, groups: Groups
) -> Floats:
    """The log of the mean number of hyperedges of each kind that ``draws`` tells apart."""
    classes, log_chances = draws.kinds(size)
    logs = log_chances + [model._log(split_class) for split_class in classes]
    if model._fit is None:
        return logs + size * groups.log_volume
    return logs - np.logaddexp.reduce(logs) + math.log(model._fit.counts[size])


def _edge_count(size: int, given: int | None, log_means: Floats, rng: np.random.Generator) -> int:
    log_mean = float(np.logaddexp.reduce(log_means))
    if given is None:
        mean = math.exp(min(log_mean, 700))
        if size * mean > MAX_INCIDENCES:
            raise ValueError(
                f"the model expects {mean:.3g} hyperedges of size {size}, too many to draw; rates "
                "multiply the members' degrees, so lower them, or set the numbers with sizes="
            )
        return int(rng.poisson(mean))
    if given > 0 and log_mean == -math.inf:
        raise ValueError(f"the model gives every hyperedge of size {size} the rate 0")
    return given


def _given_counts(model: Blockmodel, sizes: Any) -> dict[int, int | None]:
    example = "as in sizes={2: 1000, 3: 500}"
    if sizes is None:
        if model._omega is not None:
            raise ValueError(f"a model written from omega needs the sizes to draw, {example}")
        sizes = dict.fromkeys(model._sizes())
    if not hasattr(sizes, "items"):
        raise TypeError(f"sizes must map each size to a number of hyperedges, {example}")
    counts: dict[int, int | None] = {}
    for size, count in sizes.items():
        number = None if count is None else whole_number("hyperedge count", count, least=0)
        counts[whole_number("size", size, least=2)] = number
    model._check_sizes(counts)
    if None in counts.values() and not model._has_scale():
        raise ValueError(f"a model without gamma needs the numbers of hyperedges, {example}")
    check_incidence_count(sum(size * (count or 1) for size, count in counts.items()))
    return dict(sorted(counts.items()))


def _planted(communities: Any) -> tuple[Incidence, Ids]:
    """The nodes, as a hypergraph with no hyperedges, and their groups."""
    if hasattr(communities, "items"):
        empty = collection_incidence([], communities.keys())
        return empty, partition_labels(empty, communities)
    communities = listed(communities, "communities")
    if isinstance(next(iter(communities), None), Number):
        sizes = [whole_number("group size", size) for size in communities]
        check_incidence_count(sum(sizes))
        labels = np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes)
        return collection_incidence([], range(len(labels))), labels
    sets = [listed(group, f"community {i}") for i, group in enumerate(communities)]
    empty = collection_incidence([], set(distinct(chain.from_iterable(sets), "communities")))
    return empty, partition_labels(empty, sets)


def _degrees(incidence: Incidence, degrees: Any) -> Floats:
    if degrees is None:
        return np.ones(len(incidence.nodes))
    nodes, values = given_degrees(degrees)
    by_node: dict[Hashable, float] = dict(zip(nodes, values.tolist(), strict=True))
    for node in (*incidence.nodes, *nodes):
        if (node in by_node) != (node in incidence.node_index):
            raise ValueError(f"node {node!r} is in only one of communities and degrees")
    return np.array([by_node[node] for node in incidence.nodes])
