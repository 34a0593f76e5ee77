"""The table of formats, and which of them a file is in."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from ...core.incidence import Incidence
from ..frames import plain_name
from ..layout.advice import Doubt, Reading
from .formats import (
    bibliographies,
    edge_lists,
    gexf,
    gml,
    gmt,
    graph_writing,
    graphml,
    hif_reading,
    hif_writing,
    hmetis,
    json_files,
    konect,
    link_lists,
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
    "simplices", "xgi", "gexf", "json", "ris", "wos", "bibtex", "edgelist", "sif",
]  # fmt: skip

_WEIGHTS = ("weight", "membership_weight")
_GRAPH_NAMES = ("node", *_WEIGHTS)


class Format(NamedTuple):
    """How to know, read and write one format."""

    what: str  # for messages
    read: Callable[[File, Request], Incidence]
    is_signed: Callable[[File], object]  # whether the content itself shows it
    suffixes: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()  # of `Request.given`
    write: Callable[[Incidence, str], str | bytes] | None = None  # given the suffix too
    parse: Callable[[File, Request], File] | None = None  # a first step, which may find a table


# Signatures are tried in this order.
FORMATS: dict[str, Format] = {
    "edges": Format(
        "a list of hyperedges", edge_lists.read, edge_lists.is_declared, write=edge_lists.write
    ),
    "xgi": Format("XGI's JSON", xgi.read, xgi.is_signed, takes=("weight",)),
    "json": Format(
        "JSON", json_files.read, json_files.is_signed, (), _GRAPH_NAMES, parse=json_files.parse
    ),
    "hif": Format(
        "HIF",
        hif_reading.read,
        hif_reading.is_signed,
        (".json", ".hif"),
        _WEIGHTS,
        hif_writing.write,
    ),
    "graphml": Format(
        "GraphML",
        graphml.read,
        graphml.is_signed,
        (".graphml",),
        _GRAPH_NAMES,
        graph_writing.write_graphml,
    ),
    "gexf": Format(
        "GEXF", gexf.read, gexf.is_signed, (".gexf",), _GRAPH_NAMES, graph_writing.write_gexf
    ),
    "gml": Format("GML", gml.read, gml.is_signed, (".gml",), _GRAPH_NAMES),
    "ris": Format("RIS", tables.read, bibliographies.is_ris, parse=bibliographies.parse_ris),
    "wos": Format(
        "Web of Science's text", tables.read, bibliographies.is_wos, parse=bibliographies.parse_wos
    ),
    "bibtex": Format(
        "BibTeX", tables.read, bibliographies.is_bibtex, parse=bibliographies.parse_bibtex
    ),
    "mtx": Format("Matrix Market", matrix_market.read, matrix_market.is_signed, (".mtx",)),
    "konect": Format("KONECT", konect.read, konect.is_signed),
    "simplices": Format("Benson's simplices", simplices.read, simplices.is_signed),
    "table": Format(
        "a table",
        tables.read,
        tables.standard_columns,
        (".csv", ".tsv", ".xlsx"),
        ("node", "edge", "members", "split", *_WEIGHTS),
        tables.write,
    ),
    "pajek": Format("Pajek", pajek.read, pajek.is_signed, (".net", ".paj"), ("edge",)),
    "edgelist": Format(
        "NetworkX's edge list", link_lists.read_edgelist, link_lists.is_edgelist, takes=_WEIGHTS
    ),
    "gmt": Format("GMT", gmt.read, gmt.is_signed, (".gmt",), ("split",), gmt.write),
    "hmetis": Format("hMETIS", hmetis.read, hmetis.is_signed, (".hgr",), write=hmetis.write),
    "matrix": Format("a matrix", matrices.read, matrices.is_signed, write=matrices.write),
    "sif": Format("SIF", link_lists.read_sif, link_lists.is_sif, takes=("edge",)),
}
# Whoever gives one of these expects its format, so no other is written under it.
WELL_KNOWN_SUFFIXES = {
    ".json", ".hif", ".jsonl", ".ndjson", ".xml", ".yaml", ".yml", ".html", ".htm", ".xlsx", ".xls",
    ".xlsm", ".xlsb", ".ods", ".parquet", ".feather", ".arrow", ".h5", ".hdf5", ".npy", ".npz",
    ".mat", ".pkl", ".pickle", ".rds", ".rdata", ".sav", ".dta", ".sqlite", ".db", ".graphml",
    ".gexf", ".gephi", ".gdf", ".gml", ".net", ".paj", ".clu", ".dot", ".gv", ".sif", ".cyjs",
    ".xgmml", ".mtx", ".gmt", ".hgr", ".ris", ".bib", ".pdf", ".png", ".svg", ".jpg", ".jpeg",
    ".docx", ".7z", ".rar", ".zst", ".tar", ".tgz",
}  # fmt: skip
# No table can pass for one of these, so they are tried even if columns were named.
_UNMISTAKABLE = ("edges", "xgi", "json", "hif", "graphml", "gexf", "gml", "ris", "wos", "bibtex")
_UNREAD = {
    r"\s*PMID- *\d+\n": "PubMed's MEDLINE format; export the references as RIS or CSV",
    r"\s*%0 [A-Z][ \w]*\n%\w ": "EndNote's tagged format; export the references as RIS",
    r"(?i)(?:\s*%.*\n)*\s*@relation\s": "ARFF; save it as a CSV file",
    r"\s*(?:strict )?(?:di)?graph\b[^\n{]*\s?\{": "Graphviz's DOT; load it with NetworkX",
    r"\s*<[?!a-zA-Z]": "XML or HTML, and neither GraphML nor GEXF",
}
_BRACKETED = re.compile(r"\s*[\[({].*,.*[\])}],?[ \t]*(?:\n|\Z)|\s*\[\s*\[")


def check_format(format: object) -> None:
    """Check the user's argument."""
    if format not in (None, *FORMATS):
        raise ValueError(f"format must be one of {', '.join(map(repr, FORMATS))}, not {format!r}")


