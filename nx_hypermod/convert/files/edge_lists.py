"""The "edges" format: one hyperedge a line."""

import csv
import re
from contextlib import suppress
from itertools import chain, islice, pairwise

import numpy as np

from ..._arguments import warn_caller
from ..._parts import Parts, starts_of
from ...engine.jit import Ids, Offsets
from .coding import Coder
from .dialect import chosen_delimiter, without_comments
from .ids import cells_of_labels, is_integer, labels_of_cells
from .rows import (
    ROWS_AT_ONCE,
    TextOptions,
    could_be_header,
    is_evident_header,
    is_number,
    numbered_rows,
    reader_of,
)
from .text import FileFault

# Heads what we write if the ids are text, so that reading it back needs no guess.
DECLARATION = "# hyperedges: one a line, split by commas"

_FIRST_LINE = re.compile(r"^[ \t,;]*[^\s,;].*", re.MULTILINE)
# How many lines at the top may be a title, and how many of numbers it takes to tell.
_TITLE_LINES, _TELLING_LINES = 5, 3


class _Lines:
    """The lines that hold ids. Line ``numbers[i]`` has ``codes[starts[i]:starts[i + 1]]``."""

    def __init__(self, text: str, delimiter: str) -> None:
        self.cells, self.codes, sizes = _cells_of(text, delimiter)
        if "" in self.cells:
            sizes = self._drop_trailing_blanks(sizes)
        self.numbers, self.sizes = np.flatnonzero(sizes) + 1, sizes[sizes > 0]
        self.starts = starts_of(self.sizes)

    def _drop_trailing_blanks(self, sizes: Offsets) -> Offsets:
        """Remove the empty cells that trailing separators leave; return the new sizes."""
        blank = self.cells.index("")
        rows, is_blank = np.repeat(np.arange(len(sizes)), sizes), self.codes == blank
        if len(gaps := np.flatnonzero(is_blank[:-1] & ~is_blank[1:] & (rows[:-1] == rows[1:]))):
            raise FileFault(f"line {rows[gaps[0]] + 1} has an empty id before a separator")
        del self.cells[blank]
        self.codes = (self.codes - (self.codes > blank))[~is_blank]
        return np.bincount(rows[~is_blank], minlength=len(sizes))

    def members(self, row: int) -> Ids:
        return self.codes[self.starts[row] : self.starts[row + 1]]

    def words(self, row: int) -> list[str]:
        return [self.cells[code] for code in self.members(row)]

    def shown(self, row: int) -> str:
        return f"line {self.numbers[row]} ({', '.join(self.words(row)):.60})"


def _cells_of(text: str, delimiter: str) -> tuple[list[str], Ids, Offsets]:
    """The distinct cells, the position of each cell among them, and the cells on each line."""
    coder, reader = Coder(), reader_of(text, delimiter)
    sizes: list[int] = []
    with suppress(csv.Error):
        while batch := list(islice(reader, ROWS_AT_ONCE)):
            sizes += map(len, batch)
            coder.add(chain.from_iterable(batch))
    if reader.line_num > len(sizes):  # the reader failed, or a row took several lines
        line = next(n for n, row in numbered_rows(text, delimiter) if "\n" in "".join(row))
        raise FileFault(f"line {line} has a quote that is not closed")
    return *coder.finish(), np.array(sizes, np.int64)


def edge_list_parts(text: str, options: TextOptions, may_be_table: bool) -> Parts:
    """The hypergraph of a list. Hyperedges are numbered from 0."""
    if text.startswith(DECLARATION):
        text = "\n" + text.partition("\n")[2]
        options = options._replace(delimiter=options.delimiter or ",", header=False)
    text = without_comments(text, options.comments)
    if options.header:
        text = _FIRST_LINE.sub("", text, count=1)
    lines = _Lines(*chosen_delimiter(text, options.delimiter))
    if options.header is None and len(lines.numbers):
        _question_the_ends(lines, may_be_table)
        _warn_of_twins(lines.cells)
    edge_ids = range(len(lines.numbers))
    return Parts(
        labels_of_cells(lines.cells), edge_ids, lines.starts, lines.codes, np.ones(len(edge_ids))
    )


