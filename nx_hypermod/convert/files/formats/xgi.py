"""The "xgi" format: the JSON that XGI wrote before HIF. It makes every id text."""

import re
from itertools import chain
from typing import Any

import numpy as np

from ....core.incidence import Attributes, Attrs, Incidence, starts_of
from ....core.labels import coded_column
from ..request import File, Request
from ..storage.source import FileFault
from ..text.ids import integers_or_text
from ..text.json_values import check_depth, parsed_json
from .entries import with_named_weights

_FIELDS = ("hypergraph-data", "node-data", "edge-data", "edge-dict")
_SIGNATURE = re.compile(rf'\s*\{{\s*(?:"type"\s*:\s*"[^"]*"\s*,\s*)?"(?:{"|".join(_FIELDS)})"')


def is_signed(file: File) -> bool:
    """Whether it begins with one of XGI's fields."""
    return _SIGNATURE.match(file.text) is not None


def read(file: File, request: Request) -> Incidence:
    """The hypergraph, with its attributes."""
    metadata, node_rows, edge_rows, edges = _fields(file.text)
    for edge, members in edges.items():
        if type(members) is not list or not set(map(type, members)) <= {str, int}:
            raise FileFault(f"hyperedge {edge!r:.60} in 'edge-dict' must be an array of ids")
    listed = [*node_rows, *map(str, chain.from_iterable(edges.values()))]
    names, codes = coded_column(listed, "", str)
    incidence = Incidence(
        integers_or_text(list(map(str, names))),
        integers_or_text(list(edges)),
        starts_of(np.fromiter(map(len, edges.values()), np.int64, len(edges))),
        codes[len(node_rows) :],
        np.ones(len(edges)),
        Attributes(metadata, _by_position(node_rows, node_rows), _by_position(edge_rows, edges)),
    )
    return with_named_weights(incidence, request.weight)


def _fields(text: str) -> list[dict[str, Any]]:
    document = parsed_json(text)
    if type(document) is not dict or "edge-dict" not in document:
        raise FileFault("it lacks the field 'edge-dict', which lists the hyperedges")
    fields = [document.get(name, {}) for name in _FIELDS]
    for name, field in zip(_FIELDS, fields, strict=True):
        is_rows = name in ("node-data", "edge-data")
        if type(field) is not dict or (is_rows and not set(map(type, field.values())) <= {dict}):
            raise FileFault(f"the field {name!r} must be an object{' of objects' * is_rows}")
    check_depth(fields[:3], "the attributes")
    return fields


def _by_position(rows: dict[str, Attrs], ids: dict[str, Any]) -> dict[int, Attrs]:
    return {position: row for position, row in enumerate(map(rows.get, ids)) if row}
