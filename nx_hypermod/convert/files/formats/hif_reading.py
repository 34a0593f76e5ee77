"""Reading the Hypergraph Interchange Format."""

import json
import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.incidence import Attributes, Attrs, Incidence
from ....core.labels import Column
from ....core.warnings import UnusedWeightsWarning, warn_caller, warn_of_direction
from ....engine.arrays import Flags, Ids
from ....engine.numbering.rows import distinct_rows
from ...export import claim
from ...graphs import ID_ATTRIBUTE
from ...table import membership_incidence, row_memberships
from ..request import File, Request
from ..storage.source import MAX_DEPTH, FileFault, suffix_of
from ..text.coding import Coder
from ..text.ids import is_integer
from ..text.json_stream import members_of
from .entries import with_named_weights
from .hif_schema import ARRAYS, check_top_level, checked_fields, id_fields

# How `write` begins a file.
OPENING = '{\n"network-type": "undirected",\n"metadata": '


class _Array:
    """What is kept of one array's records, beside their ids. A "weight" joins the attributes."""

    def __init__(self, implied_weight: int | None) -> None:
        self._implied_weight, self.length = implied_weight, 0
        self.offsets: dict[str, int] = {}  # where its ids begin in each coder
        self.attributes: dict[int, Attrs] = {}
        self.tails: list[int] = []
        self.is_directed = self.has_weights = False

    def add(self, fields: dict[str, list[Any]], count: int) -> None:
        rows = enumerate(fields.get("attrs", ()), self.length)
        self.attributes.update((number, row) for number, row in rows if row)
        for number, weight in enumerate(fields.get("weight", ()), self.length):
            held = self.attributes.get(number, {}).get("weight", self._implied_weight)
            if weight not in (None, held):
                claim(self.attributes.setdefault(number, {}), "weight", weight)
        directions = enumerate(fields.get("direction", ()), self.length)
        self.tails += (number for number, direction in directions if direction == "tail")
        self.is_directed |= "direction" in fields
        self.has_weights |= "weight" in fields
        self.length += count


class _Document:
    """A valid file."""

    def __init__(self, text: str) -> None:
        self.top: dict[str, Any] = {}
        self.arrays = {name: _Array(1 if name == "edges" else None) for name in ARRAYS}
        self._coders, self._lengths = {"node": Coder(), "edge": Coder()}, {"node": 0, "edge": 0}
        for name, value in members_of(text, ARRAYS):
            check_top_level({name: value})
            self.top[name] = value
            if name in ARRAYS:
                self._add(name, value)
        check_top_level(self.top, required=["incidences"])

    def _add(self, name: str, records: list[Any]) -> None:
        array = self.arrays[name]
        fields = checked_fields(name, records, array.length)
        array.add(fields, len(records))
        for field in id_fields(name) if records else ():
            array.offsets.setdefault(field, self._lengths[field])
            self._lengths[field] += len(records)
            self._coders[field].add_joined(_tagged(fields[field]))

    def column(self, field: str) -> tuple[Column, dict[int, Attrs]]:
        """The incidences' nodes or edges, with the declared ones first; and their attributes."""
        joined, codes = self._coders.pop(field).finish_joined()
        labels = _untagged(joined)
        declared, listed = (
            codes[array.offsets.get(field, 0) :][: array.length]
            for array in (self.arrays[field + "s"], self.arrays["incidences"])
        )
        places = np.arange(len(labels)) + len(declared)
        places[declared[::-1]] = np.arange(len(declared))[::-1]
        if (np.diff(places) < 0).any():
            order = places.argsort()
            ranks = order.argsort().astype(np.uint32)
            labels, declared, listed = (
                [labels[i] for i in order.tolist()],
                ranks[declared],
                ranks[listed],
            )
        attributes: dict[int, Attrs] = {}
        for number, row in self.arrays[field + "s"].attributes.items():
            attributes.setdefault(int(declared[number]), {}).update(row)
        return Column(tuple(labels), listed), attributes


def _tagged(ids: list[str | int]) -> str:
    """Ids as the cells of a `Coder`: text after a "$"; numbers, and text with a NUL, as JSON."""
    with suppress(TypeError):  # an id is a number
        if (joined := "\0$".join(ids)).count("\0") < len(ids):  # type: ignore[arg-type]
            return f"${joined}\0"
    with suppress(TypeError):  # an id is text
        return "%d\0" * len(ids) % tuple(ids)
    cells = ("$" + x if isinstance(x, str) and "\0" not in x else json.dumps(x) for x in ids)
    return "\0".join([*cells, ""])


def _untagged(joined: str) -> list[Hashable]:
    if "$" not in joined:
        return json.loads("[" + joined[:-1].replace("\0", ",") + "]")
    if joined[0] == "$" and joined.count("\0$") + 1 == joined.count("\0"):
        return [*joined[1:-1].split("\0$")]
    return [cell[1:] if cell[0] == "$" else json.loads(cell) for cell in joined.split("\0")[:-1]]


