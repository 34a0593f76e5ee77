"""`read` and `write`, which choose a format."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal, TypeAlias

import numpy as np

from ...core.arguments import switch
from ...core.incidence import Incidence
from ...core.warnings import warn_caller
from ...hypergraph import Hypergraph
from ..dispatch import as_incidence
from .edge_lists import DECLARATION, edge_list_incidence, edge_list_text
from .hif_reading import hif_incidence
from .hif_writing import hif_text
from .rows import TextOptions, text_options, with_declared_delimiter
from .saving import save_text
from .tables import standard_columns, table_incidence, table_text
from .text import FileFault, Source, name_of, read_text, suffix_of

Format: TypeAlias = Literal["edges", "table", "hif"]

_BY_SUFFIX: dict[str, Format] = {".json": "hif", ".hif": "hif", ".csv": "table", ".tsv": "table"}
_OTHER_FORMATS = {
    r"\s*<[?!a-zA-Z]": "XML or HTML; for GraphML or GEXF, load it with NetworkX",
    r"\s*(?:Creator .*\s*)?graph\s*\[|(?i:\*Vertices )": "a graph; load it with NetworkX",
    r"%%MatrixMarket": "a matrix; load it with scipy.io.mmread, and use from_incidence",
    r"\s*[\[({].*,.*[\])}],?[ \t]*(?:\n|\Z)|\s*\[\s*\[": "made of bracketed lists; remove the "
    "brackets, or load it with json and pass the lists themselves",
}


def read(
    path: Source,
    format: Format | None = None,
    *,
    node: str | int | None = None,
    edge: str | int | Sequence[str | int] | None = None,
    weight: str | int | None = "weight",
    repeats: Literal["keep", "merge"] = "keep",
    delimiter: str | None = None,
    header: bool | None = None,
    comments: bool | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    drop_direction: bool = False,
    membership_weight: str | int | None = None,
) -> Hypergraph:
    """Read a list of hyperedges, a table of (node, hyperedge) rows, or a HIF file.

    The encoding, gzip, the separator and a title above a header are found from the file. Where it
    could be read in two ways, the error names the line, and the argument that decides. Ids in text
    formats are integers if all of them read back as written, and text otherwise.

    Parameters
    ----------
    path : file name or open file
    format : {"edges", "table", "hif"}, optional
        By default, JSON is HIF. A file is a table if you name its columns, or if its header has
        "node" and "edge". In any other, each line is a hyperedge, even if all lines have two ids.
    node, edge : str or int, optional
        A table's columns, by name in any letter case, or by position from 0. `edge` may list
        several, whose values make a tuple.
    weight : str, int or None
        The column, or the attribute in HIF, that holds the hyperedges' weights. The default is
        used if the file has it. A missing weight is 1.
    repeats : {"keep", "merge"}
        Whether a node listed twice in a hyperedge counts twice or once.
    delimiter : str, optional
    header : bool, optional
        Whether the first row is a header or a title, where no names find it.
    comments : bool, optional
        Whether ``#`` begins a comment, or is part of an id.
    decimal : {".", ","}, optional
    encoding : str, optional
        For a file that is not UTF-8, UTF-16, UTF-32 or Windows-1252.
    drop_direction : bool
        Read a directed HIF file without a warning.
    membership_weight : str or int, optional
        The column, or the incidences' attribute in HIF, that holds the weight of each membership.
        By default, unless `weight` is None, it is a column named "membership_weight" or HIF's own
        incidence weights, if the file has them. 0 is no membership.

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous, holds over 2 GiB of text, or nests over 100 deep.

    Examples
    --------
    >>> import io
    >>> hm.read(io.StringIO("1,2,3\\n3,4\\n")).edges[0]
    (1, 2, 3)
    >>> table = io.StringIO("Item;Basket\\ntea;007\\nmilk;007\\ntea;008\\n")
    >>> dict(hm.read(table, node="item", edge="basket").edges)
    {'007': ('tea', 'milk'), '008': ('tea',)}
    """
    _check_format(format)
    options = text_options(delimiter, header, comments, decimal)
    drop_direction = switch("drop_direction", drop_direction)
    has_columns = node is not None or edge is not None
    with faults_of(path):
        text, options = with_declared_delimiter(read_text(path, encoding), options)
        chosen = format or _format_of(name_of(path), text, options, has_columns)
        if has_columns and chosen != "table":
            raise ValueError(
                f"node= and edge= name a table's columns, but the format is {chosen!r}"
            )
        if chosen == "table":
            incidence = table_incidence(text, options, node, edge, weight, membership_weight)
        elif chosen == "hif":
            incidence = hif_incidence(text, weight, membership_weight, drop_direction)
        elif weight in ("weight", None) and membership_weight is None:
            incidence = edge_list_incidence(text, options, may_be_table=format is None)
        else:
            raise ValueError(
                "it is read as a list of hyperedges, which has no weights; for a table, pass node= "
                "and edge="
            )
    return Hypergraph._from_incidence(incidence.with_repeats(repeats))


@contextmanager
def faults_of(path: Source) -> Iterator[None]:
    """Add a file's name to whatever is found wrong with it."""
    try:
        yield
    except FileFault as fault:
        raise ValueError(f"cannot read {name_of(path)}: {fault}") from None


