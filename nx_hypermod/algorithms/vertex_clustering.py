"""A partition as igraph's own result type."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, canonical_labels, positions_of_both
from ..convert.dispatch import as_incidence
from ..convert.igraph import from_igraph, igraph_graph, imported_igraph
from ..convert.sides import homes_for_all
from ..core.arguments import non_negative
from ..core.labels import library_of
from ..core.memberships import limited_to
from ..models.rules import Rule, checked_rule, credit_table
from .modularity import score_labels


def to_vertex_clustering(
    g: Any,
    communities: PartitionLike,
    *,
    rule: Rule = "strict",
    resolution: float = 1,
    label: str | None = None,
    nodes: Iterable[Any] | None = None,
    weight: str | None = "weight",
) -> Any:
    """An ``igraph.VertexClustering`` of the whole bipartite graph, to plot or iterate as usual.

    If `communities` place every hyperedge's vertex, as `bipartite_louvain`'s do, it stays there.
    Otherwise each joins the community that holds most of its members; of equals, the first.
    ``modularity`` (and ``q``) is the hypergraph's, until ``recalculate_modularity()``.

    Parameters
    ----------
    g : igraph.Graph
        Any other form is first converted by `to_igraph`.
    communities, rule, resolution, nodes, weight
        As in `hyper_modularity`.
    label : str, optional
        The vertex attribute that `communities` are written in, as in `from_igraph`.

    Examples
    --------
    >>> g = hm.to_igraph([[0, 1, 2], [0, 1], [2, 3], [3, 4, 5], [4, 5]])
    >>> clustering = hm.to_vertex_clustering(g, hm.hyper_louvain(g, seed=0))
    >>> list(clustering), round(clustering.modularity, 2)
    ([[0, 1, 2, 6, 7, 8], [3, 4, 5, 9, 10]], 0.4)
    """
    resolution, table = (
        non_negative("resolution", resolution),
        partial(credit_table, checked_rule(rule)),
    )
    is_igraph = library_of(g) == "igraph"
    if label is None:
        incidence = as_incidence(
            g, nodes, weight, keep_attributes=not is_igraph, pin_weights="weights"
        )
    else:
        incidence = from_igraph(g, nodes, weight=weight, label=label)._incidence.spelt_out()
    labels, others = positions_of_both(incidence, communities)
    score = score_labels(limited_to(incidence, "none"), canonical_labels(labels), table, resolution)
    graph = g if is_igraph else igraph_graph(incidence)
    is_node = np.zeros(graph.vcount(), np.bool_)
    is_node[incidence.origin.node_vertices if is_igraph else slice(len(labels))] = True
    membership = np.zeros(graph.vcount(), np.int64)
    membership[is_node] = labels
    if not is_node.all():
        are_placed = len(others) == len(incidence.edge_ids)
        membership[~is_node] = homes_for_all(incidence, labels, others if are_placed else None)
    membership = np.unique(membership, return_inverse=True)[1]
    return imported_igraph().VertexClustering(graph, membership.tolist(), modularity=score)
