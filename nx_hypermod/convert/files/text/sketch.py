"""The top of a delimited file or a data frame as columns, from which its layout is told."""

import csv
from collections import Counter
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple

from ...frames import Frame
from .numbers import number_cell
from .rows import DELIMITERS, is_number, reader_of

# Enough rows to tell by. Where they are wide, the cells run out first.
SKETCHED_ROWS, _FEWEST_ROWS, _CELLS = 1000, 12, 100_000
_UNNAMED_INDEX = "__index_level_0__"


class Sketch(NamedTuple):
    """A first row, below any title, and the columns under it. All have one width."""

    delimiter: str
    row: int  # how many rows come before the first
    first: list[str]
    columns: list[list[str]]
    evenness: float  # the share of rows that are as wide as most are
    lacks_corner: bool = False  # R gives the column of row names no heading, nor a cell for one
    levels: tuple[int, int] = 0, 0  # how many rows and columns are names, where that is known

    @property
    def is_even(self) -> bool:
        """Whether the rows are of one width, as a table's are."""
        return self.evenness >= 2 / 3

    def whole_columns(self) -> list[list[str]]:
        """The columns, with the first row as data."""
        return [[top, *rest] for top, rest in zip(self.first, self.columns, strict=True)]


def sketch_of(text: str, delimiter: str | None, count: int = SKETCHED_ROWS) -> Sketch | None:
    """Under the delimiter that makes the most even columns; None if none makes two."""
    top = text[: 2**20]
    sketches = [_sketch(text, x, count) for x in delimiter or DELIMITERS + " " if x in top]
    found = [sketch for sketch in sketches if sketch is not None]
    # Names have spaces, so those split the columns only if nothing else does.
    return max(
        found, key=lambda s: (s.is_even, s.delimiter != " ", s.evenness, -s.row), default=None
    )


def frame_sketch(frame: Frame, count: int) -> Sketch | None:
    """With the columns that name the rows first; None if it cannot be a matrix."""
    count = min(count, max(_FEWEST_ROWS, _CELLS // max(len(frame.header), 1)))
    order, index = matrix_order(frame), frame.index
    height = max(map(len, index.headings), default=1)
    columns, named = [], sum(place in index.places for place in order)
    for place in order:
        values = frame.column(place, count)
        if any(isinstance(value, list | dict) for value in values):
            return None
        own = index.headings[place] if index.headings else (frame.header[place],)
        heading = [""] * height if place in index.places else list(map(text_of_value, own))
        columns.append([*heading, *[""] * (height - len(heading)), *map(text_of_value, values)])
    first = [column.pop(0) for column in columns]
    return Sketch(",", 0, first, columns, 1.0, levels=(height, named)) if columns else None


def matrix_order(frame: Frame) -> list[int]:
    """The places of its index, or else of its first column of text, and then of the others."""
    index = list(frame.index.places)
    others = [place for place in range(len(frame.header)) if place not in index]
    texts = (x for x in others if any(isinstance(cell, str) for cell in frame.column(x, 1)))
    if index and [frame.header[place] for place in index] != [_UNNAMED_INDEX]:
        return index + others
    is_counting = all(type(cell) is int for x in index for cell in frame.column(x, 1))
    if not is_counting or (text := next(texts, None)) is None:
        return index + others
    return [text, *(place for place in others if place != text)]


def text_of_value(value: Any) -> str:
    """A value of a data frame, as a cell of text would have it."""
    if isinstance(value, float):
        return "" if value != value else number_cell(value)
    return "" if value is None else str(value).strip()


def _sketch(text: str, delimiter: str, count: int) -> Sketch | None:
    rows = _top_rows(text, delimiter, count)
    if not rows:
        return None
    used = max(len(row) - next(i for i, x in enumerate(row[::-1]) if x) for row in rows.values())
    cells = [row[:used] for row in rows.values()]  # without separators that only trail
    # Of two widths that are as common, the narrower is more likely a title's.
    usual, width = max((n, width) for width, n in Counter(map(len, cells)).items())
    start = next((i for i in range(len(cells)) if not _is_title(cells[i : i + 2], width)), 0)
    first, *below = cells[start:]
    lacks_corner = len(first) == width - 1
    first = [""] * lacks_corner + first
    evenness = (usual + lacks_corner) / (len(cells) - start)
    below = [row for row in below if row != first or is_number(first[-1])]  # files joined up
    columns = list(map(list, zip_longest(first, *below, fillvalue="")))
    if width < 2:
        return None
    heads = [column.pop(0) for column in columns]
    return Sketch(delimiter, list(rows)[start], heads, columns, min(evenness, 1), lacks_corner)


def _top_rows(text: str, delimiter: str, count: int) -> dict[int, list[str]]:
    """The rows that hold anything, by their numbers."""
    rows: dict[int, list[str]] = {}
    widest = 0
    with suppress(csv.Error):  # a cell past the limit
        for number, row in enumerate(reader_of(text, delimiter, strict=False)):
            row = list(map(str.strip, row))
            if delimiter == " " and row[-1:] == [""]:
                row.pop()
            if any(row):
                rows[number], widest = row, max(widest, len(row))
            if len(rows) >= count or (len(rows) >= _FEWEST_ROWS and widest * len(rows) > _CELLS):
                break
    return rows


def _is_title(rows: list[list[str]], width: int) -> bool:
    """Whether the first of two rows is too narrow to head the table, or is one padded cell."""
    row, below = rows[0], rows[-1]
    if len(row) == width - 1 > 1 and len(below) == width and below[0]:
        is_over_numbers = all(map(is_number, below[1:]))
        return not is_over_numbers or all(map(is_number, [*row, below[0]]))
    return len(row) < width or not (any(row[1:]) or is_number(row[0]))
