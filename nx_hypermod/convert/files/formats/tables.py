"""The "table" format: a row for each node in each hyperedge, or for each hyperedge."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.incidence import Headings, Incidence
from ....core.memberships import membership_name
from ....core.warnings import UnusedWeightsWarning, warn_caller
from ...attributes.rows import Cells, with_row_attributes
from ...frames import Frame, column_names, plain_name
from ...layout.advice import Doubt, gap_doubt
from ...layout.frames import unnamed_columns
from ...layout.list_signs import layout_doubt
from ...table import (
    TableColumns,
    WeightConflict,
    check_one_of,
    edge_weights,
    frame_incidence,
    membership_incidence,
    row_memberships,
    row_numbers,
)
from .. import holding
from ..request import File, Request
from ..storage.source import FileFault
from ..storage.workbook_writing import MAX_ROWS, workbook_of
from ..text.columns import Columns
from ..text.heads import first_head, named_head
from ..text.ids import as_text, cells_of_labels
from ..text.numbers import number_cell
from ..text.rows import are_headings

# Below a row that has delimiters too, a header must be this near the top to be taken for one.
_TITLE_ROWS = 5
_MEMBERSHIPS = "membership_weight"  # the column that format 2 adds


def standard_columns(file: File) -> tuple[str, str] | None:
    """The names in a header that needs no explaining, if the file begins with one."""
    text, options = file.text, file.options
    if options.header is False or "node" not in text[:10_000].lower():
        return None
    for edge in ("edge", "hyperedge"):
        head = named_head(text, options.delimiter, ["node", edge])
        # A comment that merely mentions nodes and edges is no header.
        if head is None or (head.is_comment and not are_headings(head.cells)):
            continue
        first = first_head(text, options.delimiter)
        if (
            first is None
            or head.row <= first.row
            or (head.row < _TITLE_ROWS and are_headings(head.cells) and len(head.cells) > 2)
        ):
            return "node", edge
    return None


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a table."""
    check_one_of(request.node, request.members)
    if file.frame is not None:
        return _read_frame(file.frame, request, file.what)
    node_names, edge_names = _named_columns(file, request)
    wanted, weight, membership_weight = (
        node_names + edge_names,
        request.weight,
        request.membership_weight,
    )
    notes = [*request.node_attrs, *request.edge_attrs]
    weight_names = [name for name in (weight, membership_weight) if name is not None]
    for name in (*wanted, *notes, *weight_names):
        if not isinstance(name, str | int) or isinstance(name, bool):
            raise TypeError(f"a column is given by its name or its position, not by {name!r}")
    is_default = plain_name(weight) == "weight"
    given = {"weight": None if is_default else weight, _MEMBERSHIPS: membership_weight}
    named = {role: name for role, name in given.items() if name is not None}
    optional = [role for role in given if role not in named and weight is not None]
    is_ragged, is_long = request.members is not None, request.members is request.split is None
    read_names = [*wanted, *named.values()]
    columns = Columns(file.text, file.options, read_names, optional, notes, is_ragged)
    places = {role: len(wanted) + i for i, role in enumerate(named)} | columns.found
    if request.missing == "skip":
        ids = range(0 if is_long else len(node_names), len(wanted))
        columns.skip_gaps(ids, [place for role, place in places.items() if role == _MEMBERSHIPS])
    nodes, rows = (
        (columns.ids(0), None)
        if is_long
        else columns.members(range(len(node_names)), request.split)
    )
    edges = list(map(columns.ids, range(len(node_names), len(wanted))))
    incidence, row_edges = membership_incidence(nodes, edges or [row_numbers(len(columns))], rows)
    headings, first_edge = tuple(columns.headings[: len(wanted)]), len(node_names)
    incidence = replace(incidence, headings=Headings(headings[:first_edge], headings[first_edge:]))
    cells = [Cells(name, *columns.note(i)) for i, name in enumerate(columns.note_names)]
    attrs = cells[: len(request.node_attrs)], cells[len(request.node_attrs) :]
    incidence = with_row_attributes(incidence, (nodes.codes, rows), row_edges, attrs, request.split)
    if "weight" in places:
        weights = columns.weights(places["weight"], "pass weight=None to ignore the weights")
        try:
            incidence = edge_weights(incidence, row_edges, weights, columns.row_name)
        except WeightConflict as conflict:
            if not is_default:
                raise FileFault(str(conflict)) from None
            warn_caller(f"the weights are unused: {conflict}", UnusedWeightsWarning)
    if _MEMBERSHIPS not in places:
        return incidence

    def owner(row: int) -> str:
        edge = incidence.edge_ids[row_edges[row]]
        if rows is not None:
            return f"of hyperedge {edge!r}"
        return membership_name(nodes.labels[nodes.codes[row]], edge)

    pin_weights = columns.weights(places[_MEMBERSHIPS], "remove the row", owner)
    if len(gaps := np.flatnonzero(np.isnan(pin_weights))):
        row = int(gaps[0])
        raise gap_doubt(f"{columns.row_name(row)}, {owner(row)}, has no weight")
    return row_memberships(incidence, row_edges, pin_weights, rows)


