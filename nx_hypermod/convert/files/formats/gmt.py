"""The "gmt" format of gene sets: on each line a name, a description and the members, by tabs."""

import re

import numpy as np

from ....core.incidence import Attributes, Incidence, starts_of
from ....parsing.cells import parts_of
from .. import holding
from ..request import File, Request
from ..storage.decoding import CONTROL
from ..storage.source import FileFault, suffix_of
from ..text.coding import Coder
from ..text.ids import cells_of_labels, labels_of_cells
from .entries import named

_NO_DESCRIPTION = ("", "na", "NA")
_LINE = re.compile(r"^.*\S.*$", re.MULTILINE)
_QUOTED = re.compile(r'(?<![^\t])"((?:[^"\t]|"")*)"(?![^\t])')


def is_signed(file: File) -> bool:
    """Whether it is so named, or each line's second cell is an address or no description."""
    if suffix_of(file.name) == ".gmt" and "\t" in file.text[: 2**20]:
        return True
    rows = [line.rstrip().split("\t") for line in file.top.split("\n") if "\t" in line]
    is_ragged = len(set(map(len, rows))) > 1
    return is_ragged and all(
        len(row) > 2 and (row[1] in ("", "na") or row[1].startswith(("http://", "https://")))
        for row in rows
    )


def read(file: File, request: Request) -> Incidence:
    """The hypergraph, with the sets' names as ids. Top lines with no tab are a title."""
    names, sizes, rows, coder = list[str](), list[int](), {}, Coder()
    for match in _LINE.finditer(file.text):
        line = match[0]
        if '"' in line:  # as a spreadsheet saves a cell with a comma
            line = _QUOTED.sub(lambda cell: cell[1].replace('""', '"'), line)
        name, tab, rest = line.partition("\t")
        is_title = not names and not rest.strip("\t") and (not tab or len(rest) > 1)
        if is_title or (not tab and line.startswith("#")):
            continue
        if not tab or not name.strip():
            number = file.text.count("\n", 0, match.start()) + 1
            raise FileFault(
                f"line {number} should be a name, a description and members, split by tabs"
            )
        description, _, members = rest.partition("\t")
        cells = parts_of(members.replace(request.split or "\t", "\t"), "\t")
        if description.strip() not in _NO_DESCRIPTION:
            rows[len(names)] = {"description": description.strip()}
        names.append(name.strip())
        sizes.append(len(cells))
        coder.add(cells)
    if not names and file.text.strip():
        raise FileFault("no line has a name, a description and members, split by tabs")
    cells, pins = coder.finish()
    edges = named(labels_of_cells(names), "sets", rows)
    starts, attributes = starts_of(np.array(sizes, np.int64)), Attributes(edges=edges.rows)
    return Incidence(
        labels_of_cells(cells), edges.labels, starts, pins, np.ones(len(names)), attributes
    )


def write(incidence: Incidence, suffix: str) -> str:
    """The sets of a hypergraph that has no weights."""
    holding.refuse_isolated_nodes(incidence)
    holding.refuse_weights(incidence, "GMT")
    names = cells_of_labels(incidence.edge_ids, "hyperedge", _cell)
    members = holding.member_lines(
        incidence, cells_of_labels(incidence.nodes, "node", _cell), "\t", "GMT"
    )
    rows = incidence.attributes.edges
    notes = (
        " ".join(str(rows.get(e, {}).get("description", "")).split()) for e in range(len(names))
    )
    lines = zip(
        names, (_cell(CONTROL.sub("", note)) or "na" for note in notes), members, strict=True
    )
    return "".join("\t".join(line).rstrip("\t") + "\n" for line in lines)


def _cell(text: str) -> str:
    if "\t" in text:
        raise ValueError(f"GMT cannot hold {text!r:.80}: it has a tab; write HIF, or relabel it")
    is_unsafe = text.startswith(
        ('"', "{", "<", "#", "%", "*", "sep=")
    )  # as another format would begin
    return '"' + text.replace('"', '""') + '"' if is_unsafe else text
