"""`write`."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from ...core.warnings import warn_caller
from ..communities import PartitionLike
from ..dispatch import as_incidence
from ..names import Naming
from ..sides import placed
from ..vertex_columns import vertex_columns
from .formats import edge_lists
from .formats.graph_writing import GRAPH_WRITERS
from .registry import FORMATS, WELL_KNOWN_SUFFIXES, FormatName, check_format, format_by_suffix
from .storage.saving import save
from .storage.source import Source, name_of, suffix_of


def write(
    H: Any,
    path: Source,
    format: FormatName | None = None,
    *,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    communities: PartitionLike | None = None,
) -> None:
    """Write a hypergraph so that `read` gives it back. The file is written whole or not at all.

    Parameters
    ----------
    H, nodes, weight
        A hypergraph in any form, as in `hyper_modularity`.
    path : file name or open file
        A name that ends in .gz, .bz2, .xz or .zip is compressed.
    format : {"edges", "table", "hif", "graphml", "gexf", "matrix", "gmt", "hmetis"}, optional
        By default "hif" for .json and .hif, "table" for .csv, .tsv and .xlsx, "graphml", "gexf" and
        "gmt" for their own suffixes, "hmetis" for .hgr, and otherwise "edges". HIF keeps
        everything, and the two graphs keep attributes as numbers or text. The others drop
        attributes, and a list and hMETIS drop hyperedge ids too.
    communities : partition, optional
        For GraphML and GEXF: the result of any method. Every vertex gets its ``community``.

    Raises
    ------
    ValueError
        If the format cannot hold a label, a weight, an isolated node or an empty hyperedge; or if
        the suffix belongs to a format that is not written, such as .parquet.

    Notes
    -----
    Text is written in UTF-8. Besides HIF and the two graphs, which keep everything, the formats
    are:

    - "table" keeps ids, weights and membership weights. It refuses isolated nodes and empty
      hyperedges.
    - "matrix" keeps ids, and repeats or membership weights, of which whole ones come back as
      repeats. It refuses the hyperedges' weights.
    - "gmt" keeps ids and repeats. It refuses weights and isolated nodes.
    - "hmetis" keeps repeats and whole weights, and puts labels other than 1 to n in comments. It
      refuses other weights, and empty hyperedges.
    - "edges" keeps repeats. It refuses weights, isolated nodes and empty hyperedges.

    Membership weights that cannot be kept get a warning. A label must be text or an integer.
    Outside HIF and hMETIS, integers may not be mixed with text, and a label may not hold a line
    break. A graph refuses two ids that are the same text. From a graph or a workbook, ids that are
    all digits come back as integers. The suffixes .net, .paj, .gml and .mtx get a list, with a
    warning.

    An apostrophe is put before a label that a spreadsheet would run as a formula, and before each
    label in a column of text that would be taken for integers. `read` removes it. A list whose ids
    are text begins with a comment that spares `read` its guesses, and a list of integers is read
    back as a list under any name but .csv or .tsv.

    In HIF, attributes take JSON's types, so a tuple comes back as a list, and NaN as None. A
    hyperedge's weight is given both as its ``weight`` and in its ``attrs``, since HyperNetX reads
    one and XGI the other. Hyperedge ids that are tuples are written as numbers, with the tuple in
    ``_hyperedge_id``, from where `read` restores it.

    In GraphML and GEXF, ids are text, and a hyperedge whose id is also a node's becomes a vertex
    such as ``edge 7``. A repeated member is a parallel edge, or a weight if it came from a matrix
    of large counts. An attribute whose values are not all numbers becomes text, and one whose name
    the format needs, such as ``id``, becomes ``_id``. A character that XML cannot hold is spelt
    out.

    Examples
    --------
    >>> import sys
    >>> hm.write({"b1": ["tea", "=milk"]}, sys.stdout, "table")
    node,edge,weight
    tea,b1,1
    '=milk,b1,1
    """
    check_format(format)
    suffix = suffix_of(name := name_of(path))
    key = format or format_by_suffix(name)
    _check_written(key, name, is_named=format is not None)
    graph_writer = GRAPH_WRITERS.get(f".{key}")
    if communities is None:
        incidence = as_incidence(
            H,
            nodes,
            weight,
            keep_attributes=key == "hif" or graph_writer is not None,
            keep_order=True,
            pin_weights="weights" if graph_writer is None else "all",
        )
        save(path, (FORMATS[key].write or edge_lists.write)(incidence, suffix))
        return
    if graph_writer is None:
        raise ValueError(
            "only GraphML and GEXF hold communities; end the name in .graphml or .gexf"
        )
    communities = list(communities) if isinstance(communities, Iterator) else communities
    incidence = placed(H, communities, nodes, weight).incidence
    columns = vertex_columns(incidence, communities, getattr(communities, "levels", ()), Naming())
    save(path, graph_writer(incidence, suffix, columns))


def _check_written(key: str, name: str, is_named: bool) -> None:
    written = ", ".join(repr(own) for own, each in FORMATS.items() if each.write)
    if FORMATS[key].write is None:
        fault = f"{FORMATS[key].what} is read but not written; the formats to write are {written}"
        if is_named:
            raise ValueError(fault)
        warn_caller(f"{name} will hold a list of hyperedges: {fault}. To silence this, name one")
    elif key == "edges" and not is_named and suffix_of(name) in WELL_KNOWN_SUFFIXES:
        raise ValueError(
            f"cannot write {name}: no format is written for {suffix_of(name)}. End the name in "
            f".json, .csv, .xlsx, .graphml, .gexf or .txt, or name as format= one of {written}"
        )
