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
from .inputs import NodeNames, hypergraph_of, second_file, warn_of_strangers
from .options import column_of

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
    asked = [column_of(name.strip()) for own in lists for name in own]
    elsewhere = {plain_name(name) for table in tables for name in table.header}
    names: list[Hashable] = [name for name in asked if plain_name(name) not in elsewhere]
    H = hypergraph_of(options, names or None)
    if any(isinstance(name, int) for name in names):  # only a table has those, and it kept no other
        names = list(
            dict.fromkeys(x for row in H._incidence.attributes.nodes.values() for x in row)
        )
    rows = {position: dict(row) for position, row in H._incidence.attributes.nodes.items()}
    for table in tables:
        try:
            columns = _by_node(table, H, options)
        except ValueError as error:
            raise ValueError(f"{table.path}: {error}") from None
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
    head = first_head(file.text, file.options.delimiter)
    if head is None or file.top.lstrip().startswith(("[", "{")):
        raise FileFault("attributes must be a table, with a header and then a row for each node")
    places = range(len(head.cells))
    table = Columns(file.text, file.options._replace(header=True), [], notes=places)
    typed = (table.note(place) for place in places)
    columns: list[Sequence[Any]] = [[own[code] for code in codes.tolist()] for own, codes in typed]
    return _Table(path, list(table.headings), columns, [table.cells(x) for x in places])


def _by_node(table: _Table, H: Hypergraph, options: Namespace) -> dict[Hashable, list[Any]]:
    """The key is the column that is named, or that has the name of the table's own nodes."""
    names, index, key = NodeNames(H), H._incidence.node_index, options.attribute_key
    if (first := names.find(table.header[0])) is not None and first not in table.columns[0]:
        raise ValueError(f"its first row is about the node {first!r}; put a header above it")
    if key is None and plain_name(options.node) in map(plain_name, table.header):
        key = options.node
    if isinstance(key, str):
        key = column_position(table.header, key)
    keys = column_keys(table.header, table.spellings)
    keys = keys if key is None else named_key(keys, key)
    named = dict(enumerate(zip(table.header, table.columns, strict=True)))
    found, strangers = by_node(named, keys, H.nodes, lambda name: index.get(names.find(name), -1))
    if strangers:
        warn_of_strangers(table.path, strangers)
    return {name: cells for name, cells in found.items() if set(map(type, cells)) != {type(None)}}
