"""Files of partitions, as the command writes them."""

import json
from collections.abc import Hashable
from typing import Any

from ..convert.files.storage.source import FileFault, faults_of
from ..convert.files.text.columns import Columns
from ..convert.files.text.heads import first_head, named_head
from ..convert.files.text.rows import TextOptions
from ..hypergraph import Hypergraph
from .inputs import NodeNames, second_file, source_of, warn_of_strangers

Labels = dict[Hashable, Any]
_Row = tuple[Any, Any, Any]  # a node's name, its label, and its time or None


def partition_in(
    path: str, H: Hypergraph, encoding: str | None, may_omit: bool = False
) -> list[set[Hashable]]:
    """The communities in a file. Nodes that H lacks are passed over."""
    groups: dict[Hashable, set[Hashable]] = {}
    for node, label in labels_in(path, H, encoding, may_omit, by_time=False)[None].items():
        groups.setdefault(label, set()).add(node)
    return list(groups.values())


def labels_in(
    path: str, H: Hypergraph, encoding: str | None, may_omit: bool, by_time: bool
) -> dict[str | None, Labels]:
    """The labels at each time, as the file spells it. Those with no time are under None."""
    with faults_of(source := source_of(path)):
        _, text, options, *_ = second_file(source, encoding)
        rows = _json_rows(text) if text.lstrip().startswith(("[", "{")) else _rows(text, options)
        names, strangers = NodeNames(H), []
        found: dict[str | None, Labels] = {None: {}}
        for name, label, time in rows:
            labels = found.setdefault(str(time) if by_time and time is not None else None, {})
            if (node := names.find(name)) is None:
                strangers.append(name)
            elif labels.setdefault(node, label) != label:
                hint = "; if it has times, name their column time" * (by_time and time is None)
                raise FileFault(f"it puts node {node!r} in two communities{hint}")
        named = set[Hashable]().union(*found.values())
        missing = next((node for node in H if node not in named), None)
        if missing is not None and not may_omit:
            raise FileFault(f"it gives node {missing!r} no community")
        if missing is not None and not named:
            raise FileFault(f"it names no node of the data, such as {missing!r}")
    if strangers and may_omit:  # then a misspelt name shows in no other way
        warn_of_strangers(path, strangers)
    return found


def _rows(text: str, options: TextOptions) -> list[_Row]:
    wanted: list[Hashable] = ["node", "community"]
    if named_head(text, options.delimiter, wanted) is None:
        head, wanted = first_head(text, options.delimiter), [0, 1]
        if head is None or len(head.cells) != 2:
            raise FileFault("a partition has two columns, node and community")
        options = options._replace(header=False)  # a header is then a node that H lacks
    table = Columns(text, options, wanted, ["type", "time"])
    nodes, labels = (
        list(map(own.labels.__getitem__, own.codes.tolist())) for own in map(table.ids, (0, 1))
    )
    # The bipartite method writes a type, and rows for the hyperedges too.
    types, times = (
        table.cells(table.found[name]) if name in table.found else [None] * len(nodes)
        for name in ("type", "time")
    )
    rows = zip(nodes, labels, times, strict=True)
    return [row for row, kind in zip(rows, types, strict=True) if kind != "hyperedge"]


def _json_rows(text: str) -> list[_Row]:
    try:
        if isinstance(given := json.loads(text), dict):
            given = [{"node": node, "community": label} for node, label in given.items()]
        of_nodes = (row for row in given if row.get("type") != "hyperedge")
        rows = [(row["node"], row["community"], row.get("time")) for row in of_nodes]
        if all(isinstance(value, str | int) for row in rows for value in row[:2]):
            return rows
    except (ValueError, RecursionError, KeyError, TypeError, AttributeError):
        pass
    raise FileFault('a partition in JSON is a list of {"node": ..., "community": ...}')
