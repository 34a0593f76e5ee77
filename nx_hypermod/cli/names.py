"""``--names``: an attribute of the nodes, a column of the table, or a second file."""

from argparse import Namespace
from collections.abc import Hashable
from typing import Any

from ..convert.frames import plain_name, shown_names
from ..hypergraph import Hypergraph
from .flags import column_of
from .node_files import by_node, is_file, node_file, with_columns

_USUAL_HEADINGS = ("name", "label", "title", "description")


def name_columns(options: Namespace) -> list[Hashable]:
    """What to keep of FILE for the names."""
    return [] if options.names is None or is_file(options.names) else [column_of(options.names)]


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
    table = node_file(options.names, options.encoding, H)
    columns = by_node(table, H, options)
    texts = [name for name, cells in columns.items() if str in set(map(type, cells))]
    usual = [name for word in _USUAL_HEADINGS for name in columns if word in str(plain_name(name))]
    if not (usual or texts):
        raise ValueError(
            f"{table.path} has no column of names, but only {shown_names(table.header)}"
        )
    key = "name" if not any("name" in row for row in rows.values()) else "shown name"
    return with_columns(H, {key: columns[(usual or texts)[0]]}), key


def name_column(names: dict[Any, str], columns: dict[str, list[Any]]) -> list[str]:
    """The name of each row's node."""
    kinds = columns.get("type", ["node"] * len(columns["node"]))
    return [
        names[x] if kind == "node" else str(x)
        for x, kind in zip(columns["node"], kinds, strict=True)
    ]
