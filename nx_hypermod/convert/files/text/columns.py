"""Reading some columns of a delimited table, found by their names or positions."""

import csv
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from operator import itemgetter
from typing import Any

import numpy as np

from ....core.labels import Column
from ....engine.arrays import Floats, Ids, Offsets
from ....parsing.cells import Members, in_order_of_appearance, listed_members, parts_of
from ...frames import column_position, plain_name
from ...gaps import rows_without_gaps
from ...layout.advice import gap_doubt
from ..storage.sheet_flaws import MARK, column_letters
from ..storage.source import FileFault
from .coding import Coder
from .heads import found_head
from .ids import labels_of_cells
from .numbers import is_gap_word, parsed_weights, typed_cells
from .rows import ROWS_AT_ONCE, TextOptions, numbered_rows, reader_of, without_comment_rows


class Columns:
    """Some columns of a table, each as its distinct cells and the position of each row's."""

    def __init__(
        self,
        text: str,
        options: TextOptions,
        wanted: Sequence[Hashable],
        optional: Sequence[str] = (),
        notes: Sequence[Hashable] = (),
        is_ragged: bool = False,
    ) -> None:
        """The ``optional`` columns that the header has come next; `found` says where.

        The ``notes`` are last. They may be any text, and any of the other columns again. If it
        ``is_ragged`` and has no header, later rows may reach columns that the first does not.
        """
        self._options = options
        self._head, self._has_header = found_head(text, options, [*wanted, *notes])
        self._text = without_comment_rows(text, options.comments, self._head.delimiter)
        header = self._head.cells if self._has_header else []
        if is_ragged and not header:
            self._widen([name - options.first_column for name in wanted if isinstance(name, int)])
        self._kept: Offsets | None = None
        self._places = [self._place(name, header) for name in wanted]
        self.found: dict[str, int] = {}
        for name in filter(list(map(plain_name, header)).__contains__, optional):
            if (place := column_position(header, name)) not in self._places:
                self.found[name] = len(self._places)
                self._places.append(place)
        if len(set(self._places)) < len(self._places):
            raise ValueError("the same column is named twice")
        self._first_note = len(self._places)
        self._places += [self._place(name, header) for name in notes]
        first = options.first_column + 1
        self.headings = [header[place] if header else str(first + place) for place in self._places]
        headings = zip(notes, self.headings[self._first_note :], strict=True)
        self.note_names = [own if isinstance(name, int) else name for name, own in headings]
        self._has_quotes = True
        try:
            self._columns = self._read()
        except FileFault:
            if not self._reads_without_quotes():
                raise

    def __len__(self) -> int:
        return len(self._columns[0][1])

    def skip_gaps(self, ids: Sequence[int], numbers: Sequence[int] = ()) -> None:
        """Leave out the rows with a gap in these columns. "NA" may be an id, but is no number."""
        gaps = {}
        for column in (*ids, *numbers):
            cells, codes = self._columns[column]
            is_gap = np.array([cell[:1] in ("", MARK) for cell in cells], np.bool_)
            if column in numbers:
                is_gap |= np.array(list(map(is_gap_word, cells)), np.bool_)
            gaps[self.headings[column]] = is_gap[codes]
        if (kept := rows_without_gaps(gaps, self.row_name)) is not None:
            parts = (in_order_of_appearance(cells, codes[kept]) for cells, codes in self._columns)
            self._columns, self._kept = [(list(map(str, x)), codes) for x, codes in parts], kept

    def ids(self, column: int) -> Column:
        """A column of ids."""
        cells, codes = self._columns[column]
        if "" in cells:
            line = self._line_of(column, cells.index(""))
            raise gap_doubt(f"{line} has no id in column {self.headings[column]!r}")
        return Column(labels_of_cells(cells), codes)

    def members(self, columns: Sequence[int], split: str | None) -> Members:
        """The nodes that each row lists in some columns. An empty cell lists none."""
        coder, sizes, codes = Coder(), list[int](), []
        for cells, own in map(self._columns.__getitem__, columns):
            codes.append(own + np.uint32(len(sizes)))
            for start in range(0, len(cells), ROWS_AT_ONCE):
                lists = [parts_of(cell, split) for cell in cells[start : start + ROWS_AT_ONCE]]
                sizes += map(len, lists)
                coder.add(chain.from_iterable(lists))
        parts, part_codes = coder.finish()
        return listed_members(Column(labels_of_cells(parts), part_codes), sizes, codes)

    def cells(self, column: int) -> list[str]:
        """A column as it is written."""
        cells, codes = self._columns[column]
        return list(map(cells.__getitem__, codes.tolist()))

    def note(self, number: int) -> tuple[list[Any], Ids]:
        """The distinct values of one of the notes, and the position of each row's."""
        cells, codes = self._columns[self._first_note + number]
        return typed_cells(cells, self._options.decimal, self._head.delimiter), codes

    def weights(
        self, column: int, way_out: str, owner: Callable[[int], str] | None = None
    ) -> Floats:
        """A column of weights; NaN where a cell is empty. ``owner`` names whose a row's is."""
        cells, codes = self._columns[column]

        def line_of(code: int) -> str:
            whose = "" if owner is None else f", {owner(int(np.argmax(codes == code)))},"
            return self._line_of(column, code) + whose

        decimal, delimiter = self._options.decimal, self._head.delimiter
        return parsed_weights(cells, decimal, delimiter, line_of, way_out)[codes]

    def row_name(self, row: int) -> str:
        """The line of a row of data. It reads the file again, so it is for messages only."""
        row = row if self._kept is None else int(self._kept[row])
        rows = islice(self._numbered_rows(), self._head.row + self._has_header, None)
        lines = (line for line, cells in rows if self._data_row(cells, line) is not None)
        return f"line {next(islice(lines, row, None))}"

    def _reads_without_quotes(self) -> bool:
        """Web of Science and IMDb split by tabs and quote nothing, so a title may open a quote."""
        if self._head.delimiter != "\t":
            return False
        self._has_quotes = False
        with suppress(FileFault):
            self._columns = self._read()
            return not any(cell[:1] == '"' for cells, _ in self._columns for cell in cells)
        return False

    def _line_of(self, column: int, code: int) -> str:
        return self.row_name(int(np.argmax(self._columns[column][1] == code)))

    def _numbered_rows(self) -> Iterator[tuple[int, list[str]]]:
        return numbered_rows(self._text, self._head.delimiter, self._has_quotes)

    def _place(self, name: Hashable, header: list[str]) -> int:
        if not isinstance(name, int):
            try:
                return column_position(header, name)
            except ValueError as error:
                raise FileFault(str(error)) from None
        first = self._options.first_column
        if 0 <= name < first:
            raise FileFault(
                f"column {column_letters(name)} is given by its position, but the sheet is empty "
                f"before column {column_letters(first)}"
            )
        if not 0 <= name - first < len(self._head.cells):
            count = first + len(self._head.cells)
            raise FileFault(f"a column is given by its position, but it has only {count}")
        return name - first

    def _widen(self, places: list[int]) -> None:
        cells = self._head.cells
        if places and min(places) <= len(cells):
            more = min(max(places) + 1, len(self._text)) - len(cells)
            self._head = self._head._replace(cells=cells + [""] * more)

    def _read(self) -> list[tuple[list[str], Ids]]:
        coders = [Coder() for _ in self._places]
        reader = reader_of(self._text, self._head.delimiter, has_quotes=self._has_quotes)
        rows = islice(reader, self._head.row + self._has_header, None)
        lines = 0
        try:
            while batch := list(islice(rows, ROWS_AT_ONCE)):
                is_one_a_line, lines = reader.line_num - lines == len(batch), reader.line_num
                if not is_one_a_line or self._may_hold_oddities(batch):
                    batch = [row for cells in batch if (row := self._data_row(cells, 0))]
                for coder, place in zip(coders, self._places, strict=True):
                    coder.add(map(itemgetter(place), batch))
        except (csv.Error, FileFault):
            self.row_name(len(self._text))  # meets the same fault, and knows its line
        return [coder.finish() for coder in coders]

    def _may_hold_oddities(self, batch: list[list[str]]) -> bool:
        """Whether any row might be ragged, empty or the header again."""
        if set(map(len, batch)) != {len(self._head.cells)}:
            return True
        firsts = "\0" + "\0".join(map(str.strip, map(itemgetter(0), batch))) + "\0"
        return any(sign in firsts for sign in ("\0\0", f"\0{self._head.cells[0]}\0"))

    def _data_row(self, cells: list[str], line: int) -> list[str] | None:
        """The row at the table's width, or None if it holds no data."""
        width, cells = len(self._head.cells), list(map(str.strip, cells))
        if not any(cells):
            return None
        if self._has_header and cells[:width] == self._head.cells:  # files joined end to end
            return None
        if any(cells[width:]):
            raise FileFault(
                f"line {line} has more cells than the {width} of the first row; quote any cell "
                f"that holds {self._head.delimiter!r}"
            )
        for place, cell in enumerate(cells):
            # A note may hold both commas and line breaks. An id does not, and a note has no tabs.
            is_prose = (
                self._head.delimiter != "\t" and place not in self._places[: self._first_note]
            )
            if "\n" in cell and self._head.delimiter in cell and not is_prose:
                raise FileFault(
                    f"line {line} has a quote that is not closed, and takes in other rows"
                )
        return cells + [""] * (width - len(cells))
