"""Which vertices of a graph's file are the nodes, and which the hyperedges."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....core.incidence import Attrs
from ....core.warnings import warn_of_misreading
from ....engine.arrays import Flags, Offsets
from ....wording import counted
from ..storage.source import FileFault

BY_NETWORKX = "load it with NetworkX, and use from_networkx"
_MARK_NAMES = ("bipartite", "type")
_MARKS = dict.fromkeys(("0", "0.0", "false"), False) | dict.fromkeys(("1", "1.0", "true"), True)
# A side that has no edge within it is no accident if chance would give it so many.
_TELLING_EDGES = 10


def node_side(
    rows: list[Attrs], names: Sequence[str], tails: Offsets, heads: Offsets, wanted: Any
) -> Flags | None:
    """By the usual marks, or by the ``wanted`` value of an attribute; None if it has no sides.

    An attribute marks sides if it has two values, and one of them is on no edge's two ends. The
    other may be, since a drawing often adds the projection of one side.
    """
    choices, doubts = [], []
    for name in dict.fromkeys([*_MARK_NAMES, *(key for row in rows[:1] for key in row)]):
        values = [str(row.get(name)) for row in rows]
        kinds = list(dict.fromkeys(values))
        marks = {_MARKS.get(kind.lower()) for kind in kinds}
        if wanted is None and name in _MARK_NAMES and {False, True} <= marks:
            return _marked(name, rows, names, tails, heads)
        if len(kinds) != 2:
            continue
        is_first = np.array([value == kinds[0] for value in values])
        ends = is_first[tails].astype(np.int64) + is_first[heads]
        second, across, first = np.bincount(ends, minlength=3).tolist()
        if not across or (first and second):
            continue
        if wanted is not None and str(wanted) in kinds:
            _tell_of_edges_within(name, first + second)
            return is_first if str(wanted) == kinds[0] else ~is_first
        if not first + second:
            choices.append(_choice(name, *kinds))
        elif across**2 / (4 * len(tails)) >= _TELLING_EDGES:
            doubts.append(_choice(name, *(kinds if first else kinds[::-1])))
    if wanted is not None or (choices and len(rows) > 2):
        unmarked = f"no attribute marks two sides, so node= cannot choose one; {BY_NETWORKX}"
        raise FileFault([*choices, *doubts, unmarked][0])
    if doubts:
        warn_of_misreading(f"it is read as an ordinary graph, but {doubts[0]}")
    return None


def _choice(name: str, first: str, second: str) -> str:
    return (
        f"its attribute {name!r} marks two sides. If {first!r:.60} marks the nodes, pass "
        f"node={first!r:.60}. If it marks their groups, pass node={second!r:.60}"
    )


def _tell_of_edges_within(name: str, count: int) -> None:
    if count:
        warn_of_misreading(
            f"left out {counted(count, 'edge')} within one of the sides that {name!r} marks, since "
            "only an edge between the sides is a membership"
        )


def _marked(
    name: str, rows: list[Attrs], names: Sequence[str], tails: Offsets, heads: Offsets
) -> Flags:
    """The marks leave the attributes, since the structure now holds them."""
    marks = [_MARKS.get(str(row.pop(name, None)).lower()) for row in rows]
    if None in marks:
        raise FileFault(
            f"vertex {names[marks.index(None)]!r:.60} has no {name!r} of 0 or 1, unlike others"
        )
    is_node = ~np.array(marks, np.bool_)
    if len(within := np.flatnonzero(is_node[tails] == is_node[heads])):
        ends = names[tails[within[0]]], names[heads[within[0]]]
        raise FileFault(
            f"the edge {ends!r:.120} lies within one of the sides that {name!r} marks; remove it. "
            f"If the graph has no sides, {BY_NETWORKX} with bipartite=False"
        )
    return is_node
