"""Writing the bipartite graph as GraphML or GEXF, with any communities."""

import colorsys
import io
import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import networkx as nx
import numpy as np

from ....core.incidence import Attrs, Incidence
from ....core.labels import is_missing
from ...export import claim, incidence_rows, vertex_rows
from ...graphs import ID_ATTRIBUTE
from ..storage.markup import xml_text

# NetworkX's writers take these for parts of the format, so an attribute so named becomes "_id".
_OF_GRAPHML = ("id", "key", "node_default", "edge_default")
_OF_GEXF = (
    *("id", "key", "label", "pid", "start", "end", "viz", "parents", "spells", "slices"),
    "networkx_key",
)
_GOLDEN_TURN = (5**0.5 - 1) / 2  # hues that are so far apart stay apart longest

# Further attributes, each with a value or None for every node and then every hyperedge.
VertexColumns = Mapping[str, Sequence[Any]]


def write_graphml(incidence: Incidence, suffix: str, columns: VertexColumns | None = None) -> bytes:
    """Each attribute has one type, as igraph needs."""
    G = _graph(incidence, columns or {}, _OF_GRAPHML, _OF_GRAPHML)
    G.graph.update(_plain_rows([incidence.attributes.graph], _OF_GRAPHML)[0])
    nx.write_graphml_xml(G, content := io.BytesIO())
    return content.getvalue().replace(b"\r", b"&#13;")  # a parser would make it a newline


def write_gexf(incidence: Incidence, suffix: str, columns: VertexColumns | None = None) -> bytes:
    """A vertex is labelled by its name, and coloured by its community."""
    G = _graph(incidence, columns or {}, _OF_GEXF, (*_OF_GEXF, "type"))
    for _, row in G.nodes(data=True):
        if "name" in row:
            row["label"] = str(row["name"])
        if columns:
            row["viz"] = {"color": _colour(row["community"], is_pale=row["bipartite"] == 1)}
    nx.write_gexf(G, content := io.BytesIO())
    return content.getvalue()


GRAPH_WRITERS = {".gexf": write_gexf, ".graphml": write_graphml}


def _graph(
    incidence: Incidence,
    columns: VertexColumns,
    of_vertices: Iterable[str],
    of_edges: Iterable[str],
) -> "nx.Graph[Any]":
    rows, count = vertex_rows(incidence, "bipartite", (0, 1)), len(incidence.nodes)
    for name, values in columns.items():
        pairs = list(zip(rows, values, strict=True))
        is_own = all(str(row.get(name, value)) == str(value) for row, value in pairs)
        for row, value in pairs:  # the user's attribute of that name is kept, if it differs
            if is_own:
                row.pop(name, None)
            claim(row, name, value)
    nodes, edges = _texts(incidence.nodes, "nodes"), _texts(incidence.edge_ids, "hyperedges")
    vertices, taken = edges, set(nodes)
    while not taken.isdisjoint(vertices):
        vertices = [f"edge {vertex}" for vertex in vertices]
    for row, edge in zip(rows[count:], edges, strict=True) if vertices is not edges else ():
        row[ID_ATTRIBUTE] = edge
    has_repeats = len(np.unique(incidence.pair_codes())) < len(incidence.pins)
    G: nx.Graph[Any] = nx.MultiGraph() if has_repeats else nx.Graph()
    G.add_nodes_from(zip([*nodes, *vertices], _plain_rows(rows, of_vertices), strict=True))
    members = map(nodes.__getitem__, incidence.pins.tolist())
    holders = map(vertices.__getitem__, incidence.pin_edges().tolist())
    links = _plain_rows(incidence_rows(incidence), of_edges)
    # The key of a parallel edge is written as its id, which must be the only one in the file.
    keys = [range(len(links))] * has_repeats
    G.add_edges_from(zip(members, holders, *keys, links, strict=True))
    return G


def _texts(labels: Sequence[Hashable], what: str) -> list[str]:
    texts = [xml_text(str(label)) for label in labels]
    if len(set(texts)) < len(texts):
        raise ValueError(
            f"this format has only text for ids, and two {what} would both be "
            f"{Counter(texts).most_common(1)[0][0]!r:.80}; write HIF, or relabel one"
        )
    return texts


def _plain_rows(rows: Sequence[Attrs], reserved: Iterable[str]) -> list[Attrs]:
    """With names that are text, and each attribute of the narrowest type that holds its values."""
    columns: dict[Hashable, dict[int, Any]] = {}
    for position, row in enumerate(rows):
        for name, value in row.items():
            if hasattr(value, "__len__") or not is_missing(value):
                columns.setdefault(name, {})[position] = value
    plain: list[Attrs] = [{} for _ in rows]
    taken = set(reserved)
    for name, values in columns.items():
        text = xml_text(str(name))
        while text in taken or (text != name and text in columns):
            text = f"_{text}"
        taken.add(text)
        kind = _common_type(list(values.values()))
        for position, value in values.items():
            plain[position][text] = xml_text(str(value)) if kind is str else kind(value)
    return plain


def _common_type(values: list[Any]) -> type:
    kinds = set(map(type, values))
    if all(issubclass(kind, bool | np.bool_) for kind in kinds):
        return bool
    if all(issubclass(kind, Integral) for kind in kinds):
        return int if all(abs(int(value)) < 2**53 for value in values) else str
    is_real = all(issubclass(kind, Real) for kind in kinds)
    return float if is_real and all(abs(value) < math.inf for value in values) else str


def _colour(community: int, is_pale: bool) -> dict[str, float]:
    """Hyperedges are paler than the nodes of their community."""
    lightness = 0.8 if is_pale else (0.45, 0.58, 0.35)[community // 8 % 3]
    shares = colorsys.hls_to_rgb((0.58 + community * _GOLDEN_TURN) % 1, lightness, 0.7)
    return {name: round(255 * share) for name, share in zip("rgb", shares, strict=True)} | {
        "a": 1.0
    }
