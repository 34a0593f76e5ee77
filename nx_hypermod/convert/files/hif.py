"""The Hypergraph Interchange Format."""

import json
import math
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..._arguments import warn_caller
from ..._labels import Column, coded_column
from ..._parts import Attributes, Attrs, Parts
from ..export import claim, edge_rows, incidence_rows, node_rows
from ..graphs import ID_ATTRIBUTE
from ..table import membership_parts
from .hif_schema import MAX_DEPTH, Records, parsed
from .ids import is_integer
from .text import FileFault


def hif_parts(text: str, weight: Hashable | None, drop_direction: bool) -> Parts:
    """The hypergraph of a HIF file. Every record's "weight" joins its attributes."""
    document, arrays = parsed(text)
    incidences = arrays["incidences"]
    nodes, node_attributes = _column(arrays["nodes"], incidences, "node")
    edges, edge_attributes = _column(arrays["edges"], incidences, "edge")
    rows, directions = _attribute_rows(incidences), incidences.fields.get("direction")
    if (directions or document.get("network-type") == "directed") and not drop_direction:
        warn_caller(
            "this hypergraph is directed, and direction is dropped: each hyperedge holds its heads "
            "and its tails. To silence this, pass drop_direction=True"
        )
    kept = _without_two_way_repeats(nodes, edges, directions) if directions else slice(None)
    parts = membership_parts(
        Column(nodes.labels, nodes.codes[kept]), [Column(edges.labels, edges.codes[kept])]
    )[0]
    by_pair: dict[tuple[int, int], list[Attrs]] = {}
    if any(rows):
        for edge, node, row in zip(edges.codes.tolist(), nodes.codes.tolist(), rows, strict=True):
            by_pair.setdefault((edge, node), []).append(row)
    if weight not in ("weight", None) and not any(
        weight in row for row in edge_attributes.values()
    ):
        raise FileFault(f"no hyperedge has the attribute {weight!r}")
    edge_ids = _restored_ids(parts.edge_ids, edge_attributes)
    attributes = Attributes(document.get("metadata", {}), node_attributes, edge_attributes, by_pair)
    try:
        return replace(parts, edge_ids=edge_ids, attributes=attributes).with_weights_from(weight)
    except (TypeError, ValueError) as error:
        raise FileFault(str(error)) from None


def _column(declared: Records, incidences: Records, field: str) -> tuple[Column, dict[int, Attrs]]:
    """The ids of the incidences, after those that are declared; and the attributes by position."""
    ids = declared.fields[field]
    labels, codes = coded_column(ids + incidences.fields[field], field, str)
    attributes: dict[int, Attrs] = {}
    for code, row in zip(codes[: len(ids)].tolist(), _attribute_rows(declared), strict=False):
        if row:
            attributes.setdefault(code, {}).update(row)
    return Column(labels, codes[len(ids) :]), attributes


def _attribute_rows(records: Records) -> list[Attrs]:
    """The attributes of each record; an empty list if no record has any."""
    attrs, weights = records.fields.get("attrs", []), records.fields.get("weight", [])
    rows = [row or {} for row in attrs] or [{} for _ in weights]
    for row, weight in zip(rows, weights, strict=False):
        if weight is not None and row.get("weight") != weight:
            claim(row, "weight", weight)
    return rows


def _without_two_way_repeats(nodes: Column, edges: Column, directions: list[str | None]) -> Any:
    """Which incidences to keep: a node that is both a head and a tail counts once."""
    pairs = np.unique(edges.codes.astype(np.int64) * len(nodes.labels) + nodes.codes, False, True)[
        1
    ]
    is_tail = np.array([direction == "tail" for direction in directions])
    mostly_tails = 2 * np.bincount(pairs, is_tail) > np.bincount(pairs)
    return is_tail == mostly_tails[pairs]


def _restored_ids(edge_ids: Sequence[Hashable], attributes: dict[int, Attrs]) -> Sequence[Hashable]:
    """The tuples that `hif_text` stored, unless later edits have spoilt them."""
    stored = [attributes.get(edge, {}).get(ID_ATTRIBUTE) for edge in range(len(edge_ids))]
    ids = tuple(tuple(x) if isinstance(x, list) else x for x in stored)
    if not all(map(_is_storable_id, ids)) or len(set(ids)) < len(ids):
        return edge_ids
    for row in attributes.values():
        del row[ID_ATTRIBUTE]
    return ids


def _is_storable_id(label: Any) -> bool:
    parts = label if isinstance(label, tuple) else [label]
    return all(isinstance(part, str) or is_integer(part) for part in parts)


def hif_text(parts: Parts) -> str:
    """The HIF file of a hypergraph, with a record on each line."""
    edge_ids, edges = parts.edge_ids, edge_rows(parts)
    # HIF's ids cannot be tuples, which ordinary graphs and tables give their hyperedges.
    if any(isinstance(e, tuple) for e in edge_ids) and all(map(_is_storable_id, edge_ids)):
        for row, edge in zip(edges, edge_ids, strict=True):
            claim(row, ID_ATTRIBUTE, edge)
        edge_ids = range(len(edge_ids))
    node_fields = [f'"node": {_id(node, "node")}' for node in parts.nodes]
    edge_fields = [f'"edge": {_id(edge, "hyperedge")}' for edge in edge_ids]
    pairs = zip(parts.pin_edges().tolist(), parts.pins.tolist(), strict=True)
    pin_fields = [f"{edge_fields[edge]}, {node_fields[node]}" for edge, node in pairs]
    weights = parts.weights.tolist() if (parts.weights != 1).any() else None
    sections = {
        "network-type": '"undirected"',
        "metadata": _json(parts.attributes.graph, "the metadata"),
        "nodes": _array(node_fields, node_rows(parts)),
        "edges": _array(edge_fields, edges, weights),
        "incidences": _array(pin_fields, incidence_rows(parts)),
    }
    return "{\n" + ",\n".join(f'"{name}": {text}' for name, text in sections.items()) + "\n}\n"


def _id(label: Any, what: str) -> str:
    if isinstance(label, str):
        return json.dumps(label)
    if is_integer(label):
        return str(label)
    raise ValueError(
        f"HIF cannot hold the {what} {label!r:.80}: an id must be text or an integer; relabel it"
    )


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
