"""Hypergraph modularity."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, partition_labels
from ..convert.dispatch import as_incidence
from ..core.arguments import non_negative
from ..core.counted_edges import counted_level
from ..core.incidence import Incidence
from ..engine.arrays import Floats, Ids
from ..engine.levels.level import Level
from ..engine.levels.score import earned_credit, exact_score, expected_total
from ..engine.levels.sizes import Sizes
from ..models.rules import Rule, Table, checked_rule, credit_table


def hyper_modularity(
    G: Any,
    communities: PartitionLike,
    weight: Hashable | None = "weight",
    resolution: float = 1,
    *,
    rule: Rule = "strict",
    degree_independent: bool = False,
    nodes: Iterable[Hashable] | None = None,
) -> float:
    r"""The hypergraph modularity of a partition, as Kamiński et al. define it.

    .. math::
        q = \frac{1}{W} \sum_C \Big[ \sum_e w_e \, \mathrm{credit}(d_e, c_{e,C})
            - \gamma \sum_d W_d \, E\, \mathrm{credit}(d, \mathrm{Bin}(d, p_C)) \Big]

    Hyperedge e has weight :math:`w_e` and :math:`d_e` members, :math:`c_{e,C}` of them in
    community C. :math:`W_d` is the weight of the hyperedges of size d, W their total, and
    :math:`p_C` the share of all degree that C holds. On a graph, every named rule equals
    ``networkx.community.modularity``.

    Parameters
    ----------
    G : Hypergraph, graph, sparse matrix or collection of hyperedges
    communities : iterable of sets, ``{node: label}`` or igraph.VertexClustering
        The vertices of hyperedges may be among them, and are ignored.
    weight : str or None
        The attribute that holds a hyperedge's weight. None makes every weight 1.
    resolution : float
        :math:`\gamma`. Above 1 it favours smaller communities.
    rule : {"strict", "majority", "linear"}, float or function
        The credit, which is 0 unless c > d/2. "strict" is 1 if c = d; "majority" is 1;
        "linear" is c/d; a number t is ``(c/d)**t``; a function is ``rule(d, c)``.
    degree_independent : bool
        Score the hyperedges of each size against their own degrees, and take the mean,
        weighted by :math:`W_d / W`.
    nodes : iterable, optional
        The side of a bipartite graph that holds the nodes.

    Returns
    -------
    float
        0 if no hyperedge has both two members and some weight.

    Raises
    ------
    NotAPartition
        If `communities` misses, repeats or invents a node.

    Examples
    --------
    >>> edges = [[1, 2, 3], [3, 4, 5], [4, 5, 6]]
    >>> round(hm.hyper_modularity(edges, [{1, 2, 3}, {4, 5, 6}]), 4)
    0.4074
    >>> round(hm.hyper_modularity(edges, [{1, 2, 3}, {4, 5, 6}], rule="linear"), 4)
    0.1358

    References
    ----------
    - B. Kamiński, V. Poulin, P. Prałat, P. Szufel and F. Théberge, "Clustering via
      hypergraph modularity", PLoS ONE 14(11), 2019.
    """
    resolution, checked = non_negative("resolution", resolution), checked_rule(rule)
    incidence = as_incidence(G, nodes, weight)
    labels = partition_labels(incidence, communities)
    return score_labels(
        incidence, labels, partial(credit_table, checked), resolution, degree_independent
    )


def score_labels(
    incidence: Incidence,
    labels: Ids,
    table: Table,
    resolution: float,
    degree_independent: bool = False,
) -> float:
    """The modularity of gapless labels, under any credit table."""
    scored = counted_level(incidence)
    if scored is None:
        return 0.0
    level, sizes = scored
    credit = table(sizes)
    if not degree_independent:
        return exact_score(level, sizes, credit, resolution, labels)
    tax = sum(expected_total(one, credit, p) for one, p in _shares_by_size(level, sizes, labels))
    return earned_credit(level, credit, labels) - resolution * tax


def _shares_by_size(level: Level, sizes: Sizes, labels: Ids) -> Iterator[tuple[Sizes, Floats]]:
    """Each size, with the communities' shares of the degree in hyperedges of that size alone."""
    edge_sizes = np.diff(level.starts)
    keys = np.repeat(edge_sizes * len(labels), edge_sizes) + labels[level.pins]
    cells, cell_of_pin = np.unique(keys, return_inverse=True)
    volumes = np.bincount(cell_of_pin, np.repeat(level.weights, edge_sizes))
    for j, own in enumerate(np.split(volumes, cells.searchsorted(sizes.sizes[1:] * len(labels)))):
        if own.any():  # a weight may vanish beside a vastly larger one
            one = slice(j, j + 1)
            yield Sizes(sizes.sizes[one], sizes.rows[one], sizes.weights[one]), own / own.sum()
