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
