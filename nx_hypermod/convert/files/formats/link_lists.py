"""Graphs with a link on each line: NetworkX's "edgelist", and Cytoscape's "sif".

Neither marks sides. If no vertex is both a source and a target, the sources are the nodes.
"""

import ast
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ....core.incidence import Attrs, Incidence
from ..request import File, Request
from ..storage.source import FileFault, suffix_of
from .entries import chosen_relations
from .graph_files import FileGraph

_LINE = re.compile(r"^[ \t]*[^\s#].*", re.MULTILINE)
_LINK = re.compile(r"""([^{]+?)([ \t,;|])[ ]*"?(\{(?:['"].*)?\})"?[ \t,;]*""")
_NUMPY_NUMBER = re.compile(r"np\.(?:float|u?int)\d+\(([^()]*)\)")  # as NumPy 2 prints one

Link = tuple[str, str, Attrs]


def is_edgelist(file: File) -> bool:
    """Whether its first lines are each two ids and a dictionary, as `nx.write_edgelist` has it."""
    lines = _LINE.findall(file.top[:2000])[:3] if "{" in file.top else []
    links = [_LINK.fullmatch(line) for line in lines]
    return bool(links) and all(x and x[2] in x[1].strip() and '"' not in x[1] for x in links)


def read_edgelist(file: File, request: Request) -> Incidence:
    """The hypergraph, with any weights in the dictionaries."""
    return _incidence([_link(*line) for line in _numbered_lines(file.text)], [], request)


def is_sif(file: File) -> bool:
    """Whether it is so named."""
    return suffix_of(file.name) == ".sif" and not file.is_as_we_write_lists


def read_sif(file: File, request: Request) -> Incidence:
    """A line has a source, a relation and any number of targets; or a lone vertex.

    By the format's definition, spaces part the names only in a file that has no tab.
    """
    gap = "\t" if "\t" in file.text else None
    by_relation, lone = dict[str, dict[tuple[str, str], None]](), list[str]()
    for number, line in _numbered_lines(file.text):
        source, *rest = filter(None, map(str.strip, line.split(gap)))
        if len(rest) == 1:
            raise FileFault(f"line {number} should be a source, a relation and its targets")
        lone += [source] * (not rest)
        for target in rest[1:]:  # a link that is listed twice counts once
            by_relation.setdefault(rest[0], {})[source, target] = None
    relations = chosen_relations(list(by_relation), request)
    links: list[Link] = [(*pair, {}) for name in relations for pair in by_relation[name]]
    return _incidence(links, lone, request)


def _numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    lines = enumerate(text.split("\n"), 1)
    return ((number, line) for number, line in lines if line.strip()[:1] not in ("", "#"))


def _link(number: int, line: str) -> Link:
    link = _LINK.fullmatch(line)
    ends = list(filter(None, map(str.strip, link[1].split(link[2])))) if link else []
    if link is None or len(ends) != 2 or not isinstance(row := _literal(link[3]), dict):
        raise FileFault(
            f"line {number} should be two ids and a dictionary of plain values. If ids have "
            "spaces, write the graph again with tabs between them"
        )
    return ends[0], ends[1], row


@lru_cache(1024)
def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(_NUMPY_NUMBER.sub(r"\1", text))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None


def _incidence(links: list[Link], lone: list[str], request: Request) -> Incidence:
    graph, targets = FileGraph(request), {target for _, target, _ in links}
    has_sides = bool(links) and targets.isdisjoint(source for source, _, _ in links)
    for vertex in dict.fromkeys([*(end for link in links for end in link[:2]), *lone]):
        graph.add_vertex(vertex, {"bipartite": int(vertex in targets)} if has_sides else {})
    for link in links:
        graph.add_edge(*link)
    return graph.incidence()