def _check_format(format: Any) -> None:
    if format not in (None, "edges", "table", "hif"):
        raise ValueError(f"format must be 'edges', 'table' or 'hif', not {format!r}")


def _format_of(name: str, text: str, options: TextOptions, has_columns: bool) -> Format:
    if text.startswith(DECLARATION):
        return "edges"
    if re.match(r'\s*\{\s*["}]', text) or _BY_SUFFIX.get(suffix_of(name)) == "hif":
        return "hif"
    if has_columns:
        return "table"
    if (standard := standard_columns(text, options)) is not None:
        if standard[2] == 2:
            warn_caller(
                f"the header of {name} shows a table, so its rows are not read as pairs. To "
                "silence this, pass format='table'"
            )
        return "table"
    for pattern, kind in _OTHER_FORMATS.items():
        if re.match(pattern, text[:10_000]):
            raise FileFault(f"it seems to be {kind}. If it is not, pass format='edges'")
    return "edges"


def write(
    H: Any,
    path: Source,
    format: Format | None = None,
    *,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> None:
    """Write a hypergraph so that `read` gives it back. The file is written whole or not at all.

    Parameters
    ----------
    H, nodes, weight
        A hypergraph in any form, as in `hyper_modularity`.
    path : file name or open file
        A name that ends in .gz is compressed.
    format : {"edges", "table", "hif"}, optional
        By default "hif" for .json and .hif, "table" for .csv and .tsv, and otherwise "edges".
        HIF keeps everything. A table drops attributes, and a list drops hyperedge ids too.

    Raises
    ------
    ValueError
        If the format cannot hold a label, a weight, an isolated node or an empty hyperedge.

    Examples
    --------
    >>> import sys
    >>> hm.write({"b1": ["tea", "=milk"]}, sys.stdout, "table")
    node,edge,weight
    tea,b1,1
    '=milk,b1,1
    """
    _check_format(format)
    suffix = suffix_of(name_of(path))
    chosen = format or _BY_SUFFIX.get(suffix, "edges")
    incidence = as_incidence(
        H, nodes, weight, keep_attributes=chosen == "hif", keep_order=True, amounts="weights"
    )
    if chosen == "hif":
        save_text(path, hif_text(incidence))
        return
    _refuse_what_has_no_row(incidence)
    is_tabbed = suffix == ".tsv"
    save_text(
        path, table_text(incidence, is_tabbed) if chosen == "table" else edge_list_text(incidence)
    )


def _refuse_what_has_no_row(incidence: Incidence) -> None:
    degrees = np.bincount(incidence.pins, minlength=len(incidence.nodes))
    for counts, labels, what in (
        (degrees, incidence.nodes, "isolated node"),
        (incidence.sizes, incidence.edge_ids, "empty hyperedge"),
    ):
        if not counts.all():
            label = labels[int(counts.argmin())]
            raise ValueError(f"this format cannot hold the {what} {label!r}; write HIF instead")
