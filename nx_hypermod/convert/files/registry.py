"""The table of formats, and which of them a file is in."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from ...core.incidence import Incidence
from ...parsing.misreading import Cures
from ..table import TABLE_CURES
from . import matrix_signs
from .formats import (
    edge_lists,
    gml,
    gmt,
    graphml,
    hif_reading,
    hif_writing,
    hmetis,
    konect,
    matrices,
    matrix_market,
    pajek,
    simplices,
    tables,
    xgi,
)
from .request import File, Request
from .storage.source import FileFault, suffix_of

FormatName: TypeAlias = Literal[
    "edges", "table", "hif", "matrix", "gmt", "hmetis", "konect", "mtx", "pajek", "graphml", "gml",
    "simplices", "xgi",
]  # fmt: skip

_SIDED = Cures(lone="pass transpose=True", repeats=None)
_GRAPH_NAMES = ("node", "weight", "membership_weight")


class Format(NamedTuple):
    """How to know, read and write one format."""

    what: str  # for messages
    read: Callable[[File, Request], Incidence]
    is_signed: Callable[[File], object]  # whether the content itself shows it
    suffixes: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()  # of `Request.given`
    write: Callable[[Incidence, str], str] | None = None  # from the hypergraph and the suffix
    cures: Cures = _SIDED


# Signatures are tried in this order.
FORMATS: dict[str, Format] = {
    "edges": Format(
        "a list of hyperedges",
        edge_lists.read,
        edge_lists.is_declared,
        write=edge_lists.write,
        cures=edge_lists.CURES,
    ),
    "xgi": Format("XGI's JSON", xgi.read, xgi.is_signed, takes=("weight",)),
    "hif": Format(
        "HIF",
        hif_reading.read,
        hif_reading.is_signed,
        (".json", ".hif"),
        ("weight", "membership_weight"),
        hif_writing.write,
    ),
    "graphml": Format("GraphML", graphml.read, graphml.is_signed, (".graphml",), _GRAPH_NAMES),
    "gml": Format("GML", gml.read, gml.is_signed, (".gml",), _GRAPH_NAMES),
    "mtx": Format("Matrix Market", matrix_market.read, matrix_market.is_signed, (".mtx",)),
    "konect": Format("KONECT", konect.read, konect.is_signed),
    "simplices": Format("Benson's simplices", simplices.read, simplices.is_signed),
    "table": Format(
        "a table",
        tables.read,
        tables.standard_columns,
        (".csv", ".tsv"),
        ("node", "edge", "members", "split", "weight", "membership_weight"),
        tables.write,
        TABLE_CURES,
    ),
    "pajek": Format("Pajek", pajek.read, pajek.is_signed, (".net", ".paj")),
    "gmt": Format("GMT", gmt.read, gmt.is_signed, (".gmt",), ("split",), gmt.write, gmt.CURES),
    "hmetis": Format("hMETIS", hmetis.read, hmetis.is_signed, (".hgr",), write=hmetis.write),
    "matrix": Format("a matrix", matrices.read, matrix_signs.is_signed, write=matrices.write),
}
_UNREAD = {
    r"FN .*\nVR \d": "Web of Science's plain text; export it as a tab-delimited file",
    r"\s*TY  - ": "RIS; export the references as a table, with the authors in one column",
    r"(?i)(?:\s*%.*\n)*\s*@relation\s": "ARFF; save it as a CSV file",
    r"\s*(?:strict )?(?:di)?graph\b[^\n{]*\s?\{": "Graphviz's DOT; load it with NetworkX",
    r"\s*<[?!a-zA-Z]": "XML or HTML, and not GraphML; for GEXF, load it with NetworkX",
    r"\s*[\[({].*,.*[\])}],?[ \t]*(?:\n|\Z)|\s*\[\s*\[": "made of bracketed lists; remove the "
    "brackets, or load it with json and pass the lists themselves",
}


def check_format(format: object) -> None:
    """Check the user's argument."""
    if format not in (None, *FORMATS):
        raise ValueError(f"format must be one of {', '.join(map(repr, FORMATS))}, not {format!r}")


def format_by_suffix(name: str) -> str:
    """The format that a file's name suggests."""
    suffix = suffix_of(name)
    return next((key for key, format in FORMATS.items() if suffix in format.suffixes), "edges")


def format_of(file: File, request: Request) -> str:
    """The format that a file's content shows. To name a column is to say that it is a table."""
    if file.frame is not None:
        return "table"
    has_columns = not {"node", "edge", "members"}.isdisjoint(request.given())
    for name, format in FORMATS.items():
        if name == "table" and has_columns:
            return name
        is_open = not has_columns or name in ("edges", "xgi", "hif", "graphml", "gml")
        if is_open and format.is_signed(file):
            return name
    for pattern, kind in _UNREAD.items():
        if re.match(pattern, file.top):
            raise FileFault(f"it seems to be {kind}. If it is not, pass format='edges'")
    return "edges"
