"""The files and node names that the command is given."""

import sys
from argparse import Namespace
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

from ..convert.files.reading import incidence_in
from ..convert.files.registry import parsed
from ..convert.files.request import File, Request, opened
from ..convert.files.storage.source import FileFault, Source, faults_of
from ..convert.files.text.columns import Columns
from ..convert.files.text.rows import TextOptions, text_options
from ..convert.frames import column_position
from ..convert.gaps import without_gaps
from ..convert.layout.advice import Doubt
from ..convert.tuples import Tuples, column_tuples
from ..core.labels import Column
from ..core.warnings import warn_of_misreading
from ..hypergraph import Hypergraph
from ..parsing.cells import checked_split
from ..wording import counted


def source_of(name: str) -> Source:
    """A file's name, or standard input for "-"."""
    return sys.stdin.buffer if name == "-" else name


def hypergraph_of(
    options: Namespace,
    node_attrs: list[Any] | None = None,
    edge_attrs: list[Any] | None = None,
    source: Source | None = None,
) -> Hypergraph:
    """The hypergraph in FILE, with its repeats. ``source`` is a copy of it, to read instead."""
    attrs = (edge_attrs, node_attrs) if options.transpose else (node_attrs, edge_attrs)
    weight = "weight" if options.weight is None else options.weight
    request = Request(
        options.node,
        options.edge,
        options.members,
        checked_split(options.split),
        None if options.no_weights else weight,
        options.membership_weight,
        format=options.format,
        node_attrs=list(dict.fromkeys([*(options.node_attrs or ()), *(attrs[0] or ())])),
        edge_attrs=list(dict.fromkeys([*(options.edge_attrs or ()), *(attrs[1] or ())])),
        transpose=bool(options.transpose),
        repeats="merge" if options.merge_repeats else "keep",
        missing=options.missing or "raise",
        merge_spellings=bool(options.merge_spellings),
    )
    source = source_of(options.file) if source is None else source
    incidence = incidence_in(
        source, request, _text_options(options), options.encoding, options.sheet
    )
    H = Hypergraph._from_incidence(incidence)
    if len(H) == 0:
        raise ValueError(f"{options.file} holds no nodes")
    return H


def tuples_of(options: Namespace) -> tuple[Tuples, list[str], int]:
    """The tuples in FILE, the name of each type, and the number of rows."""
    if len(options.kpartite) < 2:
        raise ValueError("--kpartite needs two or more columns, such as user,item,tag")
    with faults_of(source := source_of(options.file)):
        file = opened(source, _text_options(options), options.encoding, options.sheet)
        file = parsed(file, Request(members=options.kpartite))[0]
        columns, headings = _id_columns(file, options.kpartite, options.missing == "skip")
        if len(columns[0].codes) == 0:
            raise FileFault("it has no rows")
    return column_tuples(columns), headings, len(columns[0].codes)


def _text_options(options: Namespace) -> TextOptions:
    return text_options(options.delimiter, options.header, options.comments, options.decimal)


def _id_columns(
    file: File, names: list[str | int], skips_gaps: bool
) -> tuple[list[Column], list[str]]:
    try:
        if (frame := file.frame) is None:
            table = Columns(file.text, file.options, names)
            table.skip_gaps(range(len(names) * skips_gaps))
            return list(map(table.ids, range(len(names)))), table.headings
        header = frame.header
        wanted = [header[x] if isinstance(x, int) and x < len(header) else x for x in names]
        places = [column_position(header, name) for name in wanted]
        frame = without_gaps(frame, places) if skips_gaps else frame
        return list(map(frame.ids, places)), [str(header[place]) for place in places]
    except Doubt as doubt:
        raise FileFault(doubt.untried()) from None


class NodeNames:
    """Finds nodes by how they are spelt, since a command line and a CSV file have only text."""

    def __init__(self, H: Hypergraph) -> None:
        self._nodes: dict[str, list[Hashable]] = {}
        for node in H:
            self._nodes.setdefault(str(node), []).append(node)

    def find(self, name: Any) -> Hashable | None:
        """The node of this name, if there is one."""
        # Reading a table trims its cells, and a data frame's JSON keeps them whole.
        nodes = self._nodes.get(str(name)) or self._nodes.get(str(name).strip(), [])
        return name if len(nodes) > 1 else next(iter(nodes), None)

    def node(self, name: Any) -> Hashable:
        """The node of this name."""
        if (node := self.find(name)) is None:
            raise ValueError(f"{name!r} is not a node of the hypergraph")
        return node


def warn_of_strangers(path: str, names: list[Any]) -> None:
    """Of the rows of a second file that name no node."""
    warn_of_misreading(
        f"{path}: ignored {counted(len(names), 'row')} with no node of the data, such as "
        f"{names[-1]!r}"
    )


def second_file(source: Source, encoding: str | None) -> File:
    """A file beside FILE. The command writes UTF-8, whatever the encoding of its input."""
    if encoding is not None:
        with suppress(FileFault):
            return opened(source, TextOptions(), "utf-8", is_first_meant=True)
    return opened(source, TextOptions(), encoding, is_first_meant=True)
