"""Reading some columns of a delimited table, found by their names or positions."""

import csv
import re
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..._labels import Column
from ...engine.jit import Floats, Ids
from ..frames import column_position, plain_name
from .ids import Coder, labels_of_cells
from .numbers import parsed_weights
from .rows import (
    DELIMITERS,
    TextOptions,
    could_be_header,
    is_evident_header,
    numbered_rows,
    reader_of,
)
from .text import FileFault

# How far down the header may be, below a title, comments and empty rows.
_HEADER_ROWS = 100
_ROWS_AT_ONCE = 512
_COMMENT = re.compile(r"#(?:[ #]|\Z)")


class Head(NamedTuple):
    """The first row of a table."""

    delimiter: str
    row: int  # how many rows come before it
    cells: list[str]


def top_rows(text: str, delimiter: str | None) -> Iterator[Head]:
    """The rows that could be the first, under each delimiter; the earliest and widest first."""
    heads = []
    for each in delimiter or DELIMITERS + " ":
        try:
            for row, cells in enumerate(islice(reader_of(text, each, strict=False), _HEADER_ROWS)):
                cells = list(map(str.strip, cells))
                while cells and not cells[-1]:
                    cells.pop()
                heads.append(Head(each, row, cells))
        except csv.Error:  # a cell past the limit: this is not the delimiter
            continue
    heads.sort(key=lambda head: (head.row, head.delimiter == " ", -len(head.cells)))
    return (head for head in heads if head.cells)


def named_head(text: str, delimiter: str | None, names: Sequence[Hashable]) -> Head | None:
    """The first row that has all these names. A real row wins over a comment, as in ``# a,b``."""
    wanted, commented = set(map(plain_name, names)), None
    for head in top_rows(text, delimiter):
        if head.cells[0].startswith("#") and plain_name(head.cells[0]) not in wanted:
            cells = [head.cells[0].lstrip("# "), *head.cells[1:]]
            head = head._replace(cells=cells[head.delimiter == " " and not cells[0] :])
            commented = head if wanted <= set(map(plain_name, head.cells)) else commented
        elif wanted <= set(map(plain_name, head.cells)) and (
            delimiter or not _is_title(text, head)
        ):
            return head
    return commented


def _is_title(text: str, head: Head) -> bool:
    """Split at spaces, "Each author and paper" has the names too, but the rows do not match it."""
    if head.delimiter != " ":
        return False
    below = [other for other in top_rows(text, None) if other.row > head.row]
    widths = [len(other.cells) for other in below if other.delimiter == " "]
    return 2 * widths.count(len(head.cells)) < len(widths)


def first_head(text: str, delimiter: str | None) -> Head | None:
    """The first row of two or more cells, other than a comment."""
    heads = [head for head in top_rows(text, delimiter) if not _COMMENT.match(head.cells[0])]
    wide = [head for head in heads if len(head.cells) > 1]
    return next(iter([head for head in wide if head.delimiter != " "] or wide or heads), None)


