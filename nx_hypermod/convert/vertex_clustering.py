"""Reading an ``igraph.VertexClustering``, whose graph need not be the one that was converted."""

from collections.abc import Hashable
from typing import Any

from .._labels import library_of
from .._parts import Parts
from .igraph import NAME_ATTRIBUTES, IgraphSource


def is_vertex_clustering(thing: object) -> bool:
    """Whether this is an ``igraph.VertexClustering``."""
    return hasattr(thing, "membership") and library_of(getattr(thing, "graph", None)) == "igraph"


def clustering_groups(clustering: Any, parts: Parts) -> list[list[Hashable]]:
    """The communities, in the hypergraph's own labels."""
    membership = clustering.membership
    groups: list[list[Hashable]] = [[] for _ in range(len(clustering))]
    for label, vertex in _labelled_vertices(clustering.graph, parts):
        if membership[vertex] is not None and membership[vertex] >= 0:
            groups[membership[vertex]].append(label)
    return groups


def _labelled_vertices(g: Any, parts: Parts) -> list[tuple[Hashable, int]]:
    """By position if the vertices are the source graph's, and otherwise by name."""
    origin, attributes = parts.origin, g.vs.attributes()
    if origin.node_vertices is not None and _has_the_sources_vertices(g, parts):
        return list(zip(parts.nodes, origin.node_vertices.tolist(), strict=True))
    names = [
        *NAME_ATTRIBUTES,
        *(key for key in origin.vertex_keys if key not in IgraphSource.mark_names),
    ]
    columns = [g.vs[name] for name in names if name in attributes] or [range(g.vcount())]
    # A hyperedge may share its name with a node, so take one side at a time.
    marks = g.vs["type"] if "type" in attributes else [False] * g.vcount()
    readings = [
        [(column[v], v) for v in range(g.vcount()) if (marks[v] == 1) == side]
        for column in columns
        for side in (False, True)
    ]
    fitting = (r for r in readings if parts.node_index.keys() <= {label for label, _ in r})
    return next(fitting, readings[0])


def _has_the_sources_vertices(g: Any, parts: Parts) -> bool:
    keys, attributes = parts.origin.vertex_keys, g.vs.attributes()
    return g.vcount() == len(parts.nodes) + len(parts.origin.edge_vertices) and all(
        (g.vs[name] if name in attributes else None) == keys.get(name)
        for name in (*keys, *NAME_ATTRIBUTES)
    )
