"""`read`."""

from collections.abc import Sequence
from typing import Literal

from ...core.arguments import switch
from ...core.incidence import Incidence
from ...hypergraph import Hypergraph
from ...parsing.cells import checked_split
from ...parsing.misreading import check_names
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
        What separates the cells. By default it is found among tabs, semicolons, commas, bars and
        spaces, or from Excel's ``sep=`` line. MovieLens' ``"::"`` must be named.
    header : bool, optional
        Whether the first row is a header or a title, where no names find it.
    comments : bool, optional
        Whether ``#`` begins a comment, or is part of an id.
    decimal : {".", ","}, optional
        The decimal mark. By default it is the one that some weight can only mean; failing that, a
        comma if the separator is ``;``.
    encoding : str, optional
        For a file that is not UTF-8, UTF-16, UTF-32 or Windows-1252. Without it, another script is
        refused, and most Central European text gets a warning. Mac Roman can pass unnoticed.
    drop_direction : bool
        Read a directed file without a warning.
    membership_weight : str or int, optional
        The column, or the incidences' attribute in HIF, that holds the weight of each membership.
        By default, unless `weight` is None, it is a column named "membership_weight" or HIF's own
        incidence weights, if the file has them. 0 is no membership. Repeated rows add up, or with
        ``repeats="merge"`` give their mean.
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
        With `split`, a column that lists a value for each node, as names do beside ids, gives each
        node its own, if the rows in which nodes recur bear that out. A list of another length is
        then ignored.
    missing : {"raise", "skip"}
        What to do with a row that lacks its node, its hyperedge or its `membership_weight`; and
        with an empty cell in a list, or one such as "n/a" in a matrix.
    merge_spellings : bool
        Make one node, or one hyperedge, of names that differ only in letter case, spaces, Unicode
        form or a closing ``.`` or ``.0``. It keeps the commonest spelling, or the shortest of
        equals, with its attributes and weight. Two spellings in one hyperedge become a repeat.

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

    Notes
    -----
    **Choosing the format.** `format` decides, if you give it. Next, a file is a table if you name
    its columns and it is not JSON, XML, GML or a bibliography. Otherwise it has the first of these
    formats that it resembles, and failing those it is a list of hyperedges.

    - "xgi": JSON that begins with one of XGI's fields.
    - "json": objects with no field ``incidences``, or arrays in a .json or .jsonl file.
    - "hif": other JSON, or the suffix .json or .hif.
    - "graphml", "gexf", "gml": the file opens with ``<graphml``, ``<gexf`` or ``graph [``.
    - "ris", "wos", "bibtex": it has ``TY  -``, or ``FN`` and ``VR``, or ``@article{``.
    - "mtx": it opens with ``%%MatrixMarket``. It is a matrix counted from 1, even if it is square.
    - "pajek": it has ``*Vertices``. ``*Vertices 11 6`` makes the first 6 the nodes, as does
      Infomap's ``*Bipartite 7``. Of a project, the first network is read.
    - "konect": it has ``% bip``, ``% sym`` or ``% asym``. The first column holds the nodes. The
      third holds repeats or weights, as the header says, and times are left out.
    - "simplices": NAME-simplices.txt with NAME-nverts.txt. Either may be named, and
      NAME-node-labels.txt gives each node a ``name``.
    - "table": the header has ``node``, and ``edge`` or ``hyperedge``.
    - "edgelist": lines such as ``a b {'weight': 2}``, as NetworkX writes them. If nothing is both a
      source and a target, the sources are the nodes. Otherwise it is an ordinary graph.
    - "gmt": the suffix .gmt, or a web address in each second cell. A set's name is its id, and its
      ``description`` an attribute.
    - "hmetis": the suffix .hgr, in all four modes. A node's ``weight`` is an attribute.
    - "matrix": numbers, with names for both the rows and the columns.
    - "sif": the suffix .sif, which is read as an "edgelist" is.

    If a format gives two nodes or two hyperedges one name, they are not merged. That side is
    numbered from 1, with a warning, and the names become the attribute ``name``.

    **Text.** A file may be compressed by gzip, bz2 or xz, or be the one file of data in a zip or
    tar archive. Lines may end in LF, CRLF or CR, and cells may be quoted as in CSV. Empty rows,
    trailing separators, the spaces around a cell and a repeat of the header are ignored. A line
    that begins with ``#`` is a comment; in a list, so is one that begins with ``%`` and a space,
    and a ``#`` after numbers. In a table, ``#tag`` in a full row is an id. A list whose first line
    looks like a title gets an error or a warning, but among text ids that seldom repeat, a title
    can pass for a hyperedge. One id such as ``007``, ``NA`` or ``1e5`` makes all those of its list
    or column text.

    **Tables.** The header is the first of the top 100 rows that has your columns. The rows of a
    hyperedge must agree on its `weight`, apart from empty cells. With `split` or `members`, an
    empty cell lists no node. ``split=","`` also reads a list as pandas saves it, ``['a', 'b']``,
    and ``split=".,"`` keeps the full stops of ``Kim, J., Novak, J.``. A file of tabs may have
    unbalanced quotes in the columns that are not read, as those from Web of Science do.

    **Matrices.** Rows are nodes and columns are hyperedges, and those with no names are numbered
    from 0. Whole numbers are repeats, and other numbers are membership weights. An empty cell,
    ``-``, ``false`` or ``no`` is 0; ``x``, ``true`` or ``yes`` is 1; and other text is an error. If
    the columns' names are numbers, `header` says whether the first row holds them. Names that take
    several rows or columns are joined by spaces. These are left out: a heading that is the same
    over all columns; a numbering of the rows or columns; notes below a matrix that writes out its
    zeros; and totals. A total is a last row and column that share a name, or one that is named as a
    total and is the sum or mean of the others, or of those before it.

    **Workbooks and Parquet.** By default the first visible sheet that holds anything is read.
    Positions count from column A, even if it is empty, and a merged cell has its value in every row
    that it spans. An error such as ``#DIV/0!``, or a formula that was never computed, is refused if
    it would become an id or a number. That check needs .xlsx, or .ods for errors; in .xls and .xlsb
    such a cell is empty. In Parquet, an index that pandas saved is a column of a table, and names
    the rows of a matrix.

    **JSON.** An object on each line is a table, and so is an array of objects, even under one key
    such as ``results``. Nested fields are columns such as ``authors.name``. ``{"column": [...]}``
    is a table if you name its columns. ``{"hyperedge": ["a", "b"]}``, or an array of arrays, or an
    array on each line, lists hyperedges. ``nodes`` with ``links`` or ``edges`` (NetworkX, D3), or
    ``elements`` (Cytoscape), is a graph.

    **Bibliographies.** Each is a table with a row for each paper. Its columns include ``authors``,
    ``title``, ``year``, ``keywords``, ``journal`` and ``doi``, where the file has them, and
    ``authors`` and ``keywords`` are lists. In BibTeX, LaTeX's accents are decoded, and ``Ann Ng``
    is the same person as ``Ng, Ann``. A record that is cut short is an error.

    **Graphs.** In GraphML, GEXF, GML and JSON, a ``bipartite`` or ``type`` of 0 or false marks the
    nodes. If `node` chooses a side by another attribute, edges within one side are left out with a
    warning. The ``weight`` of an edge is a membership weight, and that of a hyperedge's vertex is
    the hyperedge's own. GraphML's ``<hyperedge>`` is read too. Vertices keep their attributes, and
    edges only their weights; positions, colours and times are left out. In files from Gephi and
    Cytoscape a vertex is known by its label, and its number is the attribute ``id``, unless two
    vertices of a side have one label. A graph with no sides has a hyperedge of two for each edge.
    Direction is dropped, with a warning.

    **HIF.** A file in the Hypergraph Interchange Format is checked against its schema. Its metadata
    becomes `Hypergraph.attrs`. A hyperedge's weight is its ``weight``, or failing that the one in
    its ``attrs``. The weights of incidences are membership weights, so 0 is no membership. But
    unless you name them, they stay attributes, with a warning, if some are negative, or if `write`
    made the file from a graph with edges of weight 0. A node that is both head and tail counts
    once, and a simplicial complex is read as the hyperedges that it lists.

    **Limits.** A file may hold 2 GiB of text after decompression, and a cell 131,072 characters.
    JSON, GEXF and BibTeX may nest 100 deep. A header may claim ten million more nodes than its file
    has characters, and a sheet may span 100 million cells. XML may not declare entities. A file
    past a limit is refused before it is parsed.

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
    check_names(incidence, MERGE_SPELLINGS)
    return incidence
