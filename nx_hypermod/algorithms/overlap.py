"""Letting a node belong to several communities."""

from collections.abc import Hashable, Iterable
from typing import Any

from ..convert.communities import PartitionLike, community_positions
from ..convert.dispatch import as_incidence
from ..core.arguments import probability
from ..core.counted_edges import counted_edges
from ..models.projection.ties import ties_of


def overlapping_communities(
    G: Any,
    communities: PartitionLike,
    *,
    min_share: float = 0.25,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> list[set[Any]]:
    """Widen a partition to a cover: a node also joins each community that it shares enough with.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`.
    min_share : float
        The least share of a node's ties that go to a community which it joins. Each hyperedge
        spreads a member's degree over its other members, as in `clique_projection`.

    Returns
    -------
    list of sets
        One for each community, in the order given. Each holds all its own nodes.

    Examples
    --------
    >>> edges = [[1, 2, 3], [1, 2], [3, 4, 5], [4, 5]]
    >>> hm.overlapping_communities(edges, [{1, 2, 3}, {4, 5}], min_share=0.4)
    [{1, 2, 3}, {3, 4, 5}]
    """
    least = probability("min_share", min_share)
    incidence = as_incidence(G, nodes, weight, pin_weights="all")
    labels = community_positions(incidence, communities)
    ties = ties_of(counted_edges(incidence), labels)
    joins = ties.weights >= least * ties.totals[ties.nodes] * (1 - 1e-9)
    cover: list[set[Any]] = [set() for _ in range(labels.max(initial=-1) + 1)]
    guests = zip(ties.nodes[joins].tolist(), ties.communities[joins].tolist(), strict=True)
    for node, community in (*enumerate(labels.tolist()), *guests):
        cover[community].add(incidence.nodes[node])
    return list(filter(None, cover))
