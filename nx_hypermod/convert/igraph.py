"""igraph graphs. igraph itself is imported only to build one."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from ..core.extras import optional_module
from ..core.incidence import Attrs, Incidence, Origin
from ..core.labels import distinct, first_missing_value, library_of, listed, refuse_mask
from ..hypergraph import Hypergraph
from ..models.projection.weightings import Pairs
from .export import claim, incidence_rows, node_rows, vertex_rows
from .graph_source import Indices
from .graphs import read_graph

# Where our own exports, users and Graph.from_networkx keep labels.
NAME_ATTRIBUTES = ("_label", "name", "_nx_name")


def from_igraph(
    g: Any,
    nodes: Iterable[Any] | None = None,
    *,
    weight: str | None = "weight",
    multiplicity: str | None = None,
    label: str | None = None,
    bipartite: bool | None = None,
    membership_weight: str | None = None,
) -> Hypergraph:
    """Convert an igraph graph, keeping its weights, isolates and attributes.

    Vertices whose ``type`` (or ``bipartite``) is False become nodes, and the rest hyperedges.
    A graph with no marks and no `nodes` is an ordinary graph.

    Parameters
    ----------
    g : igraph.Graph
    nodes : iterable of indices, names or vertices, optional
        The side that holds the nodes, whatever the marks say. Integers are indices, unless
        `label` is given and they are all among its values.
    weight, multiplicity, bipartite, membership_weight
        As in `from_networkx`.
    label : str, optional
        The vertex attribute to take labels from, such as ``"name"``. The default is the
        vertex index. Labels must not repeat within a side.

    Examples
    --------
    >>> import igraph
    >>> g = igraph.Graph.Bipartite([0, 0, 0, 1], [(0, 3), (1, 3), (2, 3)])
    >>> g.vs["name"] = ["ann", "bo", "cy", "paper"]
    >>> hm.from_igraph(g, label="name").edges
    {'paper': ('ann', 'bo', 'cy')}
    """
    if library_of(g) != "igraph":
        raise TypeError(f"from_igraph needs an igraph.Graph, not {type(g).__name__}")
    incidence = read_graph(
        IgraphSource(g, label),
        nodes,
        weight,
        multiplicity=multiplicity,
        membership_weight=membership_weight,
        bipartite=bipartite,
        keep_attributes=True,
    )
    if label is not None:
        _refuse_repeated_labels(label, "nodes", incidence.nodes)
        _refuse_repeated_labels(label, "hyperedges", incidence.origin.edge_vertices)
    return Hypergraph._from_incidence(incidence)


def igraph_graph(incidence: Incidence) -> Any:
    """The marked bipartite graph of a hypergraph."""
    rows = _labelled(
        vertex_rows(incidence, "type", (False, True)), [*incidence.nodes, *incidence.edge_ids]
    )
    ends = incidence.pins, incidence.pin_edges() + len(incidence.nodes)
    return _built(incidence, rows, ends, _columns(incidence_rows(incidence)))


def igraph_pair_graph(incidence: Incidence, pairs: Pairs) -> Any:
    """The weighted graph of some pairs of a hypergraph's nodes."""
    rows = _labelled(node_rows(incidence), incidence.nodes)
    return _built(
        incidence, rows, (pairs.firsts, pairs.seconds), {"weight": pairs.weights.tolist()}
    )


def imported_igraph() -> Any:
    """The igraph module."""
    return optional_module("igraph", "this")


def _labelled(rows: list[Attrs], labels: Sequence[Hashable]) -> list[Attrs]:
    names_differ = any(row.get("name", x) != x for row, x in zip(rows, labels, strict=True))
    for row, label in zip(rows, labels, strict=True):
        if names_differ:
            claim(row, "_label", label)
        else:
            row["name"] = label
    return rows


def _built(
    incidence: Incidence, rows: list[Attrs], ends: tuple[Any, Any], edge_columns: Attrs
) -> Any:
    return imported_igraph().Graph(
        n=len(rows),
        edges=list(zip(ends[0].tolist(), ends[1].tolist(), strict=True)),
        graph_attrs={str(name): value for name, value in incidence.attributes.graph.items()},
        vertex_attrs=_columns(rows),
        edge_attrs=edge_columns,
    )


