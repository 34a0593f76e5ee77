"""The public conversions from a hypergraph, in any form, to another form."""

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from networkx.algorithms.community.quality import NotAPartition

from ..core.incidence import Incidence
from ..core.labels import library_of
from .communities import PartitionLike, community_positions, positions_of_both
from .dispatch import as_incidence, check_weight_name
from .igraph import igraph_graph
from .incidence import incidence_matrix
from .networkx import networkx_graph
from .sides import homes_for_all, two_sided

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def _to_export(H: Any, nodes: Any, weight: Hashable | None) -> Incidence:
    return as_incidence(
        H, nodes, weight, keep_attributes=True, keep_order=True, pin_weights="weights"
    )


def to_networkx(
    H: Any, *, nodes: Iterable[Hashable] | None = None, weight: Hashable | None = "weight"
) -> "nx.Graph[Any]":
    """The bipartite NetworkX graph: nodes have ``bipartite=0``, and hyperedges 1.

    It is a MultiGraph if a hyperedge repeats a member. If any hyperedge shares its id with a
    node, every hyperedge's vertex is ``("edge", id)``; `from_networkx` restores the ids.
    Membership weights become the ``weight`` of the edges.

    If the graph needs the attribute ``bipartite`` or ``weight``, and one of yours has that name
    with another meaning, yours becomes ``_bipartite`` or ``_weight``.

    Examples
    --------
    >>> list(hm.to_networkx(hm.Hypergraph({"paper": ["ann", "bo"]})).edges)
    [('ann', 'paper'), ('bo', 'paper')]
    """
    return networkx_graph(_to_export(H, nodes, weight))


def to_igraph(
    H: Any, *, nodes: Iterable[Hashable] | None = None, weight: Hashable | None = "weight"
) -> Any:
    """The bipartite igraph graph: first the nodes, with ``type=False``, then the hyperedges.

    Labels go into ``name``, or into ``_label`` where the vertices have names of their own.

    If the graph needs the attribute ``type`` or ``weight``, and one of yours has that name with
    another meaning, yours becomes ``_type`` or ``_weight``.

    Examples
    --------
    >>> g = hm.to_igraph(hm.Hypergraph({"paper": ["ann", "bo"]}))
    >>> g.vs["name"], g.vs["type"]
    (['ann', 'bo', 'paper'], [False, False, True])
    """
    return igraph_graph(_to_export(H, nodes, weight))


def to_incidence(
    H: Any, *, nodes: Iterable[Hashable] | None = None, weight: Hashable | None = "weight"
) -> "csr_array[Any]":
    """The sparse matrix of repeats or membership weights, with a row for each of ``H.nodes``.

    Its columns are ``H.edges``. A matrix holds no labels or hyperedge weights. To restore them,
    call ``from_incidence(matrix, H.nodes, H.edges, weights=H.weights)``.

    Examples
    --------
    >>> hm.to_incidence(hm.Hypergraph([["a", "b"], ["b", "c", "c"]])).toarray().tolist()
    [[1, 0], [1, 1], [0, 2]]
    """
    return incidence_matrix(as_incidence(H, nodes, weight, keep_order=True, pin_weights="all"))


def to_labels(
    G: Any,
    communities: PartitionLike,
    *,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    both_sides: bool = False,
) -> dict[Any, int]:
    """``{node: the position of its community}``, in the order of the nodes.

    It suits ``networkx.set_node_attributes``, and its values suit scikit-learn. With
    `both_sides`, the vertices of the hyperedges follow. If `communities` hold the nodes alone,
    each hyperedge joins the community with most of its members; of equals, the first.

    Raises
    ------
    NotAPartition
        If `communities` misses, repeats or invents a node.

    Notes
    -----
    Here, as in every function, a partition may be any iterable of sets, a ``{node: label}`` or
    ``{label: nodes}`` dict or Series, or an ``igraph.VertexClustering``. A clustering of another
    graph, such as a projection, is matched by its vertices' ``_label``, ``name`` or ``_nx_name``,
    or without those by position.

    Examples
    --------
    >>> hm.to_labels([["a", "b"], ["b", "c"]], [{"b", "c"}, {"a"}])
    {'a': 1, 'b': 0, 'c': 0}
    """
    check_weight_name(weight)
    if both_sides:
        return _labels_of_both_sides(G, communities, nodes, weight)
    incidence = as_incidence(G, nodes, None, keep_order=True, pin_weights="all")
    positions = community_positions(incidence, communities).tolist()
    return dict(zip(incidence.nodes, positions, strict=True))


def _labels_of_both_sides(
    G: Any, communities: PartitionLike, nodes: Any, weight: Hashable | None
) -> dict[Any, int]:
    incidence, vertices = two_sided(G, nodes, None, keep_order=True)
    communities = list(communities) if isinstance(communities, Iterator) else communities
    try:
        positions = community_positions(vertices, communities)
    except NotAPartition:
        labels, others = positions_of_both(incidence, communities)
        if others:  # so some hyperedges were placed, and the rest forgotten
            raise
        if library_of(G) in ("nx_hypermod", "scipy", "hypernetx"):  # they have membership weights
            incidence = as_incidence(G, nodes, weight, keep_order=True, pin_weights="all")
        positions = np.concatenate([labels, homes_for_all(incidence, labels)])
    return dict(zip(vertices.nodes, positions.tolist(), strict=True))
