"""The "graphml" format: a graph in XML, which may also have hyperedges of its own."""

import re
from collections.abc import Callable, Hashable
from typing import Any, NoReturn
from xml.parsers import expat

from ....core.incidence import Attrs, Incidence
from ..request import File, Request
from ..storage.source import FileFault
from .graph_files import FileGraph

_SIGNATURE = re.compile(r"(?:\s*<[?!][^<]*+)*+\s*<graphml\b")
_TYPES: dict[str, Callable[[str], Any]] = {
    "boolean": lambda text: text.strip().lower() in ("true", "1"),
    **dict.fromkeys(("int", "integer", "long"), int),
    **dict.fromkeys(("float", "double"), float),
}
_OWNERS = ("graph", "node", "edge", "hyperedge")


def is_signed(file: File) -> bool:
    """Whether its root is GraphML's."""
    return _SIGNATURE.match(file.top) is not None


def read(file: File, request: Request) -> Incidence:
    """The hypergraph. A vertex is labelled by its id; or its name, if igraph made the ids."""
    document, parser = _Document(FileGraph(request)), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = document.start, document.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = document.text.append, _refuse_entities
    try:
        parser.Parse(file.text.lstrip(), True)
    except FileFault:
        raise
    except expat.ExpatError as error:
        raise FileFault(f"it is not sound XML: {error}") from None
    except KeyError as error:
        raise FileFault(
            f"line {parser.CurrentLineNumber} lacks {error}, or uses it undeclared"
        ) from None
    except (ValueError, IndexError) as error:
        raise FileFault(f"line {parser.CurrentLineNumber} is not GraphML: {error!s:.100}") from None
    if document.graphs != 1:
        raise FileFault(f"it holds {document.graphs} graphs, and should hold one")
    return document.finished()


def _refuse_entities(*_: Any) -> NoReturn:
    raise FileFault("it declares an entity, which could expand without limit; write its text out")


class _Document:
    """Hands each element to a graph as it closes. Nested graphs are flattened."""

    def __init__(self, graph: FileGraph) -> None:
        self._graph, self.graphs = graph, 0
        self._keys: dict[str, tuple[str | None, Callable[[str], Any], str]] = {}
        self._defaults: dict[str, Attrs] = {owner: {} for owner in _OWNERS}
        self._open: list[tuple[dict[str, str], Attrs]] = []
        self._key, self._members = "", list[str]()
        self._plain_rows: list[Attrs] = []
        self._hyperedges, self._are_ids_made_up = 0, True
        self.text: list[str] = []

    def start(self, tag: str, fields: dict[str, str]) -> None:
        self.text.clear()
        if tag in _OWNERS:
            if tag == "graph" and not self._open:
                self.graphs += 1
                self._graph.is_directed = fields.get("edgedefault") == "directed"
            self._open.append((fields, dict(self._defaults[tag])))
        elif tag == "data":
            self._key = fields["key"]
        elif tag == "endpoint":
            self._members.append(fields["node"])
        elif tag == "key":
            self._key, parse = fields["id"], _TYPES.get(fields.get("attr.type", ""), str)
            self._keys[self._key] = fields.get("attr.name"), parse, fields.get("for", "all")

    def end(self, tag: str) -> None:
        if tag == "edge":
            fields, row = self._open.pop()
            self._graph.add_edge(fields["source"], fields["target"], row)
        elif tag in ("data", "default"):
            self._set_value(is_default=tag == "default")
        elif tag == "node":
            fields, row = self._open.pop()
            self._are_ids_made_up &= fields["id"] == f"n{len(self._plain_rows)}" and "name" in row
            self._plain_rows.append(row)
            self._graph.add_vertex(fields["id"], row)
        elif tag == "hyperedge":
            self._add_hyperedge(*self._open.pop())
        elif tag == "graph":
            self._graph.attributes = self._open.pop()[1]

    def _set_value(self, is_default: bool) -> None:
        name, parse, domain = self._keys[self._key]
        if name is None or not (text := "".join(self.text)).strip():
            return
        if (value := parse(text)) != value:  # igraph writes NaN for a number that is missing
            return
        owners = [self._defaults[o] for o in _OWNERS if domain in (o, "all")]
        for row in owners if is_default else [row for _, row in self._open[-1:]]:
            row[name] = value

    def _add_hyperedge(self, fields: dict[str, str], row: Attrs) -> None:
        key = ("hyperedge", fields.get("id", self._hyperedges))
        self._graph.add_vertex(key, row | {"bipartite": 1})
        for member in self._members:
            self._graph.add_edge(member, key, {})
        self._members.clear()
        self._hyperedges += 1

    def finished(self) -> Incidence:
        for row in self._plain_rows if self._hyperedges else ():
            row["bipartite"] = 0

        def name_of(key: Hashable, row: Attrs) -> Hashable:
            if isinstance(key, tuple):
                return key[1]
            return row["name"] if self._are_ids_made_up else key

        return self._graph.incidence(name_of)
