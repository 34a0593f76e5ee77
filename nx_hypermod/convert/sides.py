"""Any form of hypergraph as a weighted bipartite graph, with a name for each vertex."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..core.incidence import Incidence, lone_nodes
from ..core.labels import library_of
from ..core.memberships import with_membership_weights
from ..core.splits import pluralities
from ..core.warnings import UnusedWeightsWarning, warn_caller
from ..engine.arrays import Offsets
from .communities import PartitionLike, positions_of_both
from .dispatch import as_incidence, check_weight_name
from .export import incidence_rows
from .graphs import read_graph
from .igraph import IgraphSource
from .networkx import NetworkXSource


class TwoSided(NamedTuple):
    """A bipartite graph. An edge's weight is the weight of its pin."""

    incidence: Incidence
    vertices: Incidence  # the nodes and then the hyperedges, as nodes to partition


def two_sided(
    G: Any,
    nodes: Any,
    weight: Hashable | None,
    keep_order: bool = False,
    keep_attributes: bool = False,
) -> TwoSided:
    """``weight`` is an attribute of the graph's edges; for other forms, of `to_networkx`'s."""
    check_weight_name(weight)
    if library_of(G) not in ("networkx", "igraph"):
        incidence = _weighted_by_memberships(G, nodes, weight, keep_order)
        return TwoSided(incidence, lone_nodes((*incidence.nodes, *incidence.edge_vertices())))
    source = NetworkXSource(G) if isinstance(G, nx.Graph) else IgraphSource(G)
    if weight is not None and all(value is None for value in source.edge_values(weight)):
        weight = None
    incidence = read_graph(
        source,
        nodes,
        None,
        membership_weight=weight,
        bipartite=True,
        keep_attributes=keep_attributes,
    )
    origin, vertices = incidence.origin, (*incidence.nodes, *incidence.origin.edge_vertices)
    # In igraph a vertex is its index, by which a VertexClustering can then be read.
    indices = None if origin.node_vertices is None else np.array(vertices, np.int64)
    origin = replace(origin, edge_vertices=(), node_vertices=indices)
    return TwoSided(incidence, replace(lone_nodes(vertices), origin=origin))


class Placed(NamedTuple):
    """A hypergraph with its attributes, and the position of each node's community."""

    incidence: Incidence
    labels: Offsets
    homes: Offsets  # of each hyperedge: as given, or else where most of it is; -1 if it is empty


def placed(G: Any, communities: PartitionLike, nodes: Any, weight: Hashable | None) -> Placed:
    """For a partition of the nodes, or of both sides. Then a graph's edges have the weights."""
    is_graph = library_of(G) in ("networkx", "igraph")
    incidence = as_incidence(
        G, nodes, None if is_graph else weight, keep_attributes=True, pin_weights="all"
    )
    labels, others = positions_of_both(incidence, communities)
    if is_graph and weight is not None:
        incidence = (
            two_sided(G, nodes, weight, keep_attributes=True).incidence
            if others
            else as_incidence(G, nodes, weight, keep_attributes=True, pin_weights="all")
        )
    return Placed(incidence, labels, homes_of(incidence, labels, others))


def homes_of(
    incidence: Incidence, labels: Offsets, given: Mapping[Hashable, int] | None = None
) -> Offsets:
    """Each hyperedge's community: that ``given`` to its vertex, or else where most of it is.

    Of equals it is the first, and for an empty hyperedge -1.
    """
    count = len(incidence.edge_ids)
    homes = pluralities(incidence.pin_edges(), labels[incidence.pins], count, incidence.pin_weights)
    if not given:
        return homes
    vertices = incidence.origin.edge_vertices
    vertices = vertices if given.keys() <= set(vertices) else incidence.edge_vertices()
    return np.array([given.get(*pair) for pair in zip(vertices, homes.tolist(), strict=True)])


def homes_for_all(
    incidence: Incidence, labels: Offsets, given: Mapping[Hashable, int] | None = None
) -> Offsets:
    """`homes_of`, where an empty hyperedge joins the first community."""
    homes = homes_of(incidence, labels, given)
    return np.where(homes >= 0, homes, labels.min() if len(labels) else 0)


def _weighted_by_memberships(
    G: Any, nodes: Any, weight: Hashable | None, keep_order: bool
) -> Incidence:
    own = None if weight is None else "weight"
    incidence = as_incidence(G, nodes, own, keep_order=keep_order, pin_weights="all")
    if (incidence.weights != incidence.weights[:1]).any():
        warn_caller(
            "the hyperedges' weights are unused: bipartite modularity weighs only memberships. To "
            "silence this, filter UnusedWeightsWarning",
            UnusedWeightsWarning,
        )
    if weight is None or (weight == "weight" and incidence.pin_weights is not None):
        return incidence
    if not incidence.attributes.incidences:
        return incidence if incidence.are_repeats else replace(incidence, pin_weights=None)
    incidence = replace(incidence.spelt_out(), pin_weights=None)
    return with_membership_weights(
        incidence, [row.get(weight) for row in incidence_rows(incidence)]
    )
