"""The lines of a list of hyperedges, as numbered cells."""

import csv
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from ....core.incidence import starts_of
from ....core.warnings import warn_of_cleaning
from ....engine.arrays import Flags, Ids, Offsets
from ....wording import counted
from ...layout.advice import gap_doubt
from ..storage.source import FileFault
from .coding import Coder
from .rows import ROWS_AT_ONCE, numbered_rows, reader_of


class Lines:
    """The lines that hold ids. Line ``numbers[i]`` has ``codes[starts[i]:starts[i + 1]]``."""

    def __init__(
        self, text: str, delimiter: str, may_wrap: bool = False, skips_gaps: bool = False
    ) -> None:
        """Only in a sheet ``may_wrap`` a cell. In text, that is more likely a quote left open."""
        self.cells, self.codes, sizes = _cells_of(text, delimiter, may_wrap)
        if "" in self.cells:
            sizes = self._drop_blanks(sizes, skips_gaps)
        self.numbers, self.sizes = np.flatnonzero(sizes) + 1, sizes[sizes > 0]
        self.starts = starts_of(self.sizes)

    def _drop_blanks(self, sizes: Offsets, skips_gaps: bool) -> Offsets:
        """Remove the empty cells that trailing separators leave; return the new sizes."""
        blank = self.cells.index("")
        rows, is_blank = np.repeat(np.arange(len(sizes)), sizes), self.codes == blank
        if len(gaps := np.flatnonzero(is_blank[:-1] & ~is_blank[1:] & (rows[:-1] == rows[1:]))):
            line = rows[gaps[0]] + 1
            if not skips_gaps:
                raise gap_doubt(f"line {line} has an empty id before a separator", "such cells")
            count = counted(len(np.unique(rows[gaps])), "line")
            warn_of_cleaning(f"skipped the empty cells of {count}, the first at line {line}")
        del self.cells[blank]
        self.codes = (self.codes - (self.codes > blank))[~is_blank]
        return np.bincount(rows[~is_blank], minlength=len(sizes))

    def all_on_each(self, by_cell: Flags) -> Flags:
        """For each line, whether all its cells have a flag."""
        return np.logical_and.reduceat(by_cell[self.codes], self.starts[:-1])

    def words(self, row: int) -> list[str]:
        """The cells of one line."""
        return [self.cells[code] for code in self.codes[self.starts[row] : self.starts[row + 1]]]

    def shown(self, row: int) -> str:
        """A line, for a message."""
        return f"line {self.numbers[row]} ({', '.join(self.words(row)):.60})"


def _cells_of(text: str, delimiter: str, may_wrap: bool) -> tuple[list[str], Ids, Offsets]:
    """The distinct cells, the position of each cell among them, and the cells on each line."""
    coder, reader = Coder(), reader_of(text, delimiter)
    sizes: list[int] = []
    with suppress(csv.Error):
        while batch := list(islice(reader, ROWS_AT_ONCE)):
            sizes += map(len, batch)
            coder.add(chain.from_iterable(batch))
        if may_wrap:
            return *coder.finish(), np.array(sizes, np.int64)
    if reader.line_num > len(sizes):  # the reader failed, or a row took several lines
        line = next(n for n, row in numbered_rows(text, delimiter) if "\n" in "".join(row))
        raise FileFault(f"line {line} has a quote that is not closed")
    return *coder.finish(), np.array(sizes, np.int64)
