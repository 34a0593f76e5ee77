"""``--names`` and ``--edge-names``: an attribute, a column of the table, or a second file."""

import re
from argparse import Namespace
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from ..convert.frames import plain_name, shown_names
from ..convert.names import Naming, names_of
from ..core.incidence import lone_nodes
from ..core.warnings import warn_of_misreading
from ..hypergraph import Hypergraph
from .node_files import by_node, is_file, node_file, with_columns
from .values import column_of

_USUAL_HEADINGS = ("name", "label", "title", "description")
_SHOWN = "shown name"


def name_columns(options: Namespace) -> list[Hashable]:
    """What to keep of FILE for the names."""
    return [] if options.names is None or is_file(options.names) else [column_of(options.names)]


def edge_name_columns(options: Namespace) -> list[Hashable]:
    """The same for the hyperedges."""
    return [] if options.edge_names is None or is_file(options.edge_names) else [options.edge_names]


def naming_of(options: Namespace) -> Naming:
    """Once `with_names` and `with_edge_names` have made both of them attributes."""
    return Naming(options.names, options.edge_names)


def numbered_columns(H: Hypergraph, others: list[Hashable], options: Namespace) -> list[Hashable]:
    """The headings of the columns that were kept by number, which only the reader has seen."""
    named = [*others, *name_columns(options), *(options.node_attrs or ())]
    kept = dict.fromkeys(key for row in H._incidence.attributes.nodes.values() for key in row)
    return [heading for heading in kept if heading not in named]


def with_names(H: Hypergraph, options: Namespace) -> tuple[Hypergraph, str | None]:
    """With any names from a file, and the attribute that holds the names."""
    if options.names is None:
        return H, None
    rows = H._incidence.attributes.nodes
    if not is_file(options.names):
        is_number = isinstance(column_of(options.names), int)
        headings = numbered_columns(H, options.attributes or [], options) if is_number else []
        return H, str(headings[0]) if headings else options.names
    key = "name" if not any("name" in row for row in rows.values()) else _SHOWN
    return with_columns(H, {key: _names_in(options.names, H, options)}), key


def with_edge_names(H: Hypergraph, options: Namespace) -> tuple[Hypergraph, str | None]:
    """As `with_names`. Hyperedges of several periods may have one id, and so one name."""
    incidence, ids = H._incidence, H._incidence.edge_ids
    if options.edge_names is None or not is_file(options.edge_names):
        if options.edge_names is not None:  # so that a wrong one is refused before the search
            names_of(ids, incidence.attributes.edges, options.edge_names, "hyperedge")
        return H, options.edge_names
    distinct = Hypergraph._from_incidence(lone_nodes(tuple(dict.fromkeys(ids))))
    column = options.edge[0] if len(options.edge or ()) == 1 else None
    keyed = Namespace(
        **vars(options) | {"node": column, "edge": [options.node], "attribute_key": None}
    )
    try:
        found = _names_in(options.edge_names, distinct, keyed)
    except ValueError as error:
        raise ValueError(re.sub(r"(?<= )node(?=s?\b)", "hyperedge", str(error))) from None
    by_id, rows = dict(zip(distinct, found, strict=True)), incidence.attributes.edges
    named = {e: rows.get(e, {}) | {_SHOWN: by_id[x]} for e, x in enumerate(ids)}
    attributes = replace(incidence.attributes, edges=named)
    return Hypergraph._from_incidence(replace(incidence, attributes=attributes)), _SHOWN


def _names_in(path: str, H: Hypergraph, options: Namespace) -> list[Any]:
    """Of each node, or None."""
    table = node_file(path, options.encoding, H)
    headings = list(map(plain_name, table.header))
    others = [plain_name(name) for name in options.edge or () if isinstance(name, str)]
    if headings[0] in others and plain_name(options.node) not in headings and not options.transpose:
        warn_of_misreading(
            f"{path} begins with the column {table.header[0]!r}, which is of the other side; "
            "--names is for the column of --node, and --edge-names for that of --edge"
        )
    columns = by_node(table, H, options)
    texts = [name for name, cells in columns.items() if str in set(map(type, cells))]
    usual = [name for word in _USUAL_HEADINGS for name in columns if word in str(plain_name(name))]
    if not (usual or texts):
        raise ValueError(
            f"{table.path} has no column of names, but only {shown_names(table.header)}"
        )
    return columns[(usual or texts)[0]]


def name_column(names: dict[Any, str], columns: dict[str, list[Any]]) -> list[str]:
    """The name of each row's node."""
    kinds = columns.get("type", ["node"] * len(columns["node"]))
    return [
        names[x] if kind == "node" else str(x)
        for x, kind in zip(columns["node"], kinds, strict=True)
    ]