def _named_columns(file: File, request: Request) -> tuple[list[Hashable], list[Hashable]]:
    """The columns of the nodes, and those of the hyperedges."""
    node, edge, members = request.node, request.edge, request.members
    if node is None and edge is None and members is None:
        head = first_head(file.text, file.options.delimiter)
        is_pair = head is None or len(head.cells) == 2
        node, edge = standard_columns(file) or ((0, 1) if is_pair else (None, None))
    if members is None and (node is None or (edge is None and request.split is None)):
        sign = f": {doubt}" if (doubt := layout_doubt(file)) else ""
        raise Doubt(f"say which columns to use, by both node= and edge=, or otherwise{sign}")
    names = (
        [node] if members is None else column_names(members),
        [] if edge is None else column_names(edge),
    )
    if not names[0] or (edge is not None and not names[1]):
        raise ValueError("edge= and members= must each name at least one column")
    return names


def _read_frame(frame: Frame, request: Request, what: str) -> Incidence:
    """Parquet or records, under the same defaults as text."""
    plain = list(map(plain_name, frame.header))

    def column(name: Any, *defaults: str) -> Any:
        if name is None:
            return next((default for default in defaults if default in plain), None)
        if isinstance(name, list | tuple | range):
            return list(map(column, name))
        return frame.header[name] if type(name) is int and 0 <= name < len(plain) else name

    is_named = request.node is not None or request.members is not None
    weight = (
        None if request.weight == "weight" and "weight" not in plain else column(request.weight)
    )
    columns = TableColumns(
        column(request.node, *["node"] * (not is_named)),
        column(request.edge, *["edge", "hyperedge"] * (not is_named)),
        column(request.members),
        request.split,
        weight,
        column(request.membership_weight, *[_MEMBERSHIPS] * (request.weight is not None)),
        column(request.node_attrs),
        column(request.edge_attrs),
        request.missing,
    )
    if columns.node is None and columns.members is None:
        raise unnamed_columns(frame, f"it is {what}, and ")
    try:
        return frame_incidence(frame, columns)
    except FileFault:
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise FileFault(str(error)) from None


def write(incidence: Incidence, suffix: str) -> str | bytes:
    """The table of a hypergraph."""
    holding.refuse_isolated_nodes(incidence)
    holding.refuse_empty_hyperedges(incidence)
    nodes, edges = (
        cells_of_labels(incidence.nodes, "node"),
        cells_of_labels(incidence.edge_ids, "hyperedge"),
    )
    if suffix == ".xlsx":
        return _workbook(incidence)
    gap, headings = "\t" if suffix == ".tsv" else ",", ["node", "edge", "weight"]
    weights = map(number_cell, incidence.weights.tolist())
    endings = [f"{gap}{edge}{gap}{weight}" for edge, weight in zip(edges, weights, strict=True)]
    pieces = np.full((len(incidence.pins), 3), "\n", object)
    pieces[:, 0] = np.array(nodes, object)[incidence.pins]
    pieces[:, 1] = np.repeat(np.array(endings, object), incidence.sizes)
    if incidence.pin_weights is not None:
        headings.append(_MEMBERSHIPS)
        pieces[:, 2] = [f"{gap}{number_cell(x)}\n" for x in incidence.pin_weights.tolist()]
    return gap.join(headings) + "\n" + "".join(pieces.ravel().tolist())


def _workbook(incidence: Incidence) -> bytes:
    """The table must fit one sheet, since only one is read."""
    if len(incidence.pins) > MAX_ROWS:
        raise ValueError(
            f"a sheet cannot hold {len(incidence.pins):,} memberships, but only {MAX_ROWS:,}; "
            "write CSV or HIF instead"
        )
    edges = incidence.pin_edges()
    # A cell of text is no formula, so only a label that looks marked already needs the mark.
    nodes, ids = (
        [as_text(x) if isinstance(x, str) and x[0] == "'" else x for x in labels]
        for labels in (incidence.nodes, incidence.edge_ids)
    )
    columns = {
        "node": list(map(nodes.__getitem__, incidence.pins.tolist())),
        "edge": list(map(ids.__getitem__, edges.tolist())),
        "weight": incidence.weights[edges].tolist(),
    }
    if incidence.pin_weights is not None:
        columns[_MEMBERSHIPS] = incidence.pin_weights.tolist()
    return workbook_of({"memberships": columns})
