"""``--attributes``: columns of the table, or of a second file that is keyed by node."""

import os
from argparse import Namespace
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..communities import Communities
from ..convert.attributes.keys import by_node, column_keys, named_key
from ..convert.attributes.rows import as_rows
from ..convert.files.request import File
from ..convert.files.storage.source import FileFault, faults_of
from ..convert.files.text.columns import Columns
from ..convert.files.text.heads import first_head
from ..convert.frames import column_position, plain_name
from ..hypergraph import Hypergraph
from ..wording import counted, sources_in_words
from .inputs import NodeNames, hypergraph_of, second_file

_SHOWN_COMMUNITIES = 5
_SUFFIXES = ".csv", ".tsv", ".txt", ".xlsx", ".parquet", ".gz", ".xz", ".zip"


class _Table(NamedTuple):
    """A file of attributes. A text file's cells are given both as typed and as written."""

    path: str
    header: list[Hashable]
    columns: list[Sequence[Any]]
    spellings: list[Sequence[Any]]


def is_file(argument: str) -> bool:
    """Whether a value of ``--attributes`` is meant as a file, and not as columns."""
    return os.path.isfile(argument) or argument.lower().endswith(_SUFFIXES)


def attributed_hypergraph(options: Namespace) -> tuple[Hypergraph, list[Hashable] | None]:
    """The hypergraph in FILE, and the names of the attributes that its nodes were given.

    A column is looked for in the second files first. A file gives all its columns, unless some of
    them are named.
    """
    if options.attributes is None:
        return hypergraph_of(options), None
    tables = [_table(path, options.encoding) for path in options.attributes if is_file(path)]
    lists = (argument.split(",") for argument in options.attributes if not is_file(argument))
    asked = [name.strip() for own in lists for name in own]
    elsewhere = {plain_name(name) for table in tables for name in table.header}
    names: list[Hashable] = [name for name in asked if plain_name(name) not in elsewhere]
    H = hypergraph_of(options, names or None)
    rows = {position: dict(row) for position, row in H._incidence.attributes.nodes.items()}
    for table in tables:
        columns = _by_node(table, H, options)
        chosen = [name for name in columns if plain_name(name) in map(plain_name, asked)]
        names += chosen or columns
        for position, row in as_rows(columns).items():
            rows.setdefault(position, {}).update(row)
    attributes = replace(H._incidence.attributes, nodes=rows)
    return Hypergraph._from_incidence(replace(H._incidence, attributes=attributes)), names


def attributes_in_words(found: Communities) -> list[str]:
    """How much each source counted, and what marks the largest communities."""
    rows = found.summary().communities[:_SHOWN_COMMUNITIES]
    return [
        sources_in_words(found.sources),
        *(
            f"community {row['id']} ({counted(row['size'], 'node')}): {', '.join(row['marks'])}"
            for row in rows
            if row["marks"]
        ),
    ]


def _table(path: str, encoding: str | None) -> _Table:
    with faults_of(path):
        file = second_file(path, encoding)
        if file.frame is None:
            return _text_table(path, file)
        columns: list[Sequence[Any]] = list(map(file.frame.column, range(len(file.frame.header))))
        return _Table(path, file.frame.header, columns, columns)


def _text_table(path: str, file: File) -> _Table:
    if (head := first_head(file.text, file.options.delimiter)) is None:
        raise FileFault("it is empty, but attributes need a header and a row for each node")
    places = range(len(head.cells))
    table = Columns(file.text, file.options._replace(header=True), [], notes=places)
    typed = (table.note(place) for place in places)
    columns: list[Sequence[Any]] = [[own[code] for code in codes.tolist()] for own, codes in typed]
    return _Table(path, list(table.headings), columns, [table.cells(x) for x in places])


def _by_node(table: _Table, H: Hypergraph, options: Namespace) -> dict[Hashable, list[Any]]:
    """The key is the column that is named, or that has the name of the table's own nodes."""
    names, index, key = NodeNames(H), H._incidence.node_index, options.attribute_key
    if key is None and plain_name(options.node) in map(plain_name, table.header):
        key = options.node
    with faults_of(table.path):
        try:
            keys = column_keys(table.header, table.spellings)
            if key is not None:
                keys = named_key(
                    keys, key if isinstance(key, int) else column_position(table.header, key)
                )
            named = dict(enumerate(zip(table.header, table.columns, strict=True)))
            found = by_node(named, keys, H.nodes, lambda name: index.get(names.find(name), -1))
        except ValueError as error:
            raise FileFault(str(error)) from None
    # pandas and R write their row numbers under no name.
    return {
        name: cells
        for name, cells in found.items()
        if name != "" and set(map(type, cells)) != {type(None)}
    }
