"""The attributes that a hypergraph takes along into a graph of any library."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

from ..core.incidence import Attrs, Incidence
from ..core.weights import NUMBER_TYPES


def node_rows(incidence: Incidence) -> list[Attrs]:
    """Fresh attributes for each node."""
    return [dict(incidence.attributes.nodes.get(v, ())) for v in range(len(incidence.nodes))]


def vertex_rows(incidence: Incidence, mark_name: str, marks: tuple[Any, Any]) -> list[Attrs]:
    """Fresh attributes for each node and then each hyperedge, with marks and weights."""
    nodes, edges = node_rows(incidence), edge_rows(incidence)
    for rows, mark in zip((nodes, edges), marks, strict=True):
        for row in rows:
            claim(row, mark_name, mark)
    return nodes + edges


def edge_rows(incidence: Incidence) -> list[Attrs]:
    """Fresh attributes for each hyperedge, with its weight."""
    edges = [dict(incidence.attributes.edges.get(e, ())) for e in range(len(incidence.edge_ids))]
    # Weights that came from this attribute go back as they were, gaps included.
    write_all = (incidence.weights != 1).any() and not any("weight" in row for row in edges)
    for row, weight in zip(edges, incidence.weights.tolist(), strict=True):
        kept = row.get("weight")
        if write_all or not _is_number(1 if kept is None else kept, weight):
            claim(row, "weight", weight)
    return edges


def incidence_rows(incidence: Incidence) -> list[Attrs]:
    """The attributes of each pin, with any weight; not to be changed."""
    rows = _stored_rows(incidence)
    if incidence.pin_weights is not None:
        rows = list(map(dict, rows))
        for row, pin_weight in zip(rows, incidence.pin_weights.tolist(), strict=True):
            if not _is_number(row.get("weight"), pin_weight):
                claim(row, "weight", pin_weight)
    return rows


def _stored_rows(incidence: Incidence) -> list[Attrs]:
    stored = incidence.attributes.incidences
    if not stored:
        return [{}] * len(incidence.pins)
    seen: Counter[tuple[int, int]] = Counter()
    rows = []
    for pair in zip(incidence.pin_edges().tolist(), incidence.pins.tolist(), strict=True):
        parallel = stored.get(pair, [])
        rows.append(parallel[seen[pair]] if seen[pair] < len(parallel) else {})
        seen[pair] += 1
    return rows


def claim(row: Attrs, name: Hashable, value: Any) -> None:
    """Set an attribute that the export needs. The user's own moves to ``_name``."""
    if row.get(name) is not None:
        claim(row, f"_{name}", row[name])
    row[name] = value


def _is_number(value: Any, number: float) -> bool:
    try:
        return isinstance(value, NUMBER_TYPES) and float(value) == number
    except OverflowError:
        return False
