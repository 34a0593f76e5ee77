"""The "graphml" format: a graph in XML, which may also have hyperedges of its own."""

import re
from collections.abc import Callable, Hashable
from typing import Any

from ....core.incidence import Attrs, Incidence
from ..request import File, Request
from ..storage.markup import VALUE_TYPES, has_root, parse_xml
from ..storage.source import FileFault
from .graph_files import FileGraph

_OWNERS = frozenset(("graph", "node", "edge", "hyperedge", "endpoint"))
_HYPEREDGE = re.compile(r"<!--.*?(?:-->|\Z)|<(hyperedge)\b", re.DOTALL)


def is_signed(file: File) -> bool:
    """Whether its root is GraphML's."""
    return has_root(file.top, "graphml")


def read(file: File, request: Request) -> Incidence:
    """The hypergraph. A vertex is labelled by its id; or its name, if igraph made the ids."""
    text = file.text
    has_hyperedges = "<hyperedge" in text and any(x[1] for x in _HYPEREDGE.finditer(text))
    document = _Document(FileGraph(request), has_hyperedges)
    parse_xml(text, document, "GraphML")
    if document.graphs != 1:
        raise FileFault(f"it holds {document.graphs} graphs, and should hold one")
    return document.finished()


class _Document:
    """Hands each element to a graph as it closes. Nested graphs are flattened."""

    def __init__(self, graph: FileGraph, has_hyperedges: bool) -> None:
        self._graph, self._has_hyperedges, self.graphs = graph, has_hyperedges, 0
        self._keys: dict[str, tuple[str | None, Callable[[str], Any], str]] = {}
        self._defaults: dict[str, Attrs] = {owner: {} for owner in _OWNERS}
        self._open: list[tuple[dict[str, str], Attrs]] = []
        self._key, self._members = "", list[tuple[str, Attrs]]()
        self._node_count, self._hyperedge_count, self._are_ids_made_up = 0, 0, True
        self.text: list[str] = []

    def start(self, tag: str, fields: dict[str, str]) -> None:
        if tag == "data":
            self._key = fields["key"]
        elif tag in _OWNERS:
            if tag == "graph" and not self._open:
                self.graphs += 1
                self._graph.is_directed = fields.get("edgedefault") == "directed"
            self._open.append((fields, dict(self._defaults[tag])))
        elif tag == "key":
            self._key, parse = fields["id"], VALUE_TYPES.get(fields.get("attr.type", ""), str)
            name = fields.get("attr.name", None if "yfiles.type" in fields else self._key)
            self._keys[self._key] = name, parse, fields.get("for", "all")
        elif tag == "y:LabelModel":
            self._keep_drawn_label()
        self.text.clear()

    def end(self, tag: str) -> None:
        if tag == "edge":
            self._add_edge(*self._open.pop())
        elif tag in ("data", "default"):
            self._set_value(is_default=tag == "default")
        elif tag == "node":
            fields, row = self._open.pop()
            self._are_ids_made_up &= fields["id"] == f"n{self._node_count}" and "name" in row
            self._node_count += 1
            row = row | {"bipartite": 0} if self._has_hyperedges else row
            self._graph.add_vertex(fields["id"], row)
        elif tag == "endpoint":
            fields, row = self._open.pop()
            self._members.append((fields["node"], row))
        elif tag == "hyperedge":
            fields, row = self._open.pop()
            self._add_hyperedge(fields, row, self._members)
            self._members.clear()
        elif tag == "graph":
            self._graph.attributes = self._open.pop()[1]
        elif tag == "y:NodeLabel":
            self._keep_drawn_label()

    def _keep_drawn_label(self) -> None:
        """yEd has a node's label in its drawing, where elements may follow the text."""
        if (label := "".join(self.text).strip()) and "source" not in self._open[-1][0]:
            self._open[-1][1].setdefault("label", label)

    def _set_value(self, is_default: bool) -> None:
        name, parse, domain = self._keys[self._key]
        if name is None or not (text := "".join(self.text)).strip():
            return
        if (value := parse(text)) != value:  # igraph writes NaN for a number that is missing
            return
        if is_default:
            for owner in _OWNERS if domain == "all" else _OWNERS & {domain}:
                self._defaults[owner][name] = value
        elif self._open:
            self._open[-1][1][name] = value

    def _add_edge(self, fields: dict[str, str], row: Attrs) -> None:
        if self._has_hyperedges:
            self._add_hyperedge(fields, row, [(fields["source"], {}), (fields["target"], {})])
            return
        self._graph.add_edge(fields["source"], fields["target"], row)
        if "directed" in fields:
            self._graph.direct_last_edge(fields["directed"] in ("true", "1"))

    def _add_hyperedge(
        self, fields: dict[str, str], row: Attrs, members: list[tuple[str, Attrs]]
    ) -> None:
        key = (self._hyperedge_count, fields.get("id", self._hyperedge_count))
        self._graph.add_vertex(key, row | {"bipartite": 1})
        for member, own in members:
            self._graph.add_edge(member, key, own)
        self._hyperedge_count += 1

    def finished(self) -> Incidence:
        def name_of(key: Hashable, row: Attrs) -> Hashable:
            if isinstance(key, tuple):
                return key[1]
            return row["name"] if self._are_ids_made_up else key

        return self._graph.incidence(name_of)
