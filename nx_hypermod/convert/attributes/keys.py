"""Which node each row of a table of attributes is about."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.warnings import warn_of_misreading
from ...engine.arrays import Offsets
from ...wording import counted
from ..frames import plain_name
from .rows import Cells, Owners, commonest_values

# The position of the node that a key names, or -1.
Find = Callable[[Any], int]


class Key(NamedTuple):
    """A column, or an index, that may name the nodes."""

    what: str  # for messages
    cells: Sequence[Any]
    is_declared: bool = False  # by its name, or by being an index that somebody set
    place: int | None = None  # among the columns


class _Match(NamedTuple):
    key: Key
    positions: Offsets  # by row
    named: int  # how many of the nodes


def column_keys(header: Sequence[Hashable], columns: Sequence[Sequence[Any]]) -> list[Key]:
    """Each column as a key. One that is named "node" comes first."""
    keys = [
        Key(f"column {name!r}", cells, plain_name(name) == "node", place)
        for place, (name, cells) in enumerate(zip(header, columns, strict=True))
    ]
    return sorted(keys, key=lambda key: not key.is_declared)


def named_key(keys: Sequence[Key], place: int | None) -> list[Key]:
    """Only the one at this place among the columns, or for None the index."""
    return [key._replace(is_declared=True) for key in keys if key.place == place]


def by_node(
    columns: Mapping[int, tuple[Hashable, Sequence[Any]]],
    keys: Sequence[Key],
    nodes: Sequence[Hashable],
    find: Find,
) -> dict[Hashable, list[Any]]:
    """The columns, by their places, but the key: with a value or None for each node."""
    key, positions, count = _best(keys, nodes, find)
    named = [column for place, column in columns.items() if place != key.place]
    rows = np.flatnonzero(positions >= 0)
    if len(rows) > count:
        owners = Owners("node", nodes, positions[rows], rows)
        return commonest_values((owners, (Cells.of(*column) for column in named)))[0]
    row_of = np.full(len(nodes), -1)
    row_of[positions[rows]] = rows
    return {name: list(map([*cells, None].__getitem__, row_of.tolist())) for name, cells in named}


def _best(keys: Sequence[Key], nodes: Sequence[Hashable], find: Find) -> _Match:
    """The first that is declared and names any node, or that names most of the rows or nodes."""
    matches = []
    for key in keys:
        positions = np.fromiter(map(find, key.cells), np.int64, len(key.cells))
        matches.append(_Match(key, positions, len(np.unique(positions[positions >= 0]))))
        if key.is_declared and matches[-1].named:
            return _checked(matches[-1], [], len(nodes))
    apt = [match for match in matches if _is_apt(match, len(nodes))]
    first = next((key for key in keys if len(key.cells)), None)
    if not apt or keys[0].is_declared:
        example = "" if first is None else f"{first.what} begins with {first.cells[0]!r:.60}, and "
        raise ValueError(
            f"the attributes match no node by their index or by a column: {example}the first node "
            f"is {nodes[0]!r:.60}. Give them a column named 'node' that holds the nodes, spelt and "
            "typed as they are"
        )
    return _checked(apt[0], apt[1:], len(nodes))


def _is_apt(match: _Match, node_count: int) -> bool:
    """Ages or counts may happen to be nodes, but then they repeat."""
    rows = np.flatnonzero(match.positions >= 0)
    if not len(rows) or 2 * match.named < min(len(match.positions), node_count):
        return False
    return len(rows) == match.named or isinstance(match.key.cells[rows[0]], str)


def _checked(match: _Match, rivals: Sequence[_Match], node_count: int) -> _Match:
    key, positions, count = match
    matched = f"the attributes are matched to the nodes by their {key.what}"
    advice = "If that is not their key, name it with attribute_key="
    others = [x.key.what for x in rivals if not np.array_equal(x.positions, positions)]
    # Row numbers match any small integers, so they are no rival of a column.
    is_numbering = key.place is None and not key.is_declared
    if others := [what for what in others if what != "index"]:
        warn_of_misreading(f"{matched}, but {others[0]} holds nodes too. {advice}")
    elif 2 * count < min(len(positions), node_count) or (
        is_numbering and count < min(len(positions), node_count)
    ):
        warn_of_misreading(
            f"{matched}, which names only {counted(count, 'node')} of {node_count:,}, in "
            f"{counted(len(positions), 'row')}. {advice}"
        )
    return match
