"""NetworkX graphs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, compress
from typing import Any

import networkx as nx
import numpy as np

from ..core.incidence import Attrs, Incidence, Origin, positions
from ..core.labels import distinct, listed, refuse_mask
from ..hypergraph import Hypergraph
from ..models.projection.weightings import Pairs
from .export import incidence_rows, node_rows, vertex_rows
from .graph_source import Indices
from .graphs import ID_ATTRIBUTE, read_graph


def from_networkx(
    G: "nx.Graph[Any]",
    nodes: Iterable[Hashable] | None = None,
    *,
    weight: Hashable | None = "weight",
    multiplicity: Hashable | None = None,
    bipartite: bool | None = None,
    membership_weight: Hashable | None = None,
) -> Hypergraph:
    """Convert a NetworkX graph, keeping its labels, weights, isolates and attributes.

    Vertices marked ``bipartite=0`` become nodes, and those marked 1 hyperedges. A graph with
    no marks and no `nodes` is an ordinary graph: each edge is a hyperedge of size two.

    Parameters
    ----------
    G : NetworkX graph
        Parallel edges are repeated membership. A bipartite graph may be directed.
    nodes : iterable, optional
        The side that holds the nodes, whatever the marks say.
    weight : str or None
        The attribute of a hyperedge's vertex, or of an ordinary edge, that holds its weight.
    multiplicity : str, optional
        An attribute of the bipartite edges that says how often each member counts.
    bipartite : bool, optional
        False reads `G` as an ordinary graph, without a warning. True insists on two sides.
    membership_weight : str, optional
        An attribute of the bipartite edges that holds a real weight for each membership, such as
        a rating. One that is missing is 1, and 0 is no membership.

    Raises
    ------
    NetworkXError
        If the marks are incomplete or not 0 and 1, or if an edge lies within one side.
    NetworkXNotImplemented
        If `G` is a directed ordinary graph.

    Examples
    --------
    >>> G = nx.davis_southern_women_graph()
    >>> hm.from_networkx(G)
    <Hypergraph with 18 nodes and 14 hyperedges of size 3 to 14>
    >>> hm.from_networkx(G, nodes=G.graph["bottom"])
    <Hypergraph with 14 nodes and 18 hyperedges of size 2 to 8>
    """
    if not isinstance(G, nx.Graph):
        raise TypeError(f"from_networkx needs a NetworkX graph, not {type(G).__name__}")
    incidence = read_graph(
        NetworkXSource(G),
        nodes,
        weight,
        multiplicity=multiplicity,
        membership_weight=membership_weight,
        bipartite=bipartite,
        keep_attributes=True,
    )
    return Hypergraph._from_incidence(replace(incidence, edge_ids=tuple(incidence.edge_ids)))


def networkx_graph(incidence: Incidence) -> "nx.Graph[Any]":
    """The marked bipartite graph of a hypergraph."""
    rows = vertex_rows(incidence, "bipartite", (0, 1))
    edge_vertices = incidence.edge_vertices()
    if edge_vertices is not incidence.edge_ids:
        for row, edge_id in zip(rows[len(incidence.nodes) :], incidence.edge_ids, strict=True):
            row[ID_ATTRIBUTE] = edge_id
    if None in incidence.edge_index:
        raise ValueError("a hyperedge has the id None, which NetworkX does not allow")
    has_repeats = len(incidence.with_repeats("merge").pins) < len(incidence.pins)
    G: nx.Graph[Any] = nx.MultiGraph() if has_repeats else nx.Graph()
    G.graph.update(incidence.attributes.graph)
    G.add_nodes_from(zip(chain(incidence.nodes, edge_vertices), rows, strict=True))
    members = map(incidence.nodes.__getitem__, incidence.pins.tolist())
    holders = map(edge_vertices.__getitem__, incidence.pin_edges().tolist())
    G.add_edges_from(zip(members, holders, incidence_rows(incidence), strict=True))
    return G


def networkx_pair_graph(incidence: Incidence, pairs: Pairs) -> "nx.Graph[Any]":
    """The weighted graph of some pairs of a hypergraph's nodes."""
    G: nx.Graph[Any] = nx.Graph()
    G.graph.update(incidence.attributes.graph)
    G.add_nodes_from(zip(incidence.nodes, node_rows(incidence), strict=True))
    ends = (map(incidence.nodes.__getitem__, end.tolist()) for end in (pairs.firsts, pairs.seconds))
    G.add_weighted_edges_from(zip(*ends, pairs.weights.tolist(), strict=True))
    return G