class IgraphSource:
    """An igraph graph as a `GraphSource`."""

    converter = "from_igraph"
    mark_names: tuple[str, ...] = ("type", "bipartite")
    nan_is_missing = True

    def __init__(self, g: Any, label: str | None = None) -> None:
        self._graph, self._label, self.directed = g, label, bool(g.is_directed())
        self.labels: Sequence[Hashable] = range(g.vcount())
        if label is not None and g.vcount():
            self.labels = _checked_labels(g, label)
        ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.int64, 2 * g.ecount())
        self.tails, self.heads = ends[0::2], ends[1::2]

    def vertices_named(self, nodes: Any) -> list[int]:
        names = ("name", "_nx_name") if self._label is None else (self._label,)
        by_name: dict[Hashable, set[int]] = {}
        for name in names:
            for vertex, value in enumerate(self.vertex_values(name)):
                by_name.setdefault(value, set()).add(vertex)
        nodes = listed(nodes, "nodes")
        refuse_mask(nodes, (), "nodes")
        integers = (node for node in nodes if isinstance(node, Integral))
        are_indices = self._label is None or not all(map(by_name.__contains__, integers))
        return [self._vertex_named(node, by_name, are_indices) for node in nodes]

    def _vertex_named(self, node: Any, by_name: dict[Hashable, set[int]], are_indices: bool) -> int:
        if getattr(node, "graph", None) is self._graph:
            return int(node.index)
        if are_indices and isinstance(node, Integral):
            matches = {int(node)} if 0 <= int(node) < len(self.labels) else set()
        else:
            matches = by_name.get(node, set())
        if not matches or node is None:
            raise nx.NodeNotFound(f"nodes= holds {node!r}, which is not in the graph")
        if len(matches) > 1:
            raise ValueError(
                f"nodes= holds {node!r}, which names several vertices; pass the vertices"
            )
        return min(matches)

    def origin(self, node_vertices: Indices, edge_vertices: Sequence[Hashable]) -> Origin:
        names = {self._label, *NAME_ATTRIBUTES, *self.mark_names}
        keys = {name: self._graph.vs[name] for name in self._graph.vs.attributes() if name in names}
        return Origin(edge_vertices, node_vertices, keys)

    def edge_ids(self) -> Sequence[Hashable]:
        return range(len(self.tails))

    def vertex_values(self, name: Hashable) -> list[Any]:
        return _column(self._graph.vs, name)

    def edge_values(self, name: Hashable) -> list[Any]:
        return _column(self._graph.es, name)

    def all_attributes(self) -> tuple[Attrs, Sequence[Attrs], Sequence[Attrs]]:
        g = self._graph
        return {name: g[name] for name in g.attributes()}, _rows(g.vs), _rows(g.es)


def _checked_labels(g: Any, label: str) -> list[Hashable]:
    if label not in g.vs.attributes():
        raise ValueError(f"label={label!r} is not one of the vertex attributes {g.vs.attributes()}")
    labels: list[Hashable] = g.vs[label]
    distinct(labels, f"the vertex attribute {label!r}")
    vertex = first_missing_value(labels)
    if vertex is not None:
        raise ValueError(f"vertex {vertex} has no {label!r}; fill it in, or leave out label=")
    return labels


def _refuse_repeated_labels(label: str, side: str, labels: Sequence[Hashable]) -> None:
    for value, count in Counter(labels).items():
        if count > 1:
            raise ValueError(
                f"{count} {side} have the {label} {value!r}; make them distinct, "
                "or leave out label= to use vertex indices"
            )


def _column(sequence: Any, name: Hashable) -> list[Any]:
    values: list[Any] = sequence[name] if name in sequence.attributes() else [None] * len(sequence)
    return values


def _rows(sequence: Any) -> list[Attrs]:
    """The attributes of each vertex or edge. igraph has None for a missing one."""
    if not sequence.attributes():
        return [{}] * len(sequence)
    rows: list[Attrs] = [{} for _ in range(len(sequence))]
    for name in sequence.attributes():
        for row, value in zip(rows, sequence[name], strict=True):
            if value is not None:
                row[name] = value
    return rows


def _columns(rows: Sequence[Attrs]) -> dict[str, list[Any]]:
    names = dict.fromkeys(chain.from_iterable(rows))
    return {str(name): [row.get(name) for row in rows] for name in names}
