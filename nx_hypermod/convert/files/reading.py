"""`read`."""

from collections.abc import Sequence
from typing import Literal

from ...core.arguments import switch
from ...core.incidence import Incidence
from ...core.warnings import UnusedWeightsWarning, warn_caller
from ...hypergraph import Hypergraph
from ...parsing.cells import checked_split
from ...parsing.misreading import check_reading
from ..attributes.forms import own_columns
from ..frames import column_names
from .layouts import table_doubt
from .registry import FORMATS, Format, FormatName, check_format, format_of
from .request import File, Request, opened
from .storage.source import FileFault, Source, faults_of
from .text.rows import text_options


def read(
    path: Source,
    format: FormatName | None = None,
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
    split: str | None = None,
    members: Sequence[str | int] | None = None,
    transpose: bool = False,
    sheet: str | int | None = None,
    node_attrs: str | int | Sequence[str | int] | None = None,
    edge_attrs: str | int | Sequence[str | int] | None = None,
) -> Hypergraph:
    """Read a hypergraph from a list, a table, a matrix, or a network's own format.

    The format, the encoding, any compression, the separator and a title above a header are found
    from the file. Where it could be read in two ways, the error gives the arguments for each. Ids
    are integers if all of them read back as written, and text otherwise.

    Parameters
    ----------
    path : file name or open file
        It may be a workbook or Parquet, or lead into an archive: ``"data.zip/ratings.csv"``.
    format : str, optional
        "edges", "table", "matrix", "hif", "gmt", "hmetis", "konect", "mtx", "pajek", "graphml",
        "gml", "simplices" or "xgi". A file is a table if you name its columns, or if its header
        has "node" and "edge". In one that shows no format, each line is a hyperedge.
    node, edge : str or int, optional
        A table's columns, by name in any letter case, or by position from 0. `edge` may list
        several, whose values make a tuple. In GraphML and GML, `node` is the value of the
        attribute that marks the side of the nodes, such as "author".
    weight : str, int or None
        The column, or the attribute in HIF, that holds the hyperedges' weights. The default is
        used if the file has it. A missing weight is 1. None ignores all weights, and a matrix's
        amounts.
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
        Read a directed file without a warning.
    membership_weight : str or int, optional
        The column, or the incidences' attribute in HIF, that holds the weight of each membership.
        By default, unless `weight` is None, it is a column named "membership_weight" or HIF's own
        incidence weights, if the file has them. 0 is no membership.
    split : str, optional
        The text between the nodes of one cell, such as ``";"``. With no `edge`, each row is then a
        hyperedge, numbered from 0.
    members : list of str or int, optional
        In place of `node`: each row is a hyperedge, of the nodes in these columns.
    transpose : bool
        Exchange nodes and hyperedges, as for a matrix whose rows are the hyperedges.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0.
    node_attrs, edge_attrs : str, int or a list of them, optional
        A table's columns to keep as attributes of the nodes, and of the hyperedges. A column of
        numbers gives numbers. Formats that have attributes of their own always keep them.

    Warns
    -----
    MisreadingWarning
        If the result suggests that the file means something else.
    DisagreementWarning
        If rows give a node or a hyperedge different attributes. It gets the commonest.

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
    >>> papers = io.StringIO("Title,Authors\\nOn tea,Ng; Wu\\nOn jam,Wu\\n")
    >>> dict(hm.read(papers, node="Authors", split=";").edges)
    {0: ('Ng', 'Wu'), 1: ('Wu',)}
    """
    check_format(format)
    options = text_options(delimiter, header, comments, decimal)
    transpose, drop_direction = (
        switch("transpose", transpose),
        switch("drop_direction", drop_direction),
    )
    named = node, edge, members, checked_split(split), weight, membership_weight
    attrs = ([] if names is None else column_names(names) for names in (node_attrs, edge_attrs))
    request = Request(*named, drop_direction, format is None, *attrs)
    with faults_of(path):
        file = opened(path, options, encoding, sheet)
        chosen = FORMATS[format or format_of(file, request)]
        _refuse_unused(chosen, file, request)
        incidence = chosen.read(file, request)
        if chosen is not FORMATS["table"]:
            _check_own_attributes(chosen, incidence, request)
    if transpose:
        incidence = _transposed(incidence)
    cures = chosen.cures._replace(lone="leave out transpose=True") if transpose else chosen.cures
    check_reading(incidence, cures.given(repeats))
    return Hypergraph._from_incidence(incidence.with_repeats(repeats))


def _refuse_unused(format: Format, file: File, request: Request) -> None:
    if file.frame is not None and format not in (FORMATS["table"], FORMATS["matrix"]):
        raise FileFault("a Parquet file is a table or a matrix; leave out format=")
    unused = [name for name in request.given() if name not in format.takes]
    if not unused:
        return
    lack = "no weights to name" if unused[0].endswith("weight") else "no columns to name"
    advice = table_doubt(file) if format is FORMATS["edges"] and request.is_guess else None
    raise FileFault(
        f"it is read as {format.what}, which has {lack}, so {unused[0]}= does not apply"
        + (f". {advice[0].upper()}{advice[1:]}" if advice else "; leave it out")
    )


def _check_own_attributes(format: Format, incidence: Incidence, request: Request) -> None:
    own = incidence.attributes
    try:
        own_columns(own.nodes, request.node_attrs, 0, "node")
        own_columns(own.edges, request.edge_attrs, 0, "hyperedge")
    except ValueError as error:
        cure = ". If it is a table, name its columns with node= and edge=, or with members="
        cure *= not (own.nodes or own.edges)
        raise FileFault(f"it is read as {format.what}, in which {error}{cure}") from None


def _transposed(incidence: Incidence) -> Incidence:
    if (incidence.weights != 1).any():
        warn_caller(
            "the hyperedges' weights are unused: transpose=True makes nodes of them. To silence "
            "this, pass weight=None",
            UnusedWeightsWarning,
        )
    return incidence.dual()
