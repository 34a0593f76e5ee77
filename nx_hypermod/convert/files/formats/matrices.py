"""The "matrix" format: a row for each node, a column for each hyperedge, and names or none."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import Any

import numpy as np

from ....core.incidence import Incidence
from ....core.warnings import warn_of_misreading
from ....engine.arrays import Floats
from ...frames import Frame
from ...incidence import incidence_matrix
from .. import holding
from ..matrix_signs import CORNER, bare_text_and_sketch, plain_entry, shows_header, shows_row_names
from ..request import File, Request
from ..storage import source
from ..storage.source import FileFault
from ..text.coding import Coder
from ..text.ids import cells_of_labels, labels_of_cells
from ..text.numbers import number_cell, parsed_weights
from ..text.rows import ROWS_AT_ONCE, numbered_rows
from ..text.sketch import Sketch
from .entries import Entries, Side, named, numbered, two_mode

_TOTALS = ("total", "totals", "grand total", "sum", "all")
_TALLY = re.compile(
    r"(?i)(?:num(?:ber)?s?\.?|no\.|frequency) of |abundance\W*$|(?:grand )?totals?$"
)


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of a matrix. Rows or columns that have no names are numbered from 0."""
    if file.frame is not None:
        return _read_frame(file.frame, request)
    if file.text.startswith(CORNER):
        gap = file.text[len(CORNER) :][:1].strip("\n") or ","
        text, header = file.text, list(map(str.strip, next(numbered_rows(file.text, gap))[1]))
        sketch: Sketch | None = Sketch(gap, 0, header, [[]], 1.0)
    else:
        text, sketch = bare_text_and_sketch(file)
    if sketch is None:
        raise FileFault("a matrix needs two columns or more, and no separator splits its lines")
    has_header = shows_header(sketch) if file.options.header is None else file.options.header
    has_names = shows_row_names(sketch, has_header)
    body = _Body(text, sketch, has_header, has_names)
    values = body.values(file.options.decimal)
    nodes = named(_ids(body.names, "row"), "rows") if has_names else numbered(len(body), 0)
    edges = numbered(body.width, 0)
    if has_header:
        edges = named(_ids(sketch.first[has_names:], "column"), "columns")
    places = np.flatnonzero((values != 0)[body.codes])
    entries = Entries(*np.divmod(places, max(body.width, 1)), values[body.codes[places]])
    if sketch.first[0] != CORNER:
        nodes, edges, entries = _without_totals(nodes, edges, entries)
        edges, nodes, flipped = _without_totals(edges, nodes, _flipped(entries))
        entries = _flipped(flipped)
        _doubt_tallies(nodes, "row")
        _doubt_tallies(edges, "column")
    return two_mode(nodes, edges, entries, request)


class _Body:
    """The rows below any header: their names, and their entries as numbered cells."""

    def __init__(self, text: str, sketch: Sketch, has_header: bool, has_names: bool) -> None:
        self._text, self._sketch, self._has_header = text, sketch, has_header
        self.width, self.names = len(sketch.first) - has_names, list[str]()
        self._lines: list[int] = []
        coder, rows = Coder(), self._rows()
        while batch := list(islice(rows, ROWS_AT_ONCE)):
            self.names += [row[0].strip() for row in batch] * has_names
            coder.add(chain.from_iterable(row[has_names:] for row in batch))
        self._cells, self.codes = coder.finish()

    def __len__(self) -> int:
        return len(self._lines)

    def _rows(self) -> Iterator[list[str]]:
        sketch, width = self._sketch, len(self._sketch.first)
        rows = islice(
            numbered_rows(self._text, sketch.delimiter), sketch.row + self._has_header, None
        )
        is_bare = not self._has_header and width == self.width
        for line, row in rows:
            is_blank = not any(map(str.strip, row))
            if (is_blank and not (is_bare and len(row) == width)) or (
                self._has_header and row == sketch.first
            ):
                continue
            if len(row) < width or any(map(str.strip, row[width:])):
                raise FileFault(
                    f"line {line} has {len(row):,} cells, but the first row has {width:,}; every "
                    "row of a matrix needs as many"
                )
            self._lines.append(line)
            yield row[:width]

    def values(self, decimal: str | None) -> Floats:
        """The value of each distinct cell."""

        def line_of(code: int) -> str:
            return f"line {self._lines[int(np.argmax(self.codes == code)) // self.width]}"

        cells, way_out = (
            list(map(plain_entry, self._cells)),
            "leave it empty if it is no membership",
        )
        return parsed_weights(cells, decimal, self._sketch.delimiter, line_of, way_out, True)


def _ids(cells: Sequence[str], what: str) -> Sequence[Any]:
    if "" in cells:
        raise FileFault(f"{what} {cells.index('') + 1} of the matrix has no name; give it one")
    return labels_of_cells(cells)


def _flipped(entries: Entries) -> Entries:
    return Entries(entries.seconds, entries.firsts, entries.values)


def _without_totals(own: Side, other: Side, entries: Entries) -> tuple[Side, Side, Entries]:
    """Drop the last of a side if it is named as a total, and is the sum of the rest."""
    last = len(own.labels) - 1
    if last < 2 or str(own.labels[last]).lower() not in _TOTALS:
        return own, other, entries
    is_total = entries.firsts == last
    sums = (
        np.bincount(entries.seconds, entries.values * kept, len(other.labels))
        for kept in (is_total, ~is_total)
    )
    if not np.allclose(next(sums), next(sums)):
        return own, other, entries
    return own._replace(labels=own.labels[:last]), other, Entries(*(x[~is_total] for x in entries))


def _doubt_tallies(side: Side, what: str) -> None:
    """Field data often has a row or a column, at the edge, for how much was sampled."""
    for label in (*side.labels[:1], *side.labels[-1:]):
        if isinstance(label, str) and _TALLY.match(label):
            warn_of_misreading(
                f"the {what} {label!r} is read as data like the others. If it is a tally, delete it"
            )
            return


def _read_frame(frame: Frame, request: Request) -> Incidence:
    """Parquet. pandas stores the names of the rows as its last column."""
    try:
        columns = [frame.column(place) for place in range(len(frame.header))]
        texts = [i for i, column in enumerate(columns) if isinstance(next(iter(column), 0), str)]
        kept = [i for i in range(len(columns)) if i not in texts[:1]]
        values = np.array([[x or 0 for x in columns[i]] for i in kept], np.float64).T
    except (TypeError, ValueError, OverflowError):
        raise FileFault(
            "a matrix has one column of names at most, and numbers in the rest"
        ) from None
    nodes = named(columns[texts[0]], "rows") if texts else numbered(len(frame), 0)
    edges = named(labels_of_cells([str(frame.header[i]) for i in kept]), "columns")
    values = values.reshape(len(frame), len(kept))
    rows, places = values.nonzero()
    return two_mode(nodes, edges, Entries(rows, places, values[rows, places]), request)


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
