"""What GraphML and GML share: vertices with attributes, some of which may mark two sides.

Both are read as they stream past, into arrays. A NetworkX graph of ten million edges would take
several gigabytes, and its readers refuse GraphML's hyperedges and GML's repeated edges and labels.
"""

from array import array
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.incidence import Attrs, Incidence
from ....core.warnings import warn_of_misreading
from ....engine.arrays import Flags, Floats, Offsets
from ...graphs import ID_ATTRIBUTE
from ..request import Request
from ..storage.source import FileFault
from ..text.ids import integers_or_text
from .entries import Entries, Side, doubt_one_mode, named, one_mode, two_mode, with_named_weights

_MARK_NAMES = ("bipartite", "type")
_MARKS = dict.fromkeys(("0", "0.0", "false"), False) | dict.fromkeys(("1", "1.0", "true"), True)
_BY_NETWORKX = "load it with NetworkX, and use from_networkx"

_OTHER_WEIGHTS = "value", "Weight"  # as Newman's files and Gephi call it


class FileGraph:
    """A graph that is being read. Of its edges' attributes, it keeps those that may be weights."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._index: dict[Hashable, int] = {}
        self._rows: dict[int, Attrs] = {}
        self._ends = array("q")
        wanted = {"weight", request.weight, request.membership_weight} - {None}
        self._values = {name: (array("q"), array("d")) for name in wanted}
        self._unused_weight: str | None = None
        self.attributes: Attrs = {}
        self.is_directed = False

    def add_vertex(self, key: Hashable, row: Attrs) -> None:
        """A vertex, by the id that edges know it by."""
        vertex = self._index.setdefault(key, len(self._index))
        if vertex in self._rows:
            raise FileFault(f"two vertices have the id {key!r:.60}")
        self._rows[vertex] = row

    def add_edge(self, tail: Hashable, head: Hashable, row: Attrs) -> None:
        """An edge, whose vertices may come later."""
        index = self._index
        if not self._ends and not row.keys() & self._values.keys():
            self._unused_weight = next(filter(row.__contains__, _OTHER_WEIGHTS), None)
        for name in row.keys() & self._values.keys() if row else ():
            edges, values = self._values[name]
            try:
                values.append(float(row[name]))
            except (ValueError, OverflowError):
                if name == "weight" and self._request.weight is None:
                    continue
                raise FileFault(
                    f"the edge {(tail, head)!r:.80} has the {name} {row[name]!r:.40}, which is not "
                    "a number; correct it, or pass weight=None"
                ) from None
            edges.append(len(self._ends) // 2)
        self._ends.append(index.setdefault(tail, len(index)))
        self._ends.append(index.setdefault(head, len(index)))

    def incidence(self, name_of: Any) -> Incidence:
        """The hypergraph. ``name_of`` gives a vertex's label, from its id and its attributes."""
        if len(self._rows) < len(self._index):
            key = next(key for key, vertex in self._index.items() if vertex not in self._rows)
            raise FileFault(f"an edge has the end {key!r:.60}, which is not one of its vertices")
        keys, request = list(self._index), self._request
        order = np.fromiter(self._rows, np.int64, len(keys))  # as they were declared
        rows = list(self._rows.values())
        names = [str(name_of(keys[v], row)) for v, row in self._rows.items()]
        tails, heads = order.argsort()[np.asarray(self._ends, np.int64)].reshape(-1, 2).T
        is_node = _node_side(rows, names, tails, heads, request.node)
        if self._unused_weight is not None and request.weight == "weight":
            argument = "weight" if is_node is None else "membership_weight"
            warn_of_misreading(
                f"its edges have the attribute {self._unused_weight!r}, which is not used. If that "
                f"is their weight, pass {argument}={self._unused_weight!r}"
            )
        if is_node is None:
            if request.membership_weight is not None:
                raise FileFault("membership_weight= needs two sides, and no attribute marks any")
            entries = Entries(tails, heads, self._edge_values(request.weight))
            doubt_one_mode(len(rows), entries, f"{_BY_NETWORKX} with nodes=")
            nodes = _side(names, rows, np.ones(len(rows), np.bool_))
            incidence = one_mode(nodes, entries, request, self.is_directed)
        else:
            ranks, outward = (
                np.where(is_node, is_node.cumsum(), (~is_node).cumsum()) - 1,
                is_node[tails],
            )
            ends = ranks[np.where(outward, tails, heads)], ranks[np.where(outward, heads, tails)]
            values = self._edge_values(request.membership_weight or (request.weight and "weight"))
            sides = _side(names, rows, is_node), _side(names, rows, ~is_node)
            backward = ~outward if self.is_directed else None
            incidence = two_mode(*sides, Entries(*ends, values), request, True, backward)
            incidence = with_named_weights(incidence, request.weight)
        return replace(incidence, attributes=replace(incidence.attributes, graph=self.attributes))

    def _edge_values(self, name: Hashable | None) -> Floats:
        """One attribute of each edge; 1 where it is missing, or NaN as igraph writes that."""
        found = np.ones(len(self._ends) // 2)
        if name is not None:
            edges, values = self._values[name]
            if name != "weight" and not edges:
                raise FileFault(f"no edge has the attribute {name!r}")
            found[np.asarray(edges, np.int64)] = values
        return np.where(np.isnan(found), 1.0, found)


def _side(names: list[str], rows: list[Attrs], chosen: Flags) -> Side:
    vertices = np.flatnonzero(chosen).tolist()
    labels = [str(rows[v].pop(ID_ATTRIBUTE, names[v])) for v in vertices]
    return named(
        integers_or_text(labels),
        "vertices",
        {i: rows[v] for i, v in enumerate(vertices) if rows[v]},
    )


def _node_side(
    rows: list[Attrs], names: Sequence[str], tails: Offsets, heads: Offsets, wanted: Any
) -> Flags | None:
    """Which vertices are nodes: by the usual marks, or by the value that was named."""
    attributes = dict.fromkeys([*_MARK_NAMES, *(rows[0] if rows else ())])
    choices = []
    for name in attributes:
        values = [str(row.get(name)) for row in rows]
        kinds = list(dict.fromkeys(values))
        marks = {_MARKS.get(kind.lower()) for kind in kinds}
        if wanted is None and name in _MARK_NAMES and {False, True} <= marks:
            return _marked(name, rows, names, tails, heads)
        is_first = np.array(values) == kinds[0] if len(kinds) == 2 else None
        if is_first is not None and len(tails) and (is_first[tails] != is_first[heads]).all():
            if wanted is not None and str(wanted) in kinds:
                return is_first if str(wanted) == kinds[0] else ~is_first
            choices.append((name, kinds))
    if choices and (wanted is not None or len(rows) > 2):
        name, (first, second) = choices[0]
        raise FileFault(
            f"its attribute {name!r} marks two sides. If {first!r:.60} marks the nodes, pass "
            f"node={first!r:.60}. If it marks their groups, pass node={second!r:.60}"
        )
    if wanted is not None:
        raise FileFault(f"no attribute marks two sides, so node= cannot choose one; {_BY_NETWORKX}")
    return None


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
            f"If the graph has no sides, {_BY_NETWORKX} with bipartite=False"
        )
    return is_node
