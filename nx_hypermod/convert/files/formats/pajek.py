"""The "pajek" format. ``*Vertices n m`` makes the first m of n vertices the nodes."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....core.incidence import Incidence
from ....core.warnings import warn_of_misreading
from ..request import File, Request
from ..storage.markup import unescaped
from ..storage.source import FileFault, check_claim
from ..text.ids import integers_or_text
from ..text.number_lines import NumberLines
from .entries import (
    Entries,
    Side,
    chosen_relations,
    doubt_one_mode,
    named,
    numbered,
    one_mode,
    two_mode,
)

_SIGNATURE = re.compile(r"^[ \t]*\*vertices[ \t]+\d", re.IGNORECASE | re.MULTILINE)
_SECTION = re.compile(r"\n[ \t]*\*(\w*)(.*)")
# NetworkX leaves the quotes inside a name as they are, so such a name ends before the coordinates.
_QUOTED = r"""[^"\\]*+|(?:\\"|[^"])*?|.*?(?="\s*$|"\s+[-\d.])"""  # the usual kind first, for speed
_VERTEX = re.compile(rf"""\s*([0-9]{{1,18}})(?:\s+(?:"({_QUOTED})"|([^\s"]\S*))(?:\s.*)?)?\s*""")
_RELATION = re.compile(r'\s*:\s*(\d+)(?:\s+"([^"]*)")?')
_OWN_RELATION = re.compile(r"^[ \t]*(\d+):.*", re.MULTILINE)
# A line may have a relation's number before it, and a colour, a label or times after it.
_TRIMMINGS = re.compile(r"^[ \t]*\d+:|[ \t][A-Za-z\[].*", re.MULTILINE)
_PAIRS = ("edges", "arcs", "links", "bipartite")  # the last two are Infomap's
_LINKS = (*_PAIRS, "edgeslist", "arcslist", "matrix")


class _Section(NamedTuple):
    name: str
    arguments: str
    body: str  # from the end of its heading
    line: int  # of its heading


def is_signed(file: File) -> bool:
    """Whether it counts its vertices."""
    return "*" in file.top and _SIGNATURE.search(file.top) is not None


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a two-mode network, or the pairs of a one-mode one."""
    vertices, *links = _network(file.text)
    count, node_count = _counts(vertices, file.text)
    node_count = node_count or _first_side(links, count)
    links = _of_chosen_relations(links, request)
    parts = [_links(section, count, node_count) for section in links]
    tails, heads, values = entries = Entries(*map(np.concatenate, zip(*parts, strict=True)))
    are_arcs = np.repeat([s.name.startswith("arcs") for s in links], [len(p.values) for p in parts])
    names = _names(vertices, count)
    if node_count is None:
        doubt_one_mode(count, entries, "list the nodes first, and add their number to *Vertices")
        return one_mode(_side(names, 0, count), entries, request, bool(are_arcs.any()))
    if len(within := np.flatnonzero((tails < node_count) == (heads < node_count))):
        raise FileFault(
            f"vertices {tails[within[0]] + 1} and {heads[within[0]] + 1} are joined, but its "
            f"header makes 1 to {node_count:,} one side and the rest the other"
        )
    entries = Entries(np.minimum(tails, heads), np.maximum(tails, heads) - node_count, values)
    sides = _side(names, 0, node_count), _side(names, node_count, count)
    return two_mode(*sides, entries, request, True, are_arcs & (tails > heads))


def _sections(text: str) -> Iterator[_Section]:
    text, line = "\n" + text, 0
    position = 0
    for heading, following in pairwise([*_SECTION.finditer(text), None]):
        assert heading is not None
        line += text.count("\n", position, position := heading.end())
        body = text[heading.end() : following.start() if following else None]
        yield _Section(heading[1].lower(), heading[2], body, line)


def _network(text: str) -> list[_Section]:
    """The vertices and the links of the first network. A project holds partitions and more too."""
    sections: list[_Section] = []
    owner, networks = "network", 0
    for section in _sections(text):
        if section.name not in ("vertices", *_LINKS):
            owner = section.name
        elif owner in ("network", "description"):
            networks += section.name == "vertices"
            sections += [section] * (networks == 1)
    if len(sections) < 2:
        raise FileFault("it needs a *Vertices line, and below it *Edges, *Arcs or *Matrix")
    if networks > 1:
        warn_of_misreading(f"the file holds {networks} networks, and only the first is read")
    return sections


def _counts(vertices: _Section, text: str) -> tuple[int, int | None]:
    """How many vertices there are, and in a two-mode network how many of them are nodes."""
    counts = re.fullmatch(r"\s*([0-9]{1,18})(?:\s+([0-9]{1,18}))?\s*(?:%.*)?", vertices.arguments)
    if counts is None or int(counts[2] or 0) > int(counts[1]):
        raise FileFault(
            f"line {vertices.line} should count all the vertices, and then any first side"
        )
    check_claim(int(counts[1]), "vertices", text)
    return int(counts[1]), int(counts[2] or 0) or None


def _first_side(links: list[_Section], count: int) -> int | None:
    """Infomap's ``*Bipartite n`` makes n the first vertex of the second side."""
    section = next((section for section in links if section.name == "bipartite"), None)
    if section is None:
        return None
    start = re.fullmatch(r"\s*([0-9]{1,18})\s*(?:[%#].*)?", section.arguments)
    if start is None or not 1 < int(start[1]) <= count:
        raise FileFault(f"line {section.line} should give the second side's first vertex")
    return int(start[1]) - 1


def _of_chosen_relations(links: list[_Section], request: Request) -> list[_Section]:
    """A heading may number and name its links' relation, and a line may give another number."""
    headings = [_RELATION.match(section.arguments) for section in links]
    names = {x[1]: x[2] or f"relation {x[1]}" for x in headings if x}
    for body in (section.body for section in links if ":" in section.body):
        names = {number: f"relation {number}" for number in _OWN_RELATION.findall(body)} | names
    chosen = chosen_relations(list(dict.fromkeys(names[x] for x in sorted(names))), request)
    if request.edge is None:
        return links

    def narrowed(section: _Section, usual: str) -> _Section:
        lines = ((_OWN_RELATION.match(line), line) for line in section.body.split("\n"))
        kept = (line * (names.get(own[1] if own else usual) in chosen) for own, line in lines)
        body = "\n".join(kept)
        return section._replace(name=section.name if body.strip() else "edges", body=body)

    return [narrowed(own, x[1] if x else "") for own, x in zip(links, headings, strict=True)]


def _names(vertices: _Section, count: int) -> dict[int, str]:
    names = {}
    for number, line in enumerate(vertices.body.split("\n"), vertices.line):
        vertex = _VERTEX.fullmatch(line)
        if vertex and 0 <= (place := int(vertex[1]) - 1) < count and place not in names:
            name = unescaped((vertex[2] or vertex[3] or "").replace('\\"', '"'))
            names[place] = name.strip() or vertex[1]
        elif line.strip() and not line.lstrip().startswith(("%", "#")):
            raise FileFault(
                f"line {number} should be a new vertex, from 1 to {count:,}, and its name"
            )
    return names


def _side(names: dict[int, str], start: int, end: int) -> Side:
    if not names:
        return numbered(end - start, start + 1)
    return named(
        integers_or_text([names.get(v) or str(v + 1) for v in range(start, end)]), "vertices"
    )


def _links(section: _Section, count: int, node_count: int | None) -> Entries:
    """The two vertices of each link, counted from 0, and its value."""
    has_trimmings = section.name in _PAIRS and re.search(r"[:A-Za-z\[]", section.body)
    lines = NumberLines(
        _TRIMMINGS.sub("", section.body) if has_trimmings else section.body, section.line - 1
    )
    if section.name == "matrix":
        shape = (count, count) if node_count is None else (node_count, count - node_count)
        if len(lines.values) != shape[0] * shape[1]:
            raise FileFault(
                f"the matrix at line {section.line} has {len(lines.values):,} entries, and should "
                f"be {shape[0]:,} by {shape[1]:,}"
            )
        matrix = lines.values.reshape(shape)
        if node_count is None and (matrix == matrix.T).all():
            matrix = np.triu(matrix)
        rows, columns = matrix.nonzero()
        return Entries(rows, columns + (node_count or 0), matrix[rows, columns])
    firsts = lines.starts[:-1]
    if section.name.endswith("list"):
        heads = np.delete(np.arange(len(lines.values)), firsts)
        tails = np.repeat(lines.ids(firsts, count), lines.sizes - 1)
        return Entries(tails - 1, lines.ids(heads, count) - 1, np.ones(len(heads)))
    lines.require_sizes(2, 3, "two vertices, and perhaps a value")
    return Entries(
        lines.ids(firsts, count) - 1, lines.ids(firsts + 1, count) - 1, lines.column(2, 1.0)
    )
