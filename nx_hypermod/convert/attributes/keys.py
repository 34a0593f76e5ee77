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

# What pandas and R call the row numbers that they write, or read back.
_ROW_NUMBERS = "", "unnamed: 0"
_ADVICE = "If that is not their key, name it with attribute_key="


class Key(NamedTuple):
    """A column, or an index, that may name the nodes."""

    what: str  # for messages
    cells: Sequence[Any]
    place: int | None  # among the columns
    is_declared: bool = False  # by its name, or by being an index that somebody set
    is_numbering: bool = False  # of the rows, which match any small numbers by accident


class _Match(NamedTuple):
    key: Key
    positions: Offsets  # by row
    named: int  # how many of the nodes


def column_keys(header: Sequence[Hashable], columns: Sequence[Sequence[Any]]) -> list[Key]:
    """Each column as a key."""
    return [
        Key(f"column {name!r}", cells, place, own == "node", own in _ROW_NUMBERS)
        for place, (name, cells) in enumerate(zip(header, columns, strict=True))
        for own in [plain_name(name)]
    ]


def named_key(keys: Sequence[Key], place: int | None) -> list[Key]:
    """Only the one at this place among the columns, or for None the index."""
    if not (named := [key._replace(is_declared=True) for key in keys if key.place == place]):
        raise ValueError(f"attribute_key= is beyond the last of {counted(len(keys), 'column')}")
    return named


def by_node(
    columns: Mapping[int, tuple[Hashable, Sequence[Any]]],
    keys: Sequence[Key],
    nodes: Sequence[Hashable],
    find: Find,
) -> tuple[dict[Hashable, list[Any]], list[Any]]:
    """The columns but the key, with a value or None for each node; and the keys of no node."""
    key, positions, named = _best([_matched(key, find) for key in keys], nodes)
    others = {key.place, *(own.place for own in keys if own.is_numbering)}
    kept = [column for place, column in columns.items() if place not in others]
    rows, strangers = np.flatnonzero(positions >= 0), _strangers(key, positions)
    if len(rows) > named:
        owners = Owners("node", nodes, positions[rows], rows)
        return commonest_values((owners, (Cells.of(*column) for column in kept)))[0], strangers
    row_of = np.full(len(nodes), -1)
    row_of[positions[rows]] = rows
    places = row_of.tolist()
    return {name: list(map([*cells, None].__getitem__, places)) for name, cells in kept}, strangers


def _matched(key: Key, find: Find) -> _Match:
    positions = np.fromiter(map(find, key.cells), np.int64, len(key.cells))
    return _Match(key, positions, len(np.unique(positions[positions >= 0])))


def _best(matches: Sequence[_Match], nodes: Sequence[Hashable]) -> _Match:
    """A declared key that names any node. Else the one that names most; of equals, a column."""
    declared = [match for match in matches if match.key.is_declared]
    if (best := next((match for match in declared if match.named), None)) is not None:
        _question(best, [], nodes)
        return best
    apt = [match for match in matches if _may_be_key(match, len(nodes))]
    apt.sort(key=lambda match: (match.key.is_numbering, -match.named))
    best = max(apt, key=lambda match: match.named, default=None)
    is_by_position = best is None or best.key.is_numbering
    for match in matches if is_by_position else ():
        _refuse_other_spelling(match, nodes)
    if best is None or (declared and best.key.is_numbering):
        first = next((x.key for x in (*declared, *matches) if len(x.key.cells)), None)
        example = "" if first is None else f"{first.what} begins with {first.cells[0]!r:.60}, and "
        raise ValueError(
            f"the attributes match no node by their index or by a column: {example}the first node "
            f"is {nodes[0]!r:.60}. They need a column that holds the nodes"
        )
    _question(best, [match for match in apt if match is not best], nodes)
    return best


def _may_be_key(match: _Match, node_count: int) -> bool:
    """Ages or counts may happen to be nodes, but then they repeat, or name few."""
    if len(rows := np.flatnonzero(match.positions >= 0)) == 0:
        return False
    is_text = isinstance(cell := match.key.cells[rows[0]], str) and not cell.isdecimal()
    is_wide = 2 * match.named >= min(len(match.positions), node_count)
    return is_text or (is_wide and len(rows) == match.named)


def _refuse_other_spelling(match: _Match, nodes: Sequence[Hashable]) -> None:
    """Such as ids that are text, where the nodes are integers."""
    pairs = _misspelt(match, nodes)
    if 2 * len(pairs) > min(len(match.positions), len(nodes)):
        cell, node = pairs[0]
        raise ValueError(
            f"the attributes match no node by their {match.key.what}, which has {cell!r:.60} where "
            f"the node is {node!r:.60}; give the two the same type and spelling"
        )


def _question(match: _Match, rivals: Sequence[_Match], nodes: Sequence[Hashable]) -> None:
    """Warn if the key may be the wrong one, or may miss nodes that it means."""
    key, positions, named = match
    most = min(len(positions), len(nodes))
    matched = f"the attributes are matched to the nodes by their {key.what}"
    # Any column of nodes outranks row numbers, but only one that comes first does so plainly.
    others = [
        rival.key.what
        for rival in rivals
        if not np.array_equal(rival.positions, positions)
        and 2 * rival.named >= most
        and not (rival.key.is_numbering and (key.place == 0 or rival.named < named))
    ]
    is_accidental = not key.is_declared and not isinstance(key.cells[int(positions.argmax())], str)
    if others:
        warn_of_misreading(f"{matched}, but their {others[0]} holds nodes too. {_ADVICE}")
    elif pairs := _misspelt(match, nodes):
        warn_of_misreading(
            f"{matched}, which names no node in {counted(len(pairs), 'row')} that seem to mean "
            f"one, such as {pairs[0][0]!r:.60} for {pairs[0][1]!r:.60}"
        )
    elif named < (most if is_accidental or key.is_numbering else most / 2):
        warn_of_misreading(
            f"{matched}, which names only {counted(named, 'node')} of {len(nodes):,}, in "
            f"{counted(len(positions), 'row')}" + f". {_ADVICE}" * (not key.is_declared)
        )


def _strangers(key: Key, positions: Offsets) -> list[Any]:
    return [key.cells[row] for row in np.flatnonzero(positions < 0).tolist()]


def _misspelt(match: _Match, nodes: Sequence[Hashable]) -> list[tuple[Any, Hashable]]:
    """Cells that name no node, each with a node that has no row and reads the same."""
    if match.named == len(nodes) or (match.positions >= 0).all():
        return []
    lacking = np.setdiff1d(np.arange(len(nodes)), match.positions).tolist()
    by_text = {plain_name(str(nodes[position])): nodes[position] for position in lacking}
    cells = (x for x in _strangers(match.key, match.positions) if isinstance(x, str | int))
    texts = ((cell, plain_name(str(cell))) for cell in cells)
    return [(cell, by_text.pop(text)) for cell, text in texts if text in by_text]