def is_signed(file: File) -> bool:
    """Whether it is a JSON object, or is named as one."""
    return bool(re.match(r'\s*\{\s*["}]', file.text)) or suffix_of(file.name) in (".json", ".hif")


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a HIF file."""
    text, weight, membership_weight = file.text, request.weight, request.membership_weight
    document = _parsed(text)
    incidences = document.arrays["incidences"]
    (nodes, node_rows), (edges, edge_rows) = document.column("node"), document.column("edge")
    is_directed = incidences.is_directed or document.top.get("network-type") == "directed"
    if is_directed and not request.drop_direction:
        warn_of_direction()
    by_pair = _by_pair(nodes, edges, incidences.attributes)
    records = np.arange(incidences.length)
    if incidences.tails:
        records = records[_without_two_way_repeats(nodes, edges, incidences.tails)]
        nodes, edges = (Column(labels, codes[records]) for labels, codes in (nodes, edges))
    incidence = replace(
        membership_incidence(nodes, [edges])[0],
        edge_ids=_restored_ids(edges.labels, edge_rows),
        attributes=Attributes(document.top.get("metadata", {}), node_rows, edge_rows, by_pair),
    )

    def values_of(name: Hashable) -> list[Any]:
        return [incidences.attributes.get(number, {}).get(name) for number in records.tolist()]

    incidence = with_named_weights(incidence, weight)
    try:
        if membership_weight is not None:
            if set(map(type, values := values_of(membership_weight))) == {type(None)}:
                raise ValueError(f"no incidence has the attribute {membership_weight!r}")
            return row_memberships(incidence, edges.codes, values)
    except (TypeError, ValueError) as error:
        raise FileFault(str(error)) from None
    if weight is None or not incidences.has_weights:
        return incidence
    return _if_they_suit(incidence, edges.codes, values_of("weight"), text.startswith(OPENING))


def _if_they_suit(plain: Incidence, row_edges: Ids, weights: list[Any], is_ours: bool) -> Incidence:
    """With the incidences' own weights. HIF allows signed ones, so a file that has them must open.

    In a file that `write` made, a 0 was only an attribute, and its membership must not be lost.
    """
    if all(weight in (None, 1) for weight in weights):
        return plain
    try:
        weighted = row_memberships(plain, row_edges, weights)
        if is_ours and len(weighted.pins) < len(plain.pins):
            raise ValueError('some are 0, which membership_weight="weight" reads as no membership')
    except (TypeError, ValueError) as error:
        if any(weight != weights[0] for weight in weights):
            warn_caller(
                f"the incidences' weights are kept only as attributes: {error}. To silence this, "
                "filter UnusedWeightsWarning",
                UnusedWeightsWarning,
            )
        return plain
    return weighted


def _parsed(text: str) -> _Document:
    try:
        return _Document(text)
    except RecursionError:
        raise FileFault(f"it nests over {MAX_DEPTH} deep, which is the limit") from None
    except FileFault:
        raise
    except ValueError as error:
        raise FileFault(f"it is not a JSON object, as HIF is: {error}") from None


def _by_pair(
    nodes: Column, edges: Column, rows: dict[int, Attrs]
) -> dict[tuple[int, int], list[Attrs]]:
    by_pair: dict[tuple[int, int], list[Attrs]] = {}
    if rows:
        for number, pair in enumerate(zip(edges.codes.tolist(), nodes.codes.tolist(), strict=True)):
            by_pair.setdefault(pair, []).append(rows.get(number, {}))
    return by_pair


def _without_two_way_repeats(nodes: Column, edges: Column, tails: list[int]) -> Flags:
    """Which incidences to keep: a node that is both a head and a tail counts once."""
    pairs = distinct_rows([edges.codes, nodes.codes])[0]
    is_tail = np.zeros(len(pairs), np.bool_)
    is_tail[tails] = True
    mostly_tails = 2 * np.bincount(pairs, is_tail) > np.bincount(pairs)
    return is_tail == mostly_tails[pairs]


def _restored_ids(edge_ids: Sequence[Hashable], rows: dict[int, Attrs]) -> Sequence[Hashable]:
    """The tuples that `write` stored, unless later edits have spoilt them."""
    if len(rows) < len(edge_ids):
        return edge_ids
    stored = (rows[edge].get(ID_ATTRIBUTE) for edge in range(len(edge_ids)))
    ids = tuple(tuple(x) if isinstance(x, list) else x for x in stored)
    if not all(map(is_storable_id, ids)) or len(set(ids)) < len(ids):
        return edge_ids
    for row in rows.values():
        del row[ID_ATTRIBUTE]
    return ids


def is_storable_id(label: Any) -> bool:
    """Whether this is text, an integer, or a tuple of those."""
    parts = label if isinstance(label, tuple) else [label]
    return all(isinstance(part, str) or is_integer(part) for part in parts)
