"""A second file with a row for each node, for ``--attributes`` and ``--names``."""

import os
from argparse import Namespace
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..convert.attributes import keys
from ..convert.attributes.rows import as_rows
from ..convert.files.request import File
from ..convert.files.storage.source import FileFault, faults_of
from ..convert.files.text.columns import Columns
from ..convert.files.text.heads import first_head
from ..convert.files.text.rows import DOUBLE_COLON, with_declared_delimiter
from ..convert.frames import column_position, plain_name
from ..convert.layout.list_signs import has_double_colons
from ..hypergraph import Hypergraph
from .inputs import NodeNames, second_file, warn_of_strangers

_SUFFIXES = ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".parquet", ".gz", ".xz", ".zip"


class NodeFile(NamedTuple):
    """A text file's cells are given both as typed and as written."""

    path: str
    header: list[Hashable]
    columns: list[Sequence[Any]]
    spellings: list[Sequence[Any]]


def is_file(argument: str) -> bool:
    """Whether an option's value is meant as a file, and not as columns."""
    return os.path.isfile(argument) or argument.lower().endswith(_SUFFIXES)


def node_file(path: str, encoding: str | None, H: Hypergraph | None = None) -> NodeFile:
    """Given ``H``, it needs no header: a first row that begins with a node is data."""
    with faults_of(path):
        file = second_file(path, encoding)
        if file.frame is None:
            return _text_table(path, file, H)
        columns: list[Sequence[Any]] = list(map(file.frame.column, range(len(file.frame.header))))
        return NodeFile(path, file.frame.header, columns, columns)


def by_node(table: NodeFile, H: Hypergraph, options: Namespace) -> dict[Hashable, list[Any]]:
    """The key is the column that is named, or that has the name of the table's own nodes."""
    names, index, key = NodeNames(H), H._incidence.node_index, options.attribute_key
    try:
        if (first := names.find(table.header[0])) is not None and first not in table.columns[0]:
            raise ValueError(f"its first row is about the node {first!r}; put a header above it")
        if key is None and plain_name(options.node) in map(plain_name, table.header):
            key = options.node
        if isinstance(key, str):
            key = column_position(table.header, key)
        known = keys.column_keys(table.header, table.spellings)
        known = known if key is None else keys.named_key(known, key)
        named = dict(enumerate(zip(table.header, table.columns, strict=True)))
        found, strangers = keys.by_node(
            named, known, H.nodes, lambda x: index.get(names.find(x), -1)
        )
    except ValueError as error:
        raise ValueError(f"{table.path}: {error}") from None
    if strangers:
        warn_of_strangers(table.path, strangers)
    return {name: cells for name, cells in found.items() if set(map(type, cells)) != {type(None)}}


def with_columns(H: Hypergraph, columns: dict[Hashable, list[Any]]) -> Hypergraph:
    """With further attributes, each of which has a value or None for every node."""
    rows = {position: dict(row) for position, row in H._incidence.attributes.nodes.items()}
    for position, row in as_rows(columns).items():
        rows.setdefault(position, {}).update(row)
    attributes = replace(H._incidence.attributes, nodes=rows)
    return Hypergraph._from_incidence(replace(H._incidence, attributes=attributes))


def _text_table(path: str, file: File, H: Hypergraph | None) -> NodeFile:
    text, options = file.text, file.options._replace(first_column=0)
    if has_double_colons(file):
        text, options = with_declared_delimiter(text, options._replace(delimiter=DOUBLE_COLON))
    head = first_head(text, options.delimiter)
    if head is None or file.top.lstrip().startswith(("[", "{")):
        raise FileFault("it must be a table, with a header and then a row for each node")
    is_bare = H is not None and NodeNames(H).find(head.cells[0]) is not None
    if is_bare and head.delimiter == " ":  # an id, and then a name that may have spaces
        text = "\n".join(line.strip().replace(" ", "\t", 1) for line in text.split("\n"))
        options, head = options._replace(delimiter="\t"), head._replace(cells=head.cells[:2])
    places = range(len(head.cells))
    table = Columns(text, options._replace(header=not is_bare), [], notes=places)
    typed = (table.note(place) for place in places)
    columns: list[Sequence[Any]] = [[own[code] for code in codes.tolist()] for own, codes in typed]
    header = ["node", *(f"column {x}" for x in table.headings[1:])] if is_bare else table.headings
    return NodeFile(path, list(header), columns, [table.cells(x) for x in places])
