"""`read`."""

from collections.abc import Sequence
from typing import Literal

from ...core.arguments import switch
from ...core.incidence import Incidence
from ...hypergraph import Hypergraph
from ...parsing.cells import checked_split
from ...parsing.spellings import warn_of_spellings
from ..frames import column_names
from ..gaps import checked_missing
from ..table import MERGE_SPELLINGS
from .interpreting import interpreted
from .registry import FormatName, check_format
from .request import Request, opened
from .storage.source import Source, faults_of
from .text.rows import TextOptions, text_options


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
    missing: Literal["raise", "skip"] = "raise",
    merge_spellings: bool = False,
) -> Hypergraph:
    """Read a hypergraph from a list, a table, a matrix, a bibliography or a network's own format.

    The format, the encoding, any compression, the separator and a title above a header are found
    from the file. Where that leaves a doubt, the likely readings are tried, and the message gives
    the arguments of those that work. Ids are integers if all of them read back as written, and
    text otherwise.

    Parameters
    ----------
    path : file name or open file
        It may be a workbook or Parquet, or lead into an archive: ``"data.zip/ratings.csv"``.
    format : str, optional
        "edges", "table", "matrix", "hif", "gmt", "hmetis", "konect", "mtx", "pajek", "graphml",
        "gexf", "gml", "json", "edgelist", "sif", "ris", "wos", "bibtex", "simplices" or "xgi". A
        file is a table if you name its columns, or if its header has "node" and "edge". In one
        that shows no format, each line is a hyperedge.
    node, edge : str or int, optional
        A table's columns, by name in any letter case, or by position from 0. `edge` may list
        several, whose values make a tuple. In a graph's file, `node` is the value of the attribute
        that marks the side of the nodes, such as "author". In Pajek and SIF, `edge` names the
        relations to read.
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
        numbers gives numbers. Formats that have attributes of their own always keep them. Of a
        matrix, `node_attrs` are columns and `edge_attrs` rows, which then hold no memberships.
    missing : {"raise", "skip"}
        What to do with a row that lacks its node, its hyperedge or its `membership_weight`; and
        with an empty cell in a list, or one such as "n/a" in a matrix.
    merge_spellings : bool
        Make one node, or one hyperedge, of names that differ only in letter case, spaces, Unicode
        form or a closing stop. It takes the commonest spelling.

    Warns
    -----
    CleaningWarning
        With the number of rows that were skipped, or of names that were merged.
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
    named = node, edge, members, checked_split(split), weight, membership_weight
    attrs = ([] if names is None else column_names(names) for names in (node_attrs, edge_attrs))
    request = Request(
        *named,
        switch("drop_direction", drop_direction),
        format,
        next(attrs),
        next(attrs),
        switch("transpose", transpose),
        repeats,
        checked_missing(missing),
        switch("merge_spellings", merge_spellings),
    )
    incidence = incidence_in(path, request, options, encoding, sheet)
    return Hypergraph._from_incidence(incidence.with_repeats(repeats))


def incidence_in(
    path: Source,
    request: Request,
    options: TextOptions,
    encoding: str | None,
    sheet: str | int | None,
) -> Incidence:
    """What `read` gives, but with its repeats even if they are to be merged."""
    with faults_of(path):
        incidence = interpreted(opened(path, options, encoding, sheet), request)
    warn_of_spellings(incidence, MERGE_SPELLINGS)
    return incidence
