"""Reading a graph as a hypergraph, in the same way for every graph library."""

from collections.abc import Hashable, Sequence, Set
from dataclasses import replace
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np

from ..core.incidence import Attributes, Attrs, Incidence, starts_of
from ..core.memberships import (
    with_counts,
    with_membership_weights,
)
from ..core.warnings import MisreadingWarning, warn_caller
from ..core.weights import checked_weights
from ..parsing.misreading import COUNTED, check_reading
from .graph_source import GraphSource, Indices, Mask, ends_of
from .graph_weights import (
    PinWeightNames,
    edge_pin_weights,
    sorted_memberships,
    warn_of_unused_weights,
)

# Holds a hyperedge's id where its vertex had to take another name.
ID_ATTRIBUTE = "_hyperedge_id"
_NAME_A_SIDE = "pass nodes= to say which side holds the nodes"


def read_graph(
    source: GraphSource,
    nodes: Any,
    weight: Hashable | None,
    *,
    multiplicity: Hashable | None = None,
    membership_weight: Hashable | None = None,
    bipartite: bool | None = None,
    keep_attributes: bool = False,
) -> Incidence:
    """The hypergraph of a bipartite graph, or of an ordinary one with edges of size two."""
    if multiplicity is not None and membership_weight is not None:
        raise ValueError(
            "give multiplicity= for repeats or membership_weight= for weights, not both"
        )
    is_node = _node_side(source, nodes, bipartite)
    if is_node is not None:
        names = PinWeightNames(multiplicity, membership_weight)
        incidence = _read_bipartite(source, is_node, weight, names, keep_attributes)
        check_reading(incidence, COUNTED)
        return incidence
    if multiplicity is not None or membership_weight is not None:
        raise ValueError(
            f"{'membership_weight' if multiplicity is None else 'multiplicity'}= needs a bipartite "
            f"graph, but this one is read as an ordinary graph; {_NAME_A_SIDE}"
        )
    incidence = _read_ordinary(source, weight, bipartite is None, keep_attributes)
    if bipartite is None:  # else the caller has asked for just what NetworkX would see
        check_reading(incidence, COUNTED)
    return incidence


def _is_mark(value: Any) -> bool:
    """Whether a value names a side: 0 or False for nodes, 1 or True for hyperedges."""
    return isinstance(value, int | Real | np.bool_) and value in (0, 1)


def _node_side(source: GraphSource, nodes: Any, bipartite: bool | None) -> Mask | None:
    """Which vertices are nodes, or None for an ordinary graph."""
    if bipartite not in (None, True, False):
        raise TypeError(f"bipartite must be True, False or None, not {bipartite!r}")
    if bipartite is not None and not bipartite:
        if nodes is not None:
            raise ValueError("nodes= names one side of a bipartite graph, but bipartite=False")
        return None
    if nodes is not None:
        is_node = np.zeros(len(source.labels), np.bool_)
        is_node[source.vertices_named(nodes)] = True
        return is_node
    marked = _marked_side(source)
    if marked is None and bipartite:
        raise nx.NetworkXError(
            f"no vertex has a {source.mark_names[0]!r} attribute; {_NAME_A_SIDE}"
        )
    return marked


def _marked_side(source: GraphSource) -> Mask | None:
    """Which vertices are marked as nodes, or None if no vertex has a mark."""
    columns = {name: source.vertex_values(name) for name in source.mark_names}
    valid = {name: marks for name, marks in columns.items() if all(map(_is_mark, marks))}
    if valid:
        first, *others = valid.values()
        if any(marks != first for marks in others):
            names = " and ".join(map(repr, valid))
            raise nx.NetworkXError(f"the attributes {names} disagree; {_NAME_A_SIDE}")
        return ~np.array(first, np.bool_)
    for name, marks in columns.items():
        if any(mark is not None for mark in marks):
            label, mark = next(
                p for p in zip(source.labels, marks, strict=True) if not _is_mark(p[1])
            )
            fault = f"no {name!r} attribute, unlike others" if mark is None else f"{name}={mark!r}"
            raise nx.NetworkXError(
                f"vertex {label!r} has {fault}; mark every node 0 and every hyperedge 1, "
                f"or {_NAME_A_SIDE}. If it has no sides, convert it with "
                f"{source.converter}(G, bipartite=False)"
            )
    return None


def _read_ordinary(
    source: GraphSource, weight: Hashable | None, may_warn: bool, keep_attributes: bool
) -> Incidence:
    if source.directed:
        raise nx.NetworkXNotImplemented(
            "not implemented for a directed graph that is not marked as bipartite; use "
            "to_undirected() first (as_undirected() in igraph), or pass nodes= if it has two sides"
        )
    edge_ids = source.edge_ids()
    weights = np.ones(len(edge_ids))
    if weight is not None:
        weights = checked_weights(source.edge_values(weight), edge_ids, source.nan_is_missing)
    if may_warn and is_two_colourable(len(source.labels), source.tails, source.heads):
        warn_of_unmarked_sides(source.converter)
    attributes = Attributes()
    if keep_attributes:
        graph, vertices, edges = source.all_attributes()
        attributes = Attributes(dict(graph), _copied(vertices), _copied(edges))
    pins = np.column_stack([source.tails, source.heads]).astype(np.uint32).ravel()
    starts = starts_of(np.full(len(edge_ids), 2))
    origin = source.origin(np.arange(len(source.labels)), ())
    return Incidence(tuple(source.labels), edge_ids, starts, pins, weights, attributes, origin)


