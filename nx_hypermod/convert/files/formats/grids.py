"""The cells of a matrix, apart from its names, from text or from a data frame."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from ....core.labels import is_missing
from ....engine.arrays import Floats, Ids
from ...attributes.rows import Cells
from ...frames import Frame
from ...layout.matrix import CORNER, Plan, joined_names, plan_of
from ..request import File
from ..storage.source import FileFault
from ..text.coding import Coder
from ..text.rows import ROWS_AT_ONCE, numbered_rows
from ..text.sketch import Sketch, matrix_order, text_of_value


class _Body(NamedTuple):
    names: list[list[Any]]  # by column
    cells: list[str]
    numbers: Floats
    codes: Ids
    row_name: Callable[[int], str]


class Grid(NamedTuple):
    """``codes[row, column]`` is a place in ``cells``, or after their end in ``numbers``.

    Those are a frame's, which need no parsing. The first entry lies at ``top``, ``left``.
    """

    row_names: list[Any] | None
    column_names: list[str] | None
    cells: list[str]
    numbers: Floats
    codes: Ids
    top: int
    left: int
    delimiter: str
    row_name: Callable[[int], str]  # for messages

    def text(self, code: int) -> str:
        """A cell or a number, as it would be written."""
        place = code - len(self.cells)
        return self.cells[code] if place < 0 else text_of_value(float(self.numbers[place]))

    def column_name(self, column: int) -> str:
        """For messages."""
        return self.column_names[column] if self.column_names else str(self.left + column + 1)

    def cell_name(self, row: int, column: int) -> str:
        """For messages."""
        return f"{self.row_name(row)}, in column {self.column_name(column)!r:.60}"


def grid_of(file: File) -> Grid:
    """Names of several parts are joined."""
    sketch: Sketch | None
    if is_ours := file.text.startswith(CORNER):
        gap = file.text[len(CORNER) :][:1].strip("\n") or ","
        header = list(map(str.strip, next(numbered_rows(file.text, gap))[1]))
        sketch = Sketch(gap, 0, header, [[] for _ in header], 1.0, levels=(1, 1))
    elif (sketch := file.sketch()) is None:
        raise FileFault("a matrix needs two columns or more, of names and numbers")
    plan = plan_of(sketch, file.options.header)
    if file.frame is not None:
        body = _frame_body(file.frame, plan)
    else:
        text = file.text if is_ours else file.without_comments(file.text)
        body = _text_body(text, sketch, plan)
    columns = sketch.whole_columns()[plan.left :]
    heads = [[column[row] for column in columns] for row in plan.heads]
    return Grid(
        joined_names(body.names) if body.names else None,
        joined_names(heads) if heads else None,
        body.cells,
        body.numbers,
        body.codes,
        sketch.row + plan.top,
        file.options.first_column + plan.left,
        sketch.delimiter,
        body.row_name,
    )


def _text_body(text: str, sketch: Sketch, plan: Plan) -> _Body:
    names, lines, coder = [list[Any]() for _ in plan.names], list[int](), Coder()
    rows = _rows(text, sketch, plan, lines)
    while batch := list(islice(rows, ROWS_AT_ONCE)):
        for own, place in zip(names, plan.names, strict=True):
            own += [row[place].strip() for row in batch]
        coder.add(chain.from_iterable(row[plan.left :] for row in batch))
    cells, codes = coder.finish()
    shape = len(lines), len(sketch.first) - plan.left
    return _Body(names, cells, np.zeros(0), codes.reshape(shape), lambda row: f"line {lines[row]}")


def _rows(text: str, sketch: Sketch, plan: Plan, lines: list[int]) -> Iterator[list[str]]:
    """Those below the header. The number of each one's line is added to ``lines``."""
    width, heads, is_bare = len(sketch.first), plan.top, not plan.top and not plan.left
    for line, row in islice(numbered_rows(text, sketch.delimiter), sketch.row, None):
        if not any(map(str.strip, row)) and not (is_bare and len(row) == width):
            continue
        if heads < plan.top and row == sketch.first:  # files may be joined end to end
            continue
        if heads:
            heads -= 1
            continue
        if len(row) < width or any(map(str.strip, row[width:])):
            raise FileFault(
                f"line {line} has {len(row):,} cells, but the first row has {width:,}; every row "
                "of a matrix needs as many"
            )
        lines.append(line)
        yield row[:width]


def _frame_body(frame: Frame, plan: Plan) -> _Body:
    """One column of names keeps its type."""
    order = matrix_order(frame)
    names = [frame.column(order[place]) for place in plan.names]
    if len(names) == 1:
        names = [["" if is_missing(name) else name for name in names[0]]]
    else:
        names = [list(map(text_of_value, own)) for own in names]
    places, numeric, cells = order[plan.left :], set(frame.numeric()), list[str]()
    codes = np.empty((len(frame), len(places)), np.uint32, order="F")
    for column, place in enumerate(places):
        if place not in numeric:
            _, values, own = Cells.of(place, frame.column(place))
            codes[:, column] = own + len(cells)
            cells += map(text_of_value, values)
    numbers, count = [np.zeros(1)], len(cells) + 1  # all the zeros share the first
    for column, place in enumerate(places):
        if place in numeric:
            entries = frame.numbers([place])[:, 0]
            rows = np.flatnonzero(entries)
            codes[:, column] = len(cells)
            codes[rows, column] = np.arange(count, count := count + len(rows))
            numbers.append(entries[rows])
    return _Body(names, cells, np.concatenate(numbers), codes, frame.row_name)