class NetworkXSource:
    """A NetworkX graph as a `GraphSource`."""

    converter = "from_networkx"
    mark_names: tuple[str, ...] = ("bipartite",)
    nan_is_missing = False

    def __init__(self, G: "nx.Graph[Any]") -> None:
        self._graph, self.directed = G, G.is_directed()
        adjacency = _ordered_adjacency(G)
        self.labels: Sequence[Hashable] = list(adjacency)
        self._index = positions(self.labels)
        self._vertex_rows = list(map(dict(G.nodes(data=True)).__getitem__, self.labels))
        degrees = np.fromiter(map(len, adjacency.values()), np.int64, len(adjacency))
        tails = np.repeat(np.arange(len(degrees)), degrees)
        heads = self._vertices(chain.from_iterable(adjacency.values()))
        first_sight = (tails <= heads) | self.directed
        self.tails, self.heads = tails[first_sight], heads[first_sight]
        data = chain.from_iterable(row.values() for row in adjacency.values())
        self._edge_rows: list[Attrs] = list(compress(data, first_sight.tolist()))
        self._keys: list[Hashable] | None = None
        if G.is_multigraph():
            repeats = list(map(len, self._edge_rows))
            self.tails, self.heads = self.tails.repeat(repeats), self.heads.repeat(repeats)
            self._keys = list(chain.from_iterable(self._edge_rows))
            self._edge_rows = [row for keyed in self._edge_rows for row in keyed.values()]

    def _vertices(self, labels: Iterable[Any]) -> Indices:
        own: Any = self.labels
        if set(map(type, own)) != {int} or not 0 <= min(own) <= max(own) < 8 * len(own):
            return np.fromiter(map(self._index.__getitem__, labels), np.int64)
        table = np.empty(max(own) + 1, np.int64)  # several times faster than the dict
        table[own] = np.arange(len(own))
        return table[np.fromiter(labels, np.int64)]

    def vertices_named(self, nodes: Any) -> list[int]:
        labels = distinct(listed(nodes, "nodes"), "nodes")
        refuse_mask(labels, self.labels, "nodes")
        try:
            return [self._index[label] for label in labels]
        except KeyError as error:
            raise nx.NodeNotFound(f"nodes= holds {error}, which is not in the graph") from None

    def origin(self, node_vertices: Indices, edge_vertices: Sequence[Hashable]) -> Origin:
        return Origin(edge_vertices)

    def edge_ids(self) -> Sequence[Hashable]:
        return _EdgeIds(self.labels, self.tails, self.heads, self._keys)

    def vertex_values(self, name: Hashable) -> list[Any]:
        return [row.get(name) for row in self._vertex_rows]

    def edge_values(self, name: Hashable) -> list[Any]:
        return [row.get(name) for row in self._edge_rows]

    def all_attributes(self) -> tuple[Attrs, Sequence[Attrs], Sequence[Attrs]]:
        return self._graph.graph, self._vertex_rows, self._edge_rows


@dataclass
class _EdgeIds(Sequence[Hashable]):
    """``(u, v)`` or ``(u, v, key)`` for each edge, made on demand: most calls need none."""

    labels: Sequence[Hashable]
    tails: Indices
    heads: Indices
    keys: list[Hashable] | None

    def __len__(self) -> int:
        return len(self.tails)

    def __getitem__(self, edge: Any) -> Any:
        ends = self.labels[self.tails[edge]], self.labels[self.heads[edge]]
        return ends if self.keys is None else (*ends, self.keys[edge])

    def __iter__(self) -> Iterator[Hashable]:
        ends = [map(self.labels.__getitem__, end.tolist()) for end in (self.tails, self.heads)]
        return zip(*ends, *([] if self.keys is None else [self.keys]), strict=True)


def _ordered_adjacency(G: "nx.Graph[Any]") -> dict[Hashable, Any]:
    """A subgraph view may iterate over a set, whose order varies; its parent's order does not."""
    adjacency: dict[Hashable, Any] = dict(G.adjacency())
    parent = G
    while nx.is_frozen(parent) and isinstance(getattr(parent, "_graph", None), nx.Graph):
        parent = parent._graph
    index = {} if parent is G else positions([vertex for vertex in parent if vertex in adjacency])
    if len(index) < len(adjacency):  # it is no view, though it may have a _graph of its own
        return adjacency
    return {
        vertex: {
            other: adjacency[vertex][other]
            for other in sorted(adjacency[vertex], key=index.__getitem__)
        }
        for vertex in index
    }