def unmarked_sides_in_words(cure: str) -> str:
    """How a graph that could be bipartite was read, and what to do if it is."""
    return (
        "this graph has two sides but no marks to say which holds the nodes, so it is read as an "
        f"ordinary graph. If one side holds groups, {cure}"
    )


def warn_of_unmarked_sides(converter: str) -> None:
    """Say that a graph which could be bipartite is not read so."""
    warn_caller(
        f"{unmarked_sides_in_words('pass the other as nodes=')}. To silence this, convert it with "
        f"{converter}(G, bipartite=False)",
        MisreadingWarning,
    )


def is_two_colourable(n: int, tails: Indices, heads: Indices) -> bool:
    """True when it has edges, and no vertex reaches its own copy in the double cover."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if len(tails) == 0:
        return False
    ends = np.concatenate([tails, heads]), np.concatenate([heads, tails]) + n
    cover = coo_array((np.ones(len(ends[0]), np.bool_), ends), shape=(2 * n, 2 * n))
    components = connected_components(cover, directed=False)[1]
    return bool((components[:n] != components[n:]).all())


def _read_bipartite(
    source: GraphSource,
    is_node: Mask,
    weight: Hashable | None,
    names: PinWeightNames,
    keep_attributes: bool,
) -> Incidence:
    outward = is_node[source.tails]
    _refuse_edges_within_a_side(source, outward, is_node[source.heads])
    node_vertices, edge_vertices = np.flatnonzero(is_node), np.flatnonzero(~is_node)
    ranks = np.where(is_node, is_node.cumsum(), (~is_node).cumsum()) - 1
    nodes = ranks[np.where(outward, source.tails, source.heads)]
    edges = ranks[np.where(outward, source.heads, source.tails)]
    given = edge_pin_weights(source, names, outward)
    keys, pin_weights = sorted_memberships(
        source, edges * len(is_node) + nodes, outward, given, names
    )
    pin_edges, pins = np.divmod(keys, max(len(is_node), 1))
    vertex_labels = _taken(source.labels, edge_vertices)
    edge_ids = _edge_ids(vertex_labels, _taken(source.vertex_values(ID_ATTRIBUTE), edge_vertices))
    weights = np.ones(len(edge_ids))
    if weight is not None:
        values = _taken(source.vertex_values(weight), edge_vertices)
        weights = checked_weights(values, edge_ids, source.nan_is_missing)
        if given is None and all(value is None for value in values):
            warn_of_unused_weights(source, weight)
    incidence = Incidence(
        nodes=_taken(source.labels, node_vertices),
        edge_ids=edge_ids,
        starts=starts_of(np.bincount(pin_edges, minlength=len(edge_ids))),
        pins=pins.astype(np.uint32),
        weights=weights,
        origin=source.origin(node_vertices, vertex_labels),
    )
    if names.membership_weight is not None and pin_weights is not None:
        incidence = with_membership_weights(incidence, pin_weights)
    elif pin_weights is not None:
        incidence = with_counts(incidence, pin_weights)
    if not keep_attributes:
        return incidence
    attributes = _bipartite_attributes(source, is_node, edges, nodes, names.multiplicity)
    return replace(incidence, attributes=attributes)


def _refuse_edges_within_a_side(source: GraphSource, tail_sides: Mask, head_sides: Mask) -> None:
    faulty = np.flatnonzero(tail_sides == head_sides)
    if len(faulty):
        side = "nodes" if tail_sides[faulty[0]] else "hyperedges"
        raise nx.NetworkXError(
            f"edge {ends_of(source, faulty[0])!r} joins two {side}, but a bipartite graph joins "
            "nodes to hyperedges only; remove it, or correct the marks or nodes=. A projection "
            f"keeps its marks: convert one with {source.converter}(G, bipartite=False)"
        )


def _edge_ids(labels: tuple[Hashable, ...], stored: tuple[Any, ...]) -> tuple[Hashable, ...]:
    """The ids that an export stored, unless later edits have made them ambiguous."""
    if all(edge_id is None for edge_id in stored):
        return labels
    ids = tuple(label if x is None else x for label, x in zip(labels, stored, strict=True))
    return ids if len(set(ids)) == len(ids) else labels


def _bipartite_attributes(
    source: GraphSource, is_node: Mask, edges: Indices, nodes: Indices, multiplicity: Hashable
) -> Attributes:
    """All attributes but those that the structure now holds: marks, ids and multiplicities."""
    graph, vertex_rows, edge_rows = source.all_attributes()
    marks = [name for name in source.mark_names if all(map(_is_mark, source.vertex_values(name)))]
    spent = {ID_ATTRIBUTE, *marks}
    incidences: dict[tuple[int, int], list[Attrs]] = {}
    if any(edge_rows):
        for edge, node, row in zip(edges.tolist(), nodes.tolist(), edge_rows, strict=True):
            kept = {key: value for key, value in row.items() if key != multiplicity}
            incidences.setdefault((edge, node), []).append(kept)
    return Attributes(
        graph=dict(graph),
        nodes=_copied(_taken(vertex_rows, np.flatnonzero(is_node)), spent),
        edges=_copied(_taken(vertex_rows, np.flatnonzero(~is_node)), spent),
        incidences=incidences,
    )


def _copied(rows: Sequence[Attrs], spent: Set[Hashable] = frozenset()) -> dict[int, Attrs]:
    return {
        position: {key: value for key, value in row.items() if key not in spent}
        for position, row in enumerate(rows)
        if not row.keys() <= spent
    }


def _taken(items: Sequence[Any], indices: Indices) -> tuple[Any, ...]:
    return tuple(map(items.__getitem__, indices.tolist()))