def format_by_suffix(name: str) -> str:
    """The format that a file's name suggests."""
    suffix = suffix_of(name)
    return next((key for key, format in FORMATS.items() if suffix in format.suffixes), "edges")


def parsed(file: File, request: Request) -> tuple[File, str]:
    """The file after any first step of its format, and the format to go on with."""
    if file.what == "Parquet" and request.format not in (None, "table", "matrix"):
        raise FileFault("a Parquet file is a table or a matrix; leave out format=")
    if (frame := file.frame) is None:
        format = FORMATS[name := request.format or _signed_format(file, request)]
        file = file if format.parse is None else format.parse(file, request)
        if (frame := file.frame) is None:
            return file, name
        file = file._replace(text="", what=format.what)
    if request.format in ("table", "matrix"):
        return file, request.format
    header = set(map(plain_name, frame.header))
    is_table = request.given() or ("node" in header and header & {"edge", "hyperedge"})
    return file, "table" if is_table or not matrices.is_signed(file) else "matrix"


def _signed_format(file: File, request: Request) -> str:
    """That which the content shows. To name a column is to say that it is a table."""
    for name in ("pajek", "sif") if request.given() == ["edge"] else ():  # it names a relation
        if FORMATS[name].is_signed(file):
            return name
    for name, format in FORMATS.items():
        if name == "table" and request.names_columns:
            return name
        if (name in _UNMISTAKABLE or not request.names_columns) and format.is_signed(file):
            return name
    for pattern, kind in _UNREAD.items():
        if re.match(pattern, file.top):
            raise FileFault(f"it seems to be {kind}. If it is not, pass format='edges'")
    if _BRACKETED.match(file.top):
        arrays = Reading("they are JSON", {"format": "json"})
        otherwise = "Remove the brackets. If they belong to the ids, pass format='edges'"
        raise Doubt("it seems to be made of bracketed lists", [arrays], (), True, otherwise)
    return "edges"
