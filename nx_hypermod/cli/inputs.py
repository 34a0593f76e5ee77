"""The files and node names that the command is given."""

import json
import sys
from argparse import Namespace
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

from ..convert.files.columns import Columns
from ..convert.files.formats import faults_of, read
from ..convert.files.heads import first_head, named_head
from ..convert.files.rows import TextOptions, text_options, with_declared_delimiter
from ..convert.files.text import FileFault, Source, read_text
from ..convert.tuples import Tuples, column_tuples
from ..hypergraph import Hypergraph


def _source(name: str) -> Source:
    return sys.stdin.buffer if name == "-" else name


def hypergraph_of(options: Namespace) -> Hypergraph:
    """The hypergraph in FILE, with its repeats."""
    names = ("format", "node", "edge", "delimiter", "header", "comments", "decimal", "encoding")
    weight = "weight" if options.weight is None else options.weight
    settings = {name: getattr(options, name) for name in names}
    settings["membership_weight"] = options.membership_weight
    H = read(_source(options.file), weight=None if options.no_weights else weight, **settings)
    if len(H) == 0:
        raise ValueError(f"{options.file} holds no nodes")
    return H


def tuples_of(options: Namespace) -> tuple[Tuples, list[str], int]:
    """The tuples in FILE, the name of each type, and the number of rows."""
    if len(options.kpartite) < 2:
        raise ValueError("--kpartite needs two or more columns, such as user,item,tag")
    given = text_options(options.delimiter, options.header, options.comments, options.decimal)
    with faults_of(source := _source(options.file)):
        text, given = with_declared_delimiter(read_text(source, options.encoding), given)
        table = Columns(text, given, options.kpartite)
        columns = [table.ids(i) for i in range(len(options.kpartite))]
        if len(columns[0].codes) == 0:
            raise FileFault("it has no rows")
    return column_tuples(columns), table.headings, len(columns[0].codes)


class NodeNames:
    """Finds nodes by how they are spelt, since a command line and a CSV file have only text."""

    def __init__(self, H: Hypergraph) -> None:
        self._nodes: dict[str, list[Hashable]] = {}
        for node in H:
            self._nodes.setdefault(str(node), []).append(node)

    def find(self, name: Any) -> Hashable | None:
        """The node of this name, if there is one."""
        nodes = self._nodes.get(str(name), [])
        return name if len(nodes) > 1 else next(iter(nodes), None)

    def node(self, name: Any) -> Hashable:
        """The node of this name."""
        if (node := self.find(name)) is None:
            raise ValueError(f"{name!r} is not a node of the hypergraph")
        return node


def partition_in(path: str, H: Hypergraph, encoding: str | None) -> list[set[Hashable]]:
    """The communities in a file as the command writes them. Nodes that H lacks are passed over."""
    with faults_of(source := _source(path)):
        text, options = with_declared_delimiter(_partition_text(source, encoding), TextOptions())
        is_json = text.lstrip().startswith(("[", "{"))
        names = NodeNames(H)
        labels: dict[Hashable, Hashable] = {}
        for name, label in _json_pairs(text) if is_json else _table_pairs(text, options):
            node = names.find(name)
            if node is not None and labels.setdefault(node, label) != label:
                raise FileFault(f"it puts node {node!r} in two communities")
        if (missing := next((node for node in H if node not in labels), None)) is not None:
            raise FileFault(f"it gives node {missing!r} no community")
    groups: dict[Hashable, set[Hashable]] = {}
    for node, label in labels.items():
        groups.setdefault(label, set()).add(node)
    return list(groups.values())


def _partition_text(source: Source, encoding: str | None) -> str:
    """The command writes UTF-8, whatever the encoding of its input."""
    if encoding is not None:
        with suppress(FileFault):
            return read_text(source, "utf-8")
    return read_text(source, encoding)


def _table_pairs(text: str, options: TextOptions) -> list[tuple[Any, Any]]:
    wanted: list[Hashable] = ["node", "community"]
    if named_head(text, options.delimiter, wanted) is None:
        head, wanted = first_head(text, options.delimiter), [0, 1]
        if head is None or len(head.cells) != 2:
            raise FileFault("a partition has two columns, node and community")
        options = options._replace(header=False)  # a header is then a node that H lacks
    table = Columns(text, options, wanted, ["type"])
    nodes, labels = (
        map(own.labels.__getitem__, own.codes.tolist()) for own in map(table.ids, (0, 1))
    )
    pairs = list(zip(nodes, labels, strict=True))
    if "type" in table.found:  # as the bipartite method writes it
        types = table.cells(table.found["type"])
        return [pair for pair, kind in zip(pairs, types, strict=True) if kind != "hyperedge"]
    return pairs


def _json_pairs(text: str) -> list[tuple[Any, Any]]:
    try:
        rows = json.loads(text)
        pairs = (
            rows.items()
            if isinstance(rows, dict)
            else [(r["node"], r["community"]) for r in rows if r.get("type") != "hyperedge"]
        )
        if all(isinstance(value, str | int) for pair in pairs for value in pair):
            return list(pairs)
    except (ValueError, RecursionError, KeyError, TypeError, AttributeError):
        pass
    raise FileFault('a partition in JSON is a list of {"node": ..., "community": ...}')
