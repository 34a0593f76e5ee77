"""`write`."""

from collections.abc import Hashable, Iterable
from typing import Any

from ...core.warnings import warn_caller
from ..dispatch import as_incidence
from .formats import edge_lists
from .registry import FORMATS, FormatName, check_format, format_by_suffix
from .storage.saving import save_text
from .storage.source import Source, name_of, suffix_of


def write(
    H: Any,
    path: Source,
    format: FormatName | None = None,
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
        A name that ends in .gz, .bz2, .xz or .zip is compressed.
    format : {"edges", "table", "hif", "matrix", "gmt", "hmetis"}, optional
        By default "hif" for .json and .hif, "table" for .csv and .tsv, "gmt" for .gmt, "hmetis"
        for .hgr, and otherwise "edges". HIF keeps everything. The others drop attributes, and a
        list and hMETIS drop hyperedge ids too.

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
    check_format(format)
    name = name_of(path)
    chosen = FORMATS[format or format_by_suffix(name)]
    if chosen.write is None:
        written = ", ".join(repr(key) for key, each in FORMATS.items() if each.write)
        fault = f"{chosen.what} is read but not written; the formats to write are {written}"
        if format is not None:
            raise ValueError(fault)
        warn_caller(f"{name} will hold a list of hyperedges: {fault}. To silence this, name one")
    incidence = as_incidence(
        H,
        nodes,
        weight,
        keep_attributes=chosen is FORMATS["hif"],
        keep_order=True,
        pin_weights="weights",
    )
    save_text(path, (chosen.write or edge_lists.write)(incidence, suffix_of(name)))
