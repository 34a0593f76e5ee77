"""The two forms of data through time: one hypergraph with times, or a graph for each time."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ...core.incidence import Attributes, Headings, Incidence, positions, starts_of
from ...core.labels import library_of, listed, package_of
from ...core.warnings import warn_of_misreading
from ...core.weights import by_hyperedge
from ...hypergraph import Hypergraph
from ...wording import counted
from ..attributes.forms import own_columns
from ..dispatch import as_incidence
from ..igraph import from_igraph
from .axis import Axis, Calendar, NoOrder, axis_of
from .spellings import is_a_name

# Times are too thin if there are more than so many, with so few hyperedges each.
_FEW_TIMES, _FEW_HYPEREDGES = 10, 2.5
# A stray time is suspected if it leaves more than so many periods in a row empty.
_LONG_GAP = 5000
_GIVE_TIMES = (
    "pass times=, with a time for each hyperedge or the name of their attribute; or make G a list "
    "or a dict of graphs, one for each time"
)


def timed_incidence(
    G: Any, times: Any, calendar: Calendar, nodes: Any, weight: Hashable | None
) -> tuple[Incidence, Axis]:
    """All the hyperedges, and the time of each."""
    if times is None:
        return _of_snapshots(G, calendar, nodes, weight)
    is_name = isinstance(times, str)
    if not is_name and (isinstance(times, Set | bytes) or not isinstance(times, Iterable)):
        raise TypeError(f"times cannot be {times!r:.60}; {_GIVE_TIMES}")
    if isinstance(G, list | tuple) and G and all(map(_is_a_graph, G)):
        raise TypeError("G is a list of graphs; to give them times, pass dict(zip(times, G)) alone")
    is_ordered = not is_name and not isinstance(times, Mapping)
    incidence = as_incidence(
        G, nodes, weight, keep_attributes=True, keep_order=is_ordered, pin_weights="all"
    )
    ids = incidence.edge_ids
    try:
        if is_name:
            values = attribute_of_edges(incidence, times)
        else:
            values = by_hyperedge(times, ids, package_of(G) == "pandas", "times")
    except ValueError as error:
        if not isinstance(G, Hypergraph):
            raise
        raise ValueError(
            f"{error}. If the times are a column of a table, keep it with edge_attrs= when you "
            "read the table, and pass its name"
        ) from None
    if (order := _categories(times) if calendar.period is None else None) is not None:
        values = list(map(positions(order).get, values))
    axis = axis_of(values, calendar, lambda edge: f"hyperedge {ids[edge]!r}")
    if order is not None:
        axis = axis._replace(names=[order[place] for place in axis.names])  # type: ignore[call-overload]
    question_times(axis, calendar)
    return incidence, axis


def attribute_of_edges(incidence: Incidence, name: Any) -> list[Any]:
    """Its value, or None, for each hyperedge."""
    rows, count = incidence.attributes.edges, len(incidence.edge_ids)
    return list(*own_columns(rows, [name], count, "hyperedge").values())


def question_times(axis: Axis, calendar: Calendar) -> None:
    """Warn if most times have only a hyperedge or two, or most periods lie in one long gap."""
    filled, counts = np.unique(axis.places, return_counts=True)
    if (gaps := np.diff(filled)).max(initial=0) > max(_LONG_GAP, len(axis.names) / 2):
        start, end = (axis.names[filled[gaps.argmax() + i]] for i in (0, 1))
        warn_of_misreading(
            f"no hyperedge has a time between {start} and {end}; check that neither of those "
            "stands for a missing one"
        )
    if len(counts) > _FEW_TIMES and counts.mean() <= _FEW_HYPEREDGES:
        advice = "a longer period="
        if calendar.period is None:
            is_number = isinstance(axis.names[0], int | float | np.number)
            advice = "period= with a span of them" if is_number else "period='month', for example"
        warn_of_misreading(
            f"{counted(len(axis.places), 'hyperedge')} have {len(counts):,} different times, so "
            f"each has too few to show communities; to group them, pass {advice}"
        )


def _categories(times: Any) -> list[Any] | None:
    """The order of an ordered pandas categorical, or of a Polars Enum."""
    dtype = getattr(times, "dtype", None)
    is_ordered = getattr(dtype, "ordered", False) or type(dtype).__name__ == "Enum"
    return list(dtype.categories) if dtype is not None and is_ordered else None


def _of_snapshots(
    G: Any, calendar: Calendar, nodes: Any, weight: Hashable | None
) -> tuple[Incidence, Axis]:
    if library_of(G) is not None or isinstance(G, str | Set) or not isinstance(G, Iterable):
        raise TypeError(f"G has no times; {_GIVE_TIMES}")
    snapshots = dict(G.items() if hasattr(G, "items") else enumerate(G))
    keys, nodes = list(snapshots), None if nodes is None else listed(nodes, "nodes")
    axis, parts = _axis_of_keys(keys, calendar), []
    for key, graph in snapshots.items():
        try:
            parts.append(_with_every_node(_snapshot(graph, nodes, weight)))
        except Exception as error:
            error.add_note(f"This is in the graph of time {key!r}.")
            raise
    counts = [len(part.edge_ids) for part in parts]
    return _joined(parts), axis._replace(places=np.repeat(axis.places, counts or 0))


def _axis_of_keys(keys: list[Any], calendar: Calendar) -> Axis:
    """With no period each key is a time, and those that cannot be sorted keep their order."""
    as_given = Axis(keys, np.arange(len(keys), dtype=np.uint32))
    try:
        axis = axis_of(keys, calendar, lambda _: "a graph")
    except NoOrder:  # such as "before" and "after"
        if calendar.period is None:
            return as_given
        raise
    if calendar.period is None and len(axis.names) < len(keys):  # such as "1.1" and "1.10"
        return as_given
    if calendar.period is None and axis.names != keys and all(map(is_a_name, keys)):
        warn_of_misreading(
            f"the graphs are put in the order of their numbers, from {axis.names[0]!r} to "
            f"{axis.names[-1]!r}; to keep your own order, pass a list of them"
        )
    return axis


def _snapshot(graph: Any, nodes: Any, weight: Hashable | None) -> Incidence:
    """``nodes`` may hold those of other times too."""
    library = library_of(graph)
    if library is None:
        graph = list(graph) if isinstance(graph, Iterator) else graph
        edges = graph.values() if isinstance(graph, Mapping) else graph
        if not isinstance(edges, Iterable):
            raise TypeError(f"{graph!r:.60} is not a graph; for a time with no hyperedges, give []")
        if any(map(_is_a_node, edges)):
            raise TypeError(f"G holds hyperedges, which have no times; {_GIVE_TIMES}")
    if library == "igraph" and "name" in graph.vs.attributes():  # an index lasts only one time
        names = set(graph.vs["name"])
        side = None if nodes is None else [node for node in nodes if node in names]
        return from_igraph(graph, side, weight=weight, label="name")._incidence  # type: ignore[arg-type]
    if library == "networkx" and nodes is not None:
        nodes = [node for node in nodes if node in graph]
    has_sides = library in ("networkx", "igraph")
    nodes = nodes if has_sides else None
    return as_incidence(graph, nodes, weight, keep_attributes=True, pin_weights="all")


def _is_a_graph(item: Any) -> bool:
    """A list of lists is one too, since no list can be a node."""
    is_nested = isinstance(item, list) and any(isinstance(x, list | set) for x in item[:1])
    return is_nested or library_of(item) is not None


def _is_a_node(item: Any) -> bool:
    return isinstance(item, str) or not isinstance(item, Iterable)


def _with_every_node(part: Incidence) -> Incidence:
    """A graph's isolated nodes are there at its time, so each gets a hyperedge of its own."""
    lone = np.flatnonzero(np.bincount(part.pins, minlength=len(part.nodes)) == 0)
    ones, has_weights = np.ones(len(lone)), part.pin_weights is not None
    return replace(
        part,
        edge_ids=(*part.edge_ids, *range(len(lone))),
        starts=np.append(part.starts, part.starts[-1] + 1 + np.arange(len(lone))),
        pins=np.append(part.pins, lone.astype(np.uint32)),
        weights=np.append(part.weights, ones),
        pin_weights=np.append(part.pin_weights_or_ones(), ones) if has_weights else None,
    )


def _joined(parts: list[Incidence]) -> Incidence:
    nodes = tuple(dict.fromkeys(chain.from_iterable(part.nodes for part in parts)))
    index = positions(nodes)

    def whole(arrays: Iterable[Any], dtype: Any) -> Any:
        return np.concatenate([np.zeros(0, dtype), *arrays], dtype=dtype)

    own = (np.array(list(map(index.get, part.nodes)), np.uint32)[part.pins] for part in parts)
    weights = whole((part.weights for part in parts), np.float64)
    starts = starts_of(whole((part.sizes for part in parts), np.int64))
    rows = {
        index[part.nodes[place]]: row
        for part in parts
        for place, row in part.attributes.nodes.items()
    }
    joined = Incidence(
        nodes,
        tuple(chain.from_iterable(part.edge_ids for part in parts)),  # they may repeat
        starts,
        whole(own, np.uint32),
        weights,
        Attributes(nodes=rows),
        headings=parts[0].headings if parts else Headings(),
    )
    if all(part.pin_weights is None for part in parts):
        return joined
    return replace(joined, pin_weights=whole(map(Incidence.pin_weights_or_ones, parts), np.float64))
