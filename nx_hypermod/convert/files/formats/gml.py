"""The "gml" format: a graph as keys and values, some of which are lists in brackets."""

import re
from collections.abc import Hashable
from typing import Any

from ....core.incidence import Attrs, Incidence
from ..request import File, Request
from ..storage.markup import unescaped
from ..storage.source import FileFault, line_at
from .graph_files import FileGraph

_OPENING = re.compile(r"^[ \t]*graph\s*\[", re.MULTILINE)
_TOKEN = re.compile(r'\s*+(?:([A-Za-z_]\w*+)\s*+(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|#.*|(\S))')


def is_signed(file: File) -> bool:
    """Whether it opens a graph."""
    return "graph" in file.top and _OPENING.search(file.top) is not None


def read(file: File, request: Request) -> Incidence:
    """The hypergraph. A vertex is known by its label, its name or its id."""
    if (opening := _OPENING.search(file.text)) is None:
        raise FileFault("it has no line that opens a graph, as 'graph [' does")
    graph = FileGraph(request)
    _parse(file.text, opening.end(), graph)
    graph.is_directed = bool(graph.attributes.pop("directed", 0))
    graph.attributes.pop("multigraph", None)
    return graph.incidence(_name_of)


def _parse(text: str, start: int, graph: FileGraph) -> None:
    depth, kind, row = 1, "", graph.attributes
    for token in _TOKEN.finditer(text, start):
        key, value, closing, stray = token.groups()
        if value == "[":
            depth += 1
            if depth == 2:
                kind, row = key, {}
        elif key:
            if depth <= 2:
                row[key] = _value(value, text, token.end())
        elif closing:
            depth -= 1
            if depth == 1:
                _add(graph, kind, row, text, token.end())
                row = graph.attributes
            elif depth == 0:
                return _check_rest(text, token.end())
        elif stray:
            raise FileFault(f"line {line_at(text, token.end())} should be a key and its value")
    raise FileFault("it ends before its brackets close, so it is cut short")


def _check_rest(text: str, start: int) -> None:
    """Other keys may follow the graph. More of a graph may not, since it would be lost."""
    depth = 0
    for token in _TOKEN.finditer(text, start):
        key, value, closing, stray = token.groups()
        is_lost = depth == 0 and key in ("graph", "node", "edge")
        depth += (value == "[") - bool(closing)
        if is_lost or stray or depth < 0:
            raise FileFault(
                f"line {line_at(text, token.end())} should be a key and its value, inside one graph"
            )


def _add(graph: FileGraph, kind: str, row: Attrs, text: str, position: int) -> None:
    try:
        if kind == "edge":
            graph.add_edge(row["source"], row["target"], row)
        elif kind == "node":
            graph.add_vertex(row.pop("id"), {key: x for key, x in row.items() if x == x})
    except KeyError as error:
        raise FileFault(
            f"the {kind} that ends on line {line_at(text, position)} has no {error}"
        ) from None


def _value(token: str, text: str, position: int) -> Any:
    if token[0] == '"':
        return unescaped(token[1:-1])
    try:
        return int(token) if token.lstrip("-").isdecimal() else float(token)
    except ValueError:
        if token.isidentifier() and token not in ("node", "edge"):  # some writers quote no words
            return token
    raise FileFault(
        f"line {line_at(text, position)} has the value {token!r:.40}, which is neither a number "
        "nor text"
    )


def _name_of(key: Hashable, row: Attrs) -> Hashable:
    return row.pop("label") if "label" in row else row.get("name", key)
