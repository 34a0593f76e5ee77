"""Turning plain collections of hyperedges into arrays."""

import io
import os
from collections.abc import Collection, Hashable, ItemsView, Iterator, Mapping, Sequence, Set
from itertools import chain
from typing import Any

import numpy as np

from ..core.incidence import Incidence, positions, starts_of
from ..core.labels import distinct, first_missing_value, library_of, listed, package_of
from ..core.weights import given_weights

_OTHER_FORMS = {
    "networkx": "a NetworkX graph; use from_networkx",
    "igraph": "an igraph graph; use from_igraph",
    "xgi": "an XGI hypergraph; pass it to any function as it is",
    "hypernetx": "a HyperNetX hypergraph; pass it to any function as it is",
    "scipy": "a sparse matrix; use from_incidence",
    **dict.fromkeys(
        ("pandas", "polars", "pyarrow"),
        "a data frame; use from_table(table, node_column, edge_column), or from_incidence(table) "
        "if it is a matrix with a row for each node and a column for each hyperedge",
    ),
    "nx_hypermod": "already a Hypergraph; its hyperedges are H.edges",
}


def collection_incidence(edges: Any, nodes: Any = None, weights: Any = None) -> Incidence:
    """The incidence of an iterable of iterables, or of ``{hyperedge id: members}``."""
    edge_ids, members = _hyperedges(edges)
    if isinstance(edges, set | frozenset) and not (weights is None or hasattr(weights, "items")):
        raise TypeError("a set of hyperedges has no order for weights to follow; use a list")
    starts = starts_of(np.fromiter(map(len, members), np.int64, len(members)))
    labels = _node_labels(edge_ids, members, nodes)
    index = positions(labels)
    pins = np.fromiter(map(index.__getitem__, chain.from_iterable(members)), np.uint32, starts[-1])
    weights = given_weights(weights, edge_ids, has_index=package_of(edges) == "pandas")
    incidence = Incidence(labels, edge_ids, starts, pins, weights)
    _refuse_missing_values(incidence)
    return incidence


def _hyperedges(edges: Any) -> tuple[Sequence[Hashable], list[Collection[Any]]]:
    library = library_of(edges)
    if library is None and hasattr(edges, "columns"):
        library = "pandas"  # some other data frame, which would yield its columns
    if library is not None:
        raise TypeError(f"edges is {_OTHER_FORMS[library]}")
    if isinstance(edges, str | os.PathLike | io.IOBase):
        kind = "string" if isinstance(edges, str) else "file"
        raise TypeError(f"edges is the {kind} {edges!r:.80}; to read a file, use read(path)")
    if type(edges).__name__.endswith(("MultiEdgeView", "EdgeDataView")):
        edges = list(edges)
        if any(len(edge) > 2 for edge in edges):
            raise TypeError(
                "these edges carry keys or data, which are not nodes; use from_networkx"
            )
    if type(edges).__name__ == "HypergraphView":
        raise TypeError("edges is a view of a HyperNetX hypergraph; pass the hypergraph itself")
    if isinstance(edges, ItemsView):
        edges = dict(edges)
    edge_ids: Sequence[Hashable]
    # A mapping or a pandas Series; NetworkX's G.edges is a mapping too, but its keys are the edges.
    if hasattr(edges, "items") and not isinstance(edges, Set):
        edge_ids, members = tuple(edges.keys()), [edge for _, edge in edges.items()]
        if len(set(edge_ids)) < len(edge_ids):
            raise ValueError("hyperedge ids repeat; pass a plain list of the hyperedges instead")
    elif isinstance(edges, Iterator):
        # Each is read at once: itertools.groupby spoils a group when the next is drawn.
        members = [_members(edge, position) for position, edge in enumerate(edges)]
        edge_ids = range(len(members))
    else:
        members = list(listed(edges, "the collection of hyperedges"))
        edge_ids = range(len(members))
    if not set(map(type, members)) <= {list, tuple}:
        members = [_members(*pair) for pair in zip(members, edge_ids, strict=True)]
    return edge_ids, members


def _members(edge: Any, edge_id: Hashable) -> Collection[Any]:
    if isinstance(edge, list | tuple):
        return tuple(edge)
    if (library := library_of(edge)) is not None:
        kind = _OTHER_FORMS[library].partition(";")[0].removeprefix("already ")
        raise TypeError(
            f"hyperedge {edge_id!r} is {kind}. If there is one for each time, call "
            "temporal_communities; or find the communities of each in turn, with the last result "
            "as initial=. If its nodes are one hyperedge, pass a set of them"
        )
    if isinstance(edge, Mapping):
        raise TypeError(
            f"hyperedge {edge_id!r} is a mapping, whose values would be lost; list its members, "
            "and give any weights as membership_weights="
        )
    return listed(edge, f"hyperedge {edge_id!r}")


def _node_labels(
    edge_ids: Sequence[Hashable], members: list[Collection[Any]], nodes: Any
) -> tuple[Hashable, ...]:
    labels = {} if nodes is None else distinct(listed(nodes, "nodes"), "nodes")
    try:
        labels.update(dict.fromkeys(chain.from_iterable(members)))
    except TypeError:
        for edge_id, edge in zip(edge_ids, members, strict=True):
            distinct(edge, f"hyperedge {edge_id!r}")  # raises, naming it
        raise
    return tuple(labels)


def _refuse_missing_values(incidence: Incidence) -> None:
    node = first_missing_value(incidence.nodes)
    if node is not None:
        holders = incidence.pin_edges()[incidence.pins == node]
        where = f"hyperedge {incidence.edge_ids[holders[0]]!r}" if len(holders) else "nodes"
        raise ValueError(
            f"{where} holds the missing value {incidence.nodes[node]!r}, which cannot be a node; "
            "drop or fill in the missing values first"
        )
