"""The "matrix" format: a row for each node, a column for each hyperedge, and names or none."""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ....core.incidence import Attrs, Incidence
from ....core.warnings import hold_warning, warn_of_cleaning
from ....engine.arrays import Flags, Floats, Ids, Offsets
from ....wording import counted
from ...attributes.rows import as_rows
from ...frames import column_position
from ...incidence import incidence_matrix
from ...layout.advice import Doubt, Reading, gap_doubt
from ...layout.margins import margin_doubt, without_totals
from ...layout.matrix import CORNER, are_words, is_clear_matrix, is_entry, plain_entry
from .. import holding
from ..request import File, Request
from ..storage import source
from ..storage.sheet_flaws import MARK, refuse_marks
from ..storage.source import FileFault
from ..text.ids import cells_of_labels, labels_of_cells
from ..text.numbers import is_gap_word, number_cell, parsed_weights, typed_cells
from .entries import Entries, Side, named, numbered, two_mode
from .grids import Grid, grid_of


def is_signed(file: File) -> bool:
    """Whether we wrote it, or it can hardly be anything else."""
    if file.text.startswith(CORNER):
        return True
    sketch = None if file.options.header is False else file.sketch()
    is_pivot = file.frame is not None and file.frame.index.is_crossed
    return sketch is not None and is_clear_matrix(sketch, is_pivot)


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a matrix. Rows or columns that have no names are numbered from 0."""
    grid, is_ours = grid_of(file), file.text.startswith(CORNER)
    height, width = grid.codes.shape
    of_nodes = _places(request.node_attrs, grid.column_names, width, grid.left)
    of_edges = _places(request.edge_attrs, grid.row_names, height, grid.top)
    kept = [np.ones(height, np.bool_), np.ones(width, np.bool_)]  # the rows, and the columns
    kept[0][list(of_edges.values())] = kept[1][list(of_nodes.values())] = False
    entries = _entries(grid, np.outer(kept[0], kept[1]), file.options.decimal, request.missing)
    if not is_ours:
        kept[0][height - _footnotes(grid) :] = False
        without_totals((grid.row_names, grid.column_names), entries, kept)
    entries = _among(entries, kept[0], kept[1])
    notes = _notes(grid, grid.codes.T, of_nodes, kept[0])
    nodes = _side(grid.row_names, kept[0], "row", notes, are_cells=file.frame is None)
    notes = _notes(grid, grid.codes, of_edges, kept[1])
    edges = _side(grid.column_names, kept[1], "column", notes, are_cells=True)
    if not is_ours and (doubt := margin_doubt(nodes, edges, entries, request)):
        if request.weight is not None and (entries.values < 0).any():
            raise doubt  # it is more likely the cause than the signs are
        hold_warning(doubt)
    return two_mode(nodes, edges, entries, request)


def _entries(grid: Grid, are_entries: Flags, decimal: str | None, missing: str) -> Entries:
    values = _values(grid, are_entries, decimal, missing == "skip")
    values = np.append(values, np.where(np.isnan(grid.numbers), 0, grid.numbers))
    rows, columns = np.divmod(
        np.flatnonzero((values != 0)[grid.codes] & are_entries), max(grid.codes.shape[1], 1)
    )
    return Entries(rows, columns, values[grid.codes[rows, columns]])


def _among(entries: Entries, rows: Flags, columns: Flags) -> Entries:
    if rows.all() and columns.all():
        return entries
    firsts, seconds, values = entries
    own = rows[firsts] & columns[seconds]
    return Entries(rows.cumsum()[firsts[own]] - 1, columns.cumsum()[seconds[own]] - 1, values[own])


def _footnotes(grid: Grid) -> int:
    """How many last rows have only a name, in a matrix that writes out its zeros."""
    if grid.row_names is None or "" not in grid.cells or "0" not in grid.cells:
        return 0
    is_blank = grid.codes == grid.cells.index("")
    count = int(is_blank.all(axis=1)[::-1].argmin())
    return count if is_blank[: len(is_blank) - count].any(axis=1).mean() < 0.5 else 0


def _places(
    wanted: Sequence[Hashable], names: Sequence[Any] | None, count: int, first: int
) -> dict[Hashable, int]:
    """Of the columns, or the rows, that hold attributes; by the name that each is kept under."""
    places, texts = dict[Hashable, int](), list(map(str, names or ())) if wanted else []
    for name in wanted:
        if isinstance(name, int) and 0 <= name - first < count:
            places[texts[name - first] if texts else str(name + 1)] = name - first
            continue
        try:
            places[name] = column_position(texts, name)
        except ValueError as error:
            raise FileFault(f"it is read as a matrix, in which {error}") from None
    return places


def _notes(grid: Grid, lines: Ids, places: dict[Hashable, int], kept: Flags) -> dict[int, Attrs]:
    texts = {x: list(map(grid.text, lines[i][kept].tolist())) for x, i in places.items()}
    typed = {name: typed_cells(own, None, grid.delimiter) for name, own in texts.items()}
    return as_rows({name: [None if x == "" else x for x in own] for name, own in typed.items()})


def _values(grid: Grid, are_entries: Flags, decimal: str | None, skips_gaps: bool) -> Floats:
    """The value of each distinct cell. One that stands only among the attributes has none."""
    cells = list(map(plain_entry, grid.cells))
    if not are_entries.all():
        is_used = np.bincount(grid.codes[are_entries], minlength=len(cells))[: len(cells)] > 0
        cells = [cell if own else "0" for cell, own in zip(cells, is_used.tolist(), strict=True)]

    def place_of(code: int) -> tuple[int, int]:
        return divmod(int(np.argmax((grid.codes == code) & are_entries)), grid.codes.shape[1])

    def name_of(code: int) -> str:
        return grid.cell_name(*place_of(code)) + ","

    if skips_gaps and (gaps := [i for i, x in enumerate(cells) if is_gap_word(x) or x[0] == MARK]):
        count = int((np.isin(grid.codes, gaps) & are_entries).sum())
        first = grid.cell_name(*place_of(gaps[0]))
        warn_of_cleaning(f"skipped {counted(count, 'cell')} with no number, the first on {first}")
        for code in gaps:
            cells[code] = "0"
    way_out = "leave it empty if the node is not a member"
    try:
        return parsed_weights(cells, decimal, grid.delimiter, name_of, way_out, True)
    except FileFault:  # only now is it worth looking for a cause that has better advice
        refuse_marks("\0".join(cells))
        for code, cell in enumerate(cells):
            if not is_entry(cell) and not cell[-1].isdecimal():
                raise _stray_cell(grid, *place_of(code), are_entries) from None
        raise


def _stray_cell(grid: Grid, row: int, column: int, are_entries: Flags) -> Doubt:
    """It may be a gap that was written out, or stand in a column of remarks."""
    cell, name = grid.cells[grid.codes[row, column]], grid.column_name(column)
    sign = f"{grid.row_name(row)} has the entry {cell!r:.60} in column {name!r:.60}, not a number"
    if is_gap_word(cell):
        return gap_doubt(sign, "such cells")
    places = [
        place
        for place in np.flatnonzero(are_entries.any(axis=0)).tolist()
        if are_words(map(grid.text, grid.codes[:1000, place].tolist()))
    ]
    is_named = grid.column_names is not None and all(map(grid.column_name, places))
    names = [grid.column_name(place) if is_named else place + grid.left for place in places]
    notes = Reading(
        "it has one column of names, and these columns are attributes of each row",
        {"node_attrs": names},
    )
    otherwise = "Correct it, or leave it empty if the node is not a member"
    return Doubt(sign, [notes] * (column in places), is_local=True, otherwise=otherwise)


def _side(
    names: Sequence[Any] | None, kept: Flags, what: str, notes: dict[int, Attrs], are_cells: bool
) -> Side:
    places: Offsets = np.flatnonzero(kept)
    if names is None:
        return numbered(len(places), 0)._replace(rows=notes)
    own = names if kept.all() else list(map(names.__getitem__, places.tolist()))
    if "" in own:
        raise FileFault(
            f"{what} {places[own.index('')] + 1} of the matrix has no name; give it one"
        )
    return named(labels_of_cells(own) if are_cells else own, f"{what}s", notes)


def write(incidence: Incidence, suffix: str) -> str:
    """The named matrix of a hypergraph's repeats or membership weights."""
    holding.refuse_weights(incidence, "a matrix")
    if 2 * len(incidence.nodes) * len(incidence.edge_ids) > source.MAX_BYTES:
        raise ValueError(
            f"a matrix of {len(incidence.nodes):,} by {len(incidence.edge_ids):,} would be too "
            "large to read back; write a table or HIF, which leave out the zeros"
        )
    gap, matrix = "\t" if suffix == ".tsv" else ",", incidence_matrix(incidence)
    lines = [gap.join([CORNER, *cells_of_labels(incidence.edge_ids, "hyperedge")])]
    for name, (start, end) in zip(
        cells_of_labels(incidence.nodes, "node"), pairwise(matrix.indptr), strict=True
    ):
        row = [name] + ["0"] * matrix.shape[1]
        for edge, value in zip(
            matrix.indices[start:end].tolist(), matrix.data[start:end].tolist(), strict=True
        ):
            row[edge + 1] = number_cell(value)
        lines.append(gap.join(row))
    return "\n".join([*lines, ""])
