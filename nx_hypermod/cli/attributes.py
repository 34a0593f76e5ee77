"""``--attributes``: columns of the table, or of a second file that is keyed by node."""

from argparse import Namespace
from collections.abc import Hashable

from ..communities import Communities
from ..convert.frames import plain_name
from ..hypergraph import Hypergraph
from ..wording import counted, sources_in_words
from .inputs import hypergraph_of
from .names import edge_name_columns, name_columns, numbered_columns
from .node_files import by_node, is_file, node_file, with_columns
from .summary import TerminalOnly
from .values import column_of

_SHOWN_COMMUNITIES = 5


def attributed_hypergraph(options: Namespace) -> tuple[Hypergraph, list[Hashable] | None]:
    """The hypergraph in FILE, and the names of the attributes that its nodes were given.

    A column is looked for in the second files first. A file gives all its columns, unless some of
    them are named.
    """
    if options.attributes is None:
        return hypergraph_of(options, name_columns(options), edge_name_columns(options)), None
    tables = [node_file(path, options.encoding) for path in options.attributes if is_file(path)]
    lists = (argument.split(",") for argument in options.attributes if not is_file(argument))
    asked = [column_of(name.strip()) for own in lists for name in own]
    elsewhere = {plain_name(name) for table in tables for name in table.header}
    names: list[Hashable] = [name for name in asked if plain_name(name) not in elsewhere]
    shown = [name for name in name_columns(options) if plain_name(name) not in elsewhere]
    H = hypergraph_of(options, [*names, *shown], edge_name_columns(options))
    if any(isinstance(name, int) for name in names):
        names = [x for x in names if not isinstance(x, int)] + numbered_columns(H, names, options)
    for table in tables:
        columns = by_node(table, H, options)
        chosen = [name for name in columns if plain_name(name) in map(plain_name, asked)]
        names += chosen or columns
        H = with_columns(H, columns)
    return H, names


def attributes_in_words(found: Communities) -> list[str]:
    """How much each source counted, and what marks the largest communities."""
    rows = found.summary().communities[:_SHOWN_COMMUNITIES]
    return [
        sources_in_words(found.sources),
        *(
            TerminalOnly(
                f"Community {row['id']}, of {counted(row['size'], 'node')}, is set apart by: "
                f"{', '.join(row['marks'])}."
            )
            for row in rows
            if row["marks"]
        ),
    ]
