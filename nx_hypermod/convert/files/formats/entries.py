"""From the entries of a matrix, or the edges of a graph, to a hypergraph."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....core.incidence import Attributes, Attrs, Incidence, starts_of
from ....core.warnings import warn_of_direction, warn_of_misreading
from ....engine.arrays import Floats, Offsets
from ....wording import counted
from ...frames import column_names, plain_name, shown_names
from ...graphs import is_two_colourable, unmarked_sides_in_words
from ...incidence import matrix_incidence
from ..request import Request
from ..storage.source import FileFault


class Side(NamedTuple):
    """The labels of the nodes or of the hyperedges, and their attributes by position."""

    labels: Sequence[Hashable]
    rows: dict[int, Attrs]


class Entries(NamedTuple):
    """Pairs of positions, each with a value."""

    firsts: Offsets
    seconds: Offsets
    values: Floats


def numbered(count: int, first: int = 1) -> Side:
    """A side that has only numbers."""
    return Side(range(first, first + count), {})


def named(names: Sequence[Hashable], what: str, rows: dict[int, Attrs] | None = None) -> Side:
    """By their names; or if two share one, by number, since they are not to be merged."""
    if len(set(names)) == len(names):
        return Side(tuple(names), rows or {})
    name, times = Counter(names).most_common(1)[0]
    warn_of_misreading(
        f"{times} {what} are named {name!r:.60}, so all are numbered from 1, and their names are "
        "kept as the attribute 'name'"
    )
    kept = {i: (rows or {}).get(i, {}) | {"name": name} for i, name in enumerate(names)}
    return Side(range(1, len(names) + 1), kept)


def two_mode(
    nodes: Side,
    edges: Side,
    entries: Entries,
    request: Request,
    are_weights: bool = False,
    is_backward: Any = None,
) -> Incidence:
    """From (node, hyperedge) entries. Whole values are repeats, unless they ``are_weights``.

    Weights belong to links that the file lists one by one, so even a 0 says that there is one.
    In a directed graph some entries run backward. Of a pair's two ways, the larger counts.
    """
    from scipy.sparse import coo_array

    rows, columns, values = entries
    if request.weight is None and request.membership_weight is None:
        values = ((values != 0) | are_weights).astype(np.float64)
    if len(faulty := np.flatnonzero(~(values >= 0) | np.isinf(values))):
        node, edge = nodes.labels[rows[faulty[0]]], edges.labels[columns[faulty[0]]]
        raise FileFault(_bad_value(f"node {node!r} in hyperedge {edge!r}", values[faulty[0]]))
    if zeros := int((values == 0).sum()) if are_weights else 0:
        warn_of_misreading(
            f"left out {counted(zeros, 'link')} of weight 0, since 0 means no membership. If such "
            "links count, as a rating of 0 does, pass weight=None"
        )
    shape = len(nodes.labels), len(edges.labels)
    ways = [values] if is_backward is None else [values * is_backward, values * ~is_backward]
    matrix, *back = (coo_array((way, (rows, columns)), shape).tocsc() for way in ways)
    kind = "weights" if are_weights and not np.isin(values, (0, 1)).all() else None
    try:
        incidence = matrix_incidence(matrix.maximum(back[0]) if back else matrix, entries=kind)
    except ValueError as error:  # sums can overflow
        raise FileFault(str(error)) from None
    attributes = Attributes(nodes=nodes.rows, edges=edges.rows)
    return replace(
        incidence, nodes=tuple(nodes.labels), edge_ids=edges.labels, attributes=attributes
    )


def one_mode(nodes: Side, entries: Entries, request: Request, is_directed: bool) -> Incidence:
    """From the edges of an ordinary graph, which become hyperedges of two, numbered from 0."""
    tails, heads, weights = entries
    weights = np.ones(len(tails)) if request.weight is None else weights
    if len(faulty := np.flatnonzero(~(weights >= 0) | np.isinf(weights))):
        ends = nodes.labels[tails[faulty[0]]], nodes.labels[heads[faulty[0]]]
        raise FileFault(_bad_value(f"the edge {ends!r}", weights[faulty[0]]))
    if is_directed and not request.drop_direction:
        warn_of_direction()
    pins = np.column_stack([tails, heads]).astype(np.uint32).ravel()
    starts, attributes = starts_of(np.full(len(tails), 2)), Attributes(nodes=nodes.rows)
    return Incidence(tuple(nodes.labels), range(len(tails)), starts, pins, weights, attributes)


def doubt_one_mode(count: int, entries: Entries, cure: str) -> None:
    """Warn of a graph that has two sides, though its file names none."""
    if is_two_colourable(count, entries.firsts, entries.seconds):
        warn_of_misreading(unmarked_sides_in_words(cure))


def chosen_relations(names: Sequence[str], request: Request) -> Sequence[str]:
    """Of a file's kinds of link, those that ``edge=`` names; or all, with a warning."""
    if request.edge is None:
        if len(names) > 1:
            warn_of_misreading(
                f"its links are of the relations {shown_names(names)}, and all count alike. For "
                f"only some of them, pass edge={list(names[:1])!r}"
            )
        return names
    wanted = [plain_name(str(name)) for name in column_names(request.edge)]
    if not wanted or not set(wanted) <= set(map(plain_name, names)):
        known = f"its relations are {shown_names(names)}" if names else "it has none"
        raise FileFault(f"edge= chooses relations by name, and {known}")
    return [name for name in names if plain_name(name) in wanted]


def with_named_weights(incidence: Incidence, weight: Hashable | None) -> Incidence:
    """With the weights in an attribute of the hyperedges, which must be there if it was named."""
    rows = incidence.attributes.edges.values()
    if weight not in ("weight", None) and not any(weight in row for row in rows):
        raise FileFault(f"no hyperedge has the attribute {weight!r}")
    try:
        return incidence.with_weights_from(weight)
    except (TypeError, ValueError) as error:
        raise FileFault(str(error)) from None


def _bad_value(owner: str, value: float) -> str:
    return (
        f"{owner} has the value {value:g}, but weights must be finite and not negative. To count "
        "every one that is not 0 as 1, pass weight=None"
    )
