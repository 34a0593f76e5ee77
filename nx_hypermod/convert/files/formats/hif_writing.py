"""Writing the Hypergraph Interchange Format."""

import json
import math
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ....core.incidence import Attrs, Incidence
from ...export import claim, edge_rows, incidence_rows, node_rows
from ...graphs import ID_ATTRIBUTE
from ..storage.source import MAX_DEPTH
from ..text.ids import json_id
from .hif_reading import OPENING, is_storable_id


def write(incidence: Incidence, suffix: str) -> str:
    """The HIF file of a hypergraph, with a record on each line."""
    edge_ids, edges = incidence.edge_ids, edge_rows(incidence)
    # HIF's ids cannot be tuples, which ordinary graphs and tables give their hyperedges.
    if any(isinstance(e, tuple) for e in edge_ids) and all(map(is_storable_id, edge_ids)):
        for row, edge in zip(edges, edge_ids, strict=True):
            claim(row, ID_ATTRIBUTE, edge)
        edge_ids = range(len(edge_ids))
    node_fields = [f'"node": {json_id(node, "node")}' for node in incidence.nodes]
    edge_fields = [f'"edge": {json_id(edge, "hyperedge")}' for edge in edge_ids]
    pairs = zip(incidence.pin_edges().tolist(), incidence.pins.tolist(), strict=True)
    pin_fields = [f"{edge_fields[edge]}, {node_fields[node]}" for edge, node in pairs]
    weights = incidence.weights.tolist() if (incidence.weights != 1).any() else None
    sections = {
        "nodes": _array(node_fields, node_rows(incidence)),
        "edges": _array(edge_fields, edges, weights),
        "incidences": _array(pin_fields, incidence_rows(incidence)),
    }
    arrays = (f',\n"{name}": {text}' for name, text in sections.items())
    return OPENING + _json(incidence.attributes.graph, "the metadata") + "".join(arrays) + "\n}\n"


def _array(fields: list[str], rows: list[Attrs], weights: list[Any] | None = None) -> str:
    """HyperNetX needs the same fields in every record, and XGI reads weights from attrs alone."""
    if any(rows):
        if weights is None and all(_is_finite(row.get("weight")) for row in rows):
            weights = [row["weight"] for row in rows]
        attrs = [
            _json(row, f"the attributes of {{{own}}}")
            for own, row in zip(fields, rows, strict=True)
        ]
        if weights is not None:
            fields = [
                f'{own}, "weight": {json.dumps(w)}' for own, w in zip(fields, weights, strict=True)
            ]
        fields = [f'{own}, "attrs": {text}' for own, text in zip(fields, attrs, strict=True)]
    return "[\n{" + "},\n{".join(fields) + "}\n]" if fields else "[]"


def _is_finite(value: Any) -> bool:
    return type(value) is int or (isinstance(value, float) and math.isfinite(value))


def _json(row: Attrs, owner: str) -> str:
    return json.dumps(_plain(row, owner, MAX_DEPTH))


def _plain(value: Any, owner: str, depth: int) -> Any:
    """A value in JSON's own types. NaN is a missing value, so it becomes null."""
    if isinstance(value, np.generic | np.ndarray) and value.dtype.kind not in "mM":
        value = value.tolist()
    if isinstance(value, Fraction | Decimal):
        value = float(value)
    if value is None or isinstance(value, str | int) or _is_finite(value):
        return value
    if isinstance(value, float) and math.isnan(value):
        return None
    if isinstance(value, list | tuple) and depth > 0:
        return [_plain(item, owner, depth - 1) for item in value]
    if isinstance(value, Mapping) and depth > 0 and all(isinstance(key, str) for key in value):
        return {key: _plain(item, owner, depth - 1) for key, item in value.items()}
    raise ValueError(
        f"HIF cannot hold {reprlib.repr(value)}, in {owner}: it takes text, finite numbers, lists "
        f"and mappings with text keys, nested at most {MAX_DEPTH} deep; convert or remove it"
    )