def _question_the_ends(lines: _Lines, may_be_table: bool) -> None:
    """A header, a title or a footer would pass for a hyperedge, so speak up on any sign of one."""
    choice = "header=True to skip the first line, or header=False to read every line as a hyperedge"
    first, uses = lines.words(0), np.bincount(lines.codes)
    is_apart = could_be_header(first, recurs=bool((uses[lines.members(0)] > 1).any()))
    if is_apart and len(first) > 1 and (lines.sizes == len(first)).all():
        columns = list(lines.codes.reshape(-1, len(first))[1:].T)
        if is_evident_header(first, lines.cells, columns):
            advice = (
                "If each row is a node and its hyperedge, name their columns: node= and edge=. "
            )
            raise FileFault(
                f"{lines.shown(0)} looks like the header of a table. {advice * may_be_table}"
                f"If each row is a hyperedge, pass {choice}"
            )
    if (row := _stray_text_row(lines)) is not None:
        raise FileFault(
            f"{lines.shown(row)} is text in a file of numbers, like a title or a note; remove it, "
            f"or pass {choice}. For a table, name its columns: node= and edge="
        )
    if is_apart and _stands_out(lines):
        warn_caller(f"{lines.shown(0)} may be a title, but is read as a hyperedge; pass {choice}")


def _stray_text_row(lines: _Lines) -> int | None:
    """The first row that is not all numbers, if only rows at the top or the very end are not."""
    if len(lines.numbers) <= _TELLING_LINES:
        return None
    is_text = ~np.fromiter(map(is_number, lines.cells), np.bool_, len(lines.cells))
    rows = np.flatnonzero(np.logical_or.reduceat(is_text[lines.codes], lines.starts[:-1]))
    at_top = rows == np.arange(len(rows))
    at_ends = (at_top & (rows < _TITLE_LINES)) | (rows == len(lines.numbers) - 1)
    telling = len(lines.numbers) - len(rows) >= max(_TELLING_LINES, 2 * len(rows))
    return int(rows[0]) if len(rows) and telling and at_ends.all() else None


def _stands_out(lines: _Lines) -> bool:
    """Whether the first line is a lone id above groups, or alone has a blank line after it."""
    if len(lines.numbers) <= 2:
        return False
    if lines.sizes[0] == 1:
        is_phrase = " " in lines.words(0)[0] and (lines.sizes > 1).any()
        return bool(is_phrase or (lines.sizes[1:] > 1).all())
    gaps = np.diff(lines.numbers) > 1
    return bool(gaps[0] and not gaps[1:].any())


def _warn_of_twins(cells: list[str]) -> None:
    """pandas writes the columns of a ragged list that have gaps as floats."""
    floats = {cell[:-2] for cell in cells if cell.endswith(".0")}
    if floats and (twin := next((c for c in cells if c in floats and is_number(c)), None)):
        warn_caller(
            f"the ids {twin} and {twin}.0 are read as two nodes. If they are one, write them "
            "alike; to silence this, pass header=False"
        )


def edge_list_text(parts: Parts) -> str:
    """The list of a hypergraph that has no weights."""
    if (parts.weights != 1).any():
        edge = parts.edge_ids[int(np.argmax(parts.weights != 1))]
        raise ValueError(
            f"a list of hyperedges cannot hold the weight of {edge!r}; write a table or HIF, or "
            "pass weight=None to drop the weights"
        )
    cells = cells_of_labels(parts.nodes, "node")
    members = list(map(cells.__getitem__, parts.pins.tolist()))
    lines = [",".join(members[a:b]) + "\n" for a, b in pairwise(parts.starts.tolist())]
    return ("" if all(map(is_integer, parts.nodes)) else DECLARATION + "\n") + "".join(lines)
