"""What the formats of graphs share: vertices with attributes, some of which may mark two sides.

They are read as they stream past, into arrays. A NetworkX graph of ten million edges would take
several gigabytes, and its readers refuse GraphML's hyperedges and GML's repeated edges and labels.
"""

from array import array
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np

from ....core.incidence import Attrs, Incidence
from ....core.warnings import warn_of_misreading
from ....engine.arrays import Flags, Floats
from ...graphs import ID_ATTRIBUTE
from ..request import Request
from ..storage.source import FileFault
from ..text.ids import integers_or_text
from .entries import Entries, Side, doubt_one_mode, named, one_mode, two_mode, with_named_weights
from .graph_sides import BY_NETWORKX, node_side

_OTHER_WEIGHTS = "value", "Weight"  # as Newman's files and Gephi call it


class FileGraph:
    """A graph that is being read. Of its edges' attributes, it keeps those that may be weights."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._index: dict[Hashable, int] = {}
        self._rows: dict[int, Attrs] = {}
        self._ends, self._contrary = array("q"), array("q")  # edges not of the graph's direction
        wanted = {"weight", request.weight, request.membership_weight} - {None}
        self._values = {name: (array("q"), array("d")) for name in wanted}
        self._other_weight: str | None = None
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
        if "value" in row or "Weight" in row:
            self._other_weight = next(filter(row.__contains__, _OTHER_WEIGHTS))
        for name in row.keys() & self._values.keys() if row else ():
            edges, values = self._values[name]
            try:
                values.append(float(np.nan if row[name] is None else row[name]))
            except (ValueError, TypeError, OverflowError):
                if name == "weight" and self._request.weight is None:
                    continue
                raise FileFault(
                    f"the edge {(tail, head)!r:.80} has the {name} {row[name]!r:.40}, which is not "
                    "a number; correct it, or pass weight=None"
                ) from None
            edges.append(len(self._ends) // 2)
        self._ends.append(index.setdefault(tail, len(index)))
        self._ends.append(index.setdefault(head, len(index)))

    def direct_last_edge(self, is_directed: bool) -> None:
        """An edge may say for itself whether it is directed."""
        if is_directed != self.is_directed:
            self._contrary.append(len(self._ends) // 2 - 1)

    def incidence(
        self,
        name_of: Callable[[Hashable, Attrs], Hashable] = lambda key, _: key,
        label: str | None = None,
    ) -> Incidence:
        """The hypergraph. ``name_of`` gives a vertex's id, from its key and its attributes.

        Where a program numbers the vertices and shows the attribute ``label``, that is the id.
        """
        if len(self._rows) < len(self._index):
            key = next(key for key, vertex in self._index.items() if vertex not in self._rows)
            raise FileFault(f"an edge has the end {key!r:.60}, which is not one of its vertices")
        keys, request = list(self._index), self._request
        order = np.fromiter(self._rows, np.int64, len(keys))  # as they were declared
        rows = list(self._rows.values())
        names = [str(name_of(keys[v], row)) for v, row in self._rows.items()]
        tails, heads = order.argsort()[np.asarray(self._ends, np.int64)].reshape(-1, 2).T
        are_directed = np.full(len(tails), self.is_directed)
        are_directed[np.asarray(self._contrary, np.int64)] = not self.is_directed
        is_node = node_side(rows, names, tails, heads, request.node)
        self._doubt_weights("weight" if is_node is None else "membership_weight")
        if is_node is None:
            if request.membership_weight is not None:
                raise FileFault("membership_weight= needs two sides, and no attribute marks any")
            entries = Entries(tails, heads, self._edge_values(request.weight))
            doubt_one_mode(len(rows), entries, f"{BY_NETWORKX} with nodes=")
            nodes = _side(names, rows, np.ones(len(rows), np.bool_), label)
            incidence = one_mode(nodes, entries, request, bool(are_directed.any()))
        else:
            ranks = np.where(is_node, is_node.cumsum(), (~is_node).cumsum()) - 1
            outward, across = is_node[tails], is_node[tails] != is_node[heads]
            ends = ranks[np.where(outward, tails, heads)], ranks[np.where(outward, heads, tails)]
            values = self._edge_values(request.membership_weight or (request.weight and "weight"))
            entries = Entries(ends[0][across], ends[1][across], values[across])
            sides = _side(names, rows, is_node, label), _side(names, rows, ~is_node, label)
            backward = (are_directed & ~outward)[across] if are_directed.any() else None
            incidence = two_mode(*sides, entries, request, True, backward)
            incidence = with_named_weights(incidence, request.weight)
        return replace(incidence, attributes=replace(incidence.attributes, graph=self.attributes))

    def _doubt_weights(self, argument: str) -> None:
        has_weights = any(edges for edges, _ in self._values.values())
        if self._other_weight and self._request.weight == "weight" and not has_weights:
            warn_of_misreading(
                f"its edges have the attribute {self._other_weight!r}, which is not used. If that "
                f"is their weight, pass {argument}={self._other_weight!r}"
            )

    def _edge_values(self, name: Hashable | None) -> Floats:
        """One attribute of each edge; 1 where it is missing, or NaN as igraph writes that."""
        found = np.ones(len(self._ends) // 2)
        if name is not None:
            edges, values = self._values[name]
            if name != "weight" and not edges:
                raise FileFault(f"no edge has the attribute {name!r}")
            found[np.asarray(edges, np.int64)] = values
        return np.where(np.isnan(found), 1.0, found)


def _side(names: list[str], rows: list[Attrs], chosen: Flags, label: str | None) -> Side:
    vertices = np.flatnonzero(chosen).tolist()
    ids = [str(rows[v].pop(ID_ATTRIBUTE, names[v])) for v in vertices]
    own = list(map(rows.__getitem__, vertices))
    if label is not None:
        ids = _labels_or_ids(ids, own, label)
    return named(integers_or_text(ids), "vertices", {i: row for i, row in enumerate(own) if row})


def _labels_or_ids(ids: list[str], rows: list[Attrs], label: str) -> list[str]:
    """The labels, if no two are alike. The ids then become the attribute "id".

    In what `write` writes, a label only repeats the attribute "name", and the ids are the user's.
    """
    for row in rows if label != "name" else ():
        if label in row and row[label] == row.get("name"):
            del row[label]
    labels = [str(row.get(label) or key) for key, row in zip(ids, rows, strict=True)]
    if len(set(labels)) < len(labels):
        return ids
    for key, own, row in zip(ids, labels, rows, strict=True):
        row.pop(label, None)
        if own != key:
            row.setdefault("id", key)
    return labels
