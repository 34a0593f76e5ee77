"""Graphs in JSON: the node-link form of NetworkX and D3, and Cytoscape's elements."""

from collections.abc import Hashable
from typing import Any

from ....core.incidence import Attrs, Incidence
from ..request import Request
from ..storage.source import FileFault
from .graph_files import FileGraph

_LINKS = ("links", "edges", "adjacency")
_KEYS = ("id", "key", "name")  # what a node is known by, in order of preference


def is_graph(value: Any) -> bool:
    """Whether it has objects for nodes, and a place for their links."""
    if type(value) is not dict:
        return False
    parts = value.get("elements", value)
    if type(parts) is list:
        return bool(parts) and all(type(x) is dict and "data" in x for x in parts)
    nodes = parts.get("nodes") if type(parts) is dict else None
    has_links = parts is not value or not parts.keys().isdisjoint(_LINKS)
    return type(nodes) is list and has_links and all(type(node) is dict for node in nodes)


def read(document: dict[str, Any], request: Request) -> Incidence:
    """The hypergraph. Cytoscape numbers its nodes, so there they are known by name."""
    graph, is_cytoscape = FileGraph(request), "elements" in document
    if "adjacency" in document and not is_cytoscape:
        raise FileFault("it is NetworkX's adjacency data; write it with node_link_data instead")
    nodes, links = _parts(document.get("elements", document))
    field = next((key for key in _KEYS if all(key in node for node in nodes)), None)
    keys: list[Any] = (
        [_key(node.pop(field)) for node in nodes] if field else list(range(len(nodes)))
    )
    ends = [_ends(link, number) for number, link in enumerate(links, 1)]
    known = _keys_by_end(keys, {end for pair in ends for end in pair})
    for key, node in zip(keys, nodes, strict=True):
        graph.add_vertex(key, {name: x for name, x in node.items() if x is not None})
    for link, (tail, head) in zip(links, ends, strict=True):
        graph.add_edge(known.get(tail, tail), known.get(head, head), link)
    graph.is_directed = document.get("directed") is True
    graph.attributes = document["graph"] if type(document.get("graph")) is dict else {}
    return graph.incidence(label="name" if is_cytoscape else None)


def _keys_by_end(keys: list[Hashable], ends: set[Hashable]) -> dict[Hashable, Hashable]:
    """Links may spell an id as text or as a number. Those of older D3 count the nodes instead."""
    if ends <= set(keys):
        return {}
    by_text = {str(key): key for key in keys}
    if by_text.keys() >= set(map(str, ends)):
        return {end: by_text[str(end)] for end in ends}
    are_counted = ends <= set(range(len(keys))) and not any(type(key) is int for key in keys)
    return dict(enumerate(keys)) if are_counted else {}


def _parts(parts: Any) -> tuple[list[Attrs], list[Attrs]]:
    """The attributes of the nodes, and of the links."""
    if type(parts) is list:
        rows = list(map(_row, parts))
        links = [row for row in rows if "source" in row and "target" in row]
        return [row for row in rows if "source" not in row or "target" not in row], links
    links = parts.get("links", parts.get("edges", []))
    if type(links) is not list or not all(type(link) is dict for link in links):
        raise FileFault("its links must be an array of objects")
    return list(map(_row, parts["nodes"])), list(map(_row, links))


def _row(element: dict[str, Any]) -> Attrs:
    """Cytoscape has the attributes under "data", beside the drawing."""
    is_nested = type(element.get("data")) is dict and not element.keys() & {"id", "source"}
    return element["data"] if is_nested else element


def _ends(link: Attrs, number: int) -> tuple[Hashable, Hashable]:
    if "source" not in link or "target" not in link:
        raise FileFault(f"link {number} lacks its 'source' or its 'target'")
    return _key(link["source"]), _key(link["target"])


def _key(value: Any) -> Hashable:
    if value is None or type(value) is dict:
        raise FileFault(f"{value!r:.60} stands where the id of a node should")
    return tuple(map(_key, value)) if type(value) is list else value
