"""Reading k-partite data: tuples, the columns of a data frame, or a bipartite graph."""

import math
import reprlib
from collections.abc import Hashable, Mapping, MappingView, Sequence, Set
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from ..core.incidence import Incidence, check_incidence_count, lone_nodes
from ..core.labels import Column, coded_column, library_of, listed
from ..core.warnings import UnusedWeightsWarning, warn_caller
from ..engine.arrays import Ids, Offsets
from ..engine.kpartite.relation import Relation
from ..engine.numbering.rows import distinct_rows
from .communities import community_positions
from .frames import Frame, is_frame
from .graph_weights import has_uneven_edges
from .graphs import read_graph
from .igraph import IgraphSource
from .networkx import NetworkXSource

# The number of possible tuples is held in a float.
_MAX_CELLS = 1e300

_OTHER_FORMS = {
    "nx_hypermod": "pass H.edges.values() if each hyperedge lists one node of each type in order, "
    "or to_networkx(H) to cluster its nodes and its hyperedges",
    "xgi": "pass to_networkx(H) to cluster its nodes and its hyperedges",
    "hypernetx": "pass to_networkx(H) to cluster its nodes and its hyperedges",
    "scipy": "pass zip(*matrix.nonzero())",
}


class Tuples(NamedTuple):
    """The distinct tuples, and each type's nodes as a hypergraph with no hyperedges."""

    relation: Relation
    types: list[Incidence]

    def corrected(self, is_corrected: bool) -> "Tuples":
        """With the degree-corrected length, or the paper's."""
        own = self.relation
        return self._replace(relation=Relation(own.members, own.counts, own.sizes, is_corrected))


def as_tuples(tuples: Any, columns: Any, nodes: Any) -> Tuples:
    """Any supported form."""
    library = library_of(tuples)
    if columns is not None and not is_frame(tuples):
        raise TypeError("columns= names the columns of a data frame, and this is not one")
    if library in ("networkx", "igraph"):
        source = NetworkXSource(tuples) if library == "networkx" else IgraphSource(tuples)
        incidence = read_graph(source, nodes, None, bipartite=True)
        if has_uneven_edges(source, "weight"):
            warn_caller(
                "the weights on this graph's edges are unused: a tuple is there or it is not. They "
                "count in bipartite_louvain. To silence this, filter UnusedWeightsWarning",
                UnusedWeightsWarning,
            )
        members = [incidence.pins, incidence.pin_edges().astype(np.uint32)]
        return _tuples([incidence.nodes, tuple(incidence.origin.edge_vertices)], members)
    if nodes is not None:
        raise TypeError("nodes= chooses the first side of a bipartite graph, and this is not one")
    if is_frame(tuples):
        return _frame_tuples(Frame(tuples), columns)
    if library is not None:
        raise TypeError(f"this has no types of node to tell apart; {_OTHER_FORMS[library]}")
    rows = _rows(tuples)
    kinds = range(len(rows[0]) if rows else 0)
    return column_tuples(
        [
            coded_column(list(map(itemgetter(t), rows)), f"position {t}", "row {}".format)
            for t in kinds
        ]
    )


def column_tuples(columns: Sequence[Column]) -> Tuples:
    """The tuples whose types are these columns."""
    return _tuples([column.labels for column in columns], [column.codes for column in columns])


def _frame_tuples(frame: Frame, columns: Any) -> Tuples:
    places: Sequence[int] = range(len(frame.header))
    if columns is not None:
        places = frame.places(columns)
    elif frame.is_matrix():
        raise TypeError(
            "this data frame looks like a matrix, whose cells are amounts and not nodes; to "
            "cluster its rows and columns, pass to_networkx(from_incidence(table)). If each column "
            "is a type of node, name them with columns="
        )
    if len(set(places)) < len(places):
        raise ValueError("columns= names a column twice")
    if len(places) == 1 or (columns is not None and not places):
        raise ValueError("it takes at least two columns, one for each type of node")
    return column_tuples(list(map(frame.ids, places)))


def _rows(tuples: Any) -> list[Sequence[Any]]:
    if type(tuples).__name__.endswith(("EdgeView", "EdgeDataView")):
        raise TypeError("the ends of a graph's edges are in no order; pass the graph itself")
    if isinstance(tuples, Mapping) or hasattr(tuples, "columns"):
        raise TypeError(
            f"a {type(tuples).__name__} could hold rows or columns; pass the tuples themselves, "
            "such as zip(users, items, tags), or a data frame"
        )
    rows = list(listed(tuples, "tuples"))
    if not set(map(type, rows)) <= {tuple, list}:
        rows = [_row(row, number) for number, row in enumerate(rows)]
    if rows and (len(rows[0]) < 2 or len(set(map(len, rows))) > 1):
        number = next(i for i, row in enumerate(rows) if len(row) < 2 or len(row) != len(rows[0]))
        needed = f"row 0 has {len(rows[0])}" if number else "it takes at least 2"
        raise ValueError(
            f"row {number} is {reprlib.repr(rows[number])}, of length {len(rows[number])}, but "
            f"{needed}; every tuple needs one node of each type"
        )
    return rows


def _row(row: Any, number: int) -> Sequence[Any]:
    if isinstance(row, Set | Mapping) and not isinstance(row, MappingView):
        raise TypeError(
            f"row {number} is a {type(row).__name__}, which has no positions; use a tuple"
        )
    return tuple(listed(row, f"row {number}"))


def _tuples(labels: list[tuple[Hashable, ...]], members: list[Ids]) -> Tuples:
    if math.prod(map(len, labels)) > _MAX_CELLS:
        raise ValueError(
            f"these {len(labels):,} types allow over {_MAX_CELLS:g} tuples, which is the limit; "
            "if each row is really a column, pass zip(*rows)"
        )
    check_incidence_count(sum(map(len, members)))
    distinct = distinct_rows(members)[1] if members else []
    counts = np.ones(len(distinct[0]) if members else 0)
    relation = Relation(distinct, counts, [np.ones(len(own)) for own in labels])
    return Tuples(relation, [lone_nodes(own) for own in labels])


def partition_positions(data: Tuples, partitions: Any) -> list[Offsets]:
    """For each type and node, where its community stands in that type's partition."""
    if isinstance(partitions, Set | Mapping):
        raise TypeError("partitions must be a list, with a partition for each position in order")
    partitions = list(listed(partitions, "partitions"))
    types = data.types or [lone_nodes(())] * len(partitions)  # no tuples, so any k
    if len(partitions) != len(types):
        raise ValueError(
            f"the tuples have {len(types)} positions, so partitions must hold {len(types)} "
            f"partitions, not {len(partitions)}"
        )
    return [
        community_positions(own, partition, f"partitions[{kind}]", f"a node at position {kind}")
        for kind, (own, partition) in enumerate(zip(types, partitions, strict=True))
    ]
