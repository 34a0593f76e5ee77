"""The "gexf" format, Gephi's graph in XML. Versions 1.0 to 1.3 differ in nothing that we keep."""

from collections.abc import Callable
from typing import Any

from ....core.incidence import Attrs, Incidence
from ..request import File, Request
from ..storage.markup import VALUE_TYPES, has_root, parse_xml
from ..storage.source import FileFault, check_nesting
from .graph_files import FileGraph


def is_signed(file: File) -> bool:
    """Whether its root is GEXF's."""
    return has_root(file.top, "gexf")


def read(file: File, request: Request) -> Incidence:
    """The hypergraph, without its drawing and its times. Nested nodes are flattened."""
    graph = FileGraph(request)
    parse_xml(file.text, document := _Document(graph), "GEXF")
    if document.graphs != 1:
        raise FileFault(f"it holds {document.graphs} graphs, and should hold one")
    return graph.incidence(label="label")


class _Document:
    """Hands each node and edge to a graph as it closes."""

    def __init__(self, graph: FileGraph) -> None:
        self._graph, self.graphs, self._depth = graph, 0, 0
        # By class and id: an attribute's title and type.
        self._attributes: dict[tuple[str, str], tuple[str, Callable[[str], Any]]] = {}
        self._defaults: dict[str, Attrs] = {"node": {}, "edge": {}}
        self._declared = "node", ""
        self._open: list[tuple[str, dict[str, str], Attrs]] = []
        self.text: list[str] = []

    def start(self, tag: str, fields: dict[str, str]) -> None:
        self.text.clear()
        self._depth += 1
        check_nesting(self._depth)
        if tag in ("node", "edge"):
            self._open.append((tag, fields, dict(self._defaults[tag])))
        elif tag == "attvalue" and self._open:
            owner, _, row = self._open[-1]
            key = fields["for"] if "for" in fields else fields["id"]  # the second is version 1.0's
            self._set(row, (owner, key), fields.get("value", ""))
        elif tag == "attributes":
            self._declared = fields.get("class", "node"), ""
        elif tag == "attribute":
            self._declared = self._declared[0], fields["id"]
            parse = VALUE_TYPES.get(fields.get("type", "").lower(), str)
            self._attributes[self._declared] = fields.get("title", fields["id"]), parse
        elif tag == "graph":
            self.graphs += 1
            self._graph.is_directed = fields.get("defaultedgetype") == "directed"

    def end(self, tag: str) -> None:
        self._depth -= 1
        if tag == "edge":
            _, fields, row = self._open.pop()
            if "weight" in fields:
                row["weight"] = fields["weight"]
            self._graph.add_edge(fields["source"], fields["target"], row)
            if "type" in fields:
                self._graph.direct_last_edge(fields["type"] == "directed")
        elif tag == "node":
            _, fields, row = self._open.pop()
            if fields.get("label", fields["id"]) != fields["id"]:
                row["label"] = fields["label"]
            self._graph.add_vertex(fields["id"], row)
        elif tag == "default":
            self._set(self._defaults.get(self._declared[0], {}), self._declared, "".join(self.text))

    def _set(self, row: Attrs, key: tuple[str, str], text: str) -> None:
        """Gephi declares no edge's "weight", and writes values that are not of their type."""
        title, parse = self._attributes.get(key, (key[1], str))
        try:
            value = parse(text)
        except ValueError:
            value = text
        if text.strip() and value == value:
            row[title] = value