class Columns:
    """Some columns of a table, each as its distinct cells and the position of each row's."""

    def __init__(
        self,
        text: str,
        options: TextOptions,
        wanted: Sequence[Hashable],
        optional: str | None = None,
    ) -> None:
        """The column ``optional`` comes last, if the header has it."""
        self._text, self._options = text, options
        self._head, self._has_header = self._find_head(wanted)
        header = self._head.cells if self._has_header else []
        self._places = [self._place(name, header) for name in wanted]
        if optional in map(plain_name, header):
            self._places += {column_position(header, optional)} - set(self._places)
        if len(set(self._places)) < len(self._places):
            raise ValueError("the same column is named twice")
        self.headings = [header[place] if header else str(place + 1) for place in self._places]
        self._columns = self._read()

    def ids(self, column: int) -> Column:
        """A column of ids."""
        cells, codes = self._columns[column]
        if "" in cells:
            line = self._line_of(column, cells.index(""))
            raise FileFault(
                f"{line} has no id in column {self.headings[column]!r}; fill it, or remove the row"
            )
        return Column(labels_of_cells(cells), codes)

    def weights(self, column: int) -> Floats:
        """A column of weights; NaN where a cell is empty."""
        cells, codes = self._columns[column]
        line_of = partial(self._line_of, column)
        return parsed_weights(cells, self._options.decimal, self._head.delimiter, line_of)[codes]

    def row_name(self, row: int) -> str:
        """The line of a row of data. It reads the file again, so it is for messages only."""
        rows = islice(self._numbered_rows(), self._head.row + self._has_header, None)
        lines = (line for line, cells in rows if self._data_row(cells, line) is not None)
        return f"line {next(islice(lines, row, None))}"

    def _line_of(self, column: int, code: int) -> str:
        return self.row_name(int(np.argmax(self._columns[column][1] == code)))

    def _numbered_rows(self) -> Iterator[tuple[int, list[str]]]:
        return numbered_rows(self._text, self._head.delimiter)

    def _find_head(self, wanted: Sequence[Hashable]) -> tuple[Head, bool]:
        text, options = self._text, self._options
        names = [name for name in wanted if isinstance(name, str)]
        if names and options.header is False:
            raise ValueError(
                f"with header=False, give columns by position, and not as {names[0]!r}"
            )
        head = named_head(text, options.delimiter, names) if names else None
        head = head or first_head(text, options.delimiter)
        if head is None:
            raise FileFault("it is empty, but a table needs a header or some rows")
        if names or options.header is not None:
            return head, bool(names or options.header)
        return head, _guess_header(text, head)

    def _place(self, name: Hashable, header: list[str]) -> int:
        if not isinstance(name, int):
            try:
                return column_position(header, name)
            except ValueError as error:
                raise FileFault(str(error)) from None
        if not 0 <= name < len(self._head.cells):
            raise FileFault(f"it has {len(self._head.cells)} columns, so none at position {name}")
        return name

    def _read(self) -> list[tuple[list[str], Ids]]:
        coders, width = [Coder() for _ in self._places], len(self._head.cells)
        reader = reader_of(self._text, self._head.delimiter)
        rows = islice(reader, self._head.row + self._has_header, None)
        try:
            while batch := list(islice(rows, _ROWS_AT_ONCE)):
                if set(map(len, batch)) != {width} or self._has_oddities(batch):
                    batch = [row for cells in batch if (row := self._data_row(cells, 0))]
                for coder, place in zip(coders, self._places, strict=True):
                    coder.add(map(itemgetter(place), batch))
        except (csv.Error, FileFault):
            self.row_name(len(self._text))  # meets the same fault, and knows its line
        return [coder.finish() for coder in coders]

    def _has_oddities(self, batch: list[list[str]]) -> bool:
        """Whether any row might be empty, a comment or the header again."""
        firsts = set(map(str.strip, map(itemgetter(0), batch)))
        return "" in firsts or self._head.cells[0] in firsts or "#" in "".join(firsts)

    def _data_row(self, cells: list[str], line: int) -> list[str] | None:
        """The row at the table's width, or None if it holds no data."""
        width, cells = len(self._head.cells), list(map(str.strip, cells))
        if not any(cells) or self._is_comment(cells):
            return None
        if self._has_header and cells[:width] == self._head.cells:  # files joined end to end
            return None
        if any(cells[width:]):
            raise FileFault(
                f"line {line} has more cells than the {width} of the first row; quote any cell "
                f"that holds {self._head.delimiter!r}"
            )
        return cells + [""] * (width - len(cells))

    def _is_comment(self, cells: list[str]) -> bool:
        """A hashtag may be an id, so by default ``#word`` is a comment only in a row of its own."""
        if self._options.comments is False or not cells[0].startswith("#"):
            return False
        return bool(self._options.comments or _COMMENT.match(cells[0]) or not any(cells[1:]))


def _guess_header(text: str, head: Head) -> bool:
    coder, width = Coder(), len(head.cells)
    rows = islice(numbered_rows(text, head.delimiter), head.row + 1, 100_000)
    coder.add(cell for _, row in rows if any(row) and len(row) >= width for cell in row[:width])
    cells, codes = coder.finish()
    if not could_be_header(head.cells, recurs=not set(head.cells).isdisjoint(cells)):
        return False
    columns = list(codes.reshape(-1, width).T)
    # The columns of any table keep their ids apart, so here only numbers and words can tell.
    if is_evident_header(head.cells, cells, columns, apart_tells=False):
        return True
    raise FileFault(
        f"its first row ({', '.join(head.cells):.60}) could be a header or data; name the columns, "
        "or pass header=True or header=False"
    )
