"""Signs that the first or last line of a list is no hyperedge, but a header, a title or a note."""

import numpy as np

from ...core.warnings import warn_caller
from ...engine.arrays import Flags
from .lines import Lines
from .rows import are_headings, is_number
from .text import FileFault

_CHOICE = "header=True to skip the first line, or header=False to read every line as a hyperedge"
# How many lines at the top may be a title, and how many others it takes to tell.
_TITLE_LINES, _TELLING_LINES = 5, 3


def question_the_ends(lines: Lines, may_be_table: bool) -> None:
    """Raise on a clear sign, and warn on a faint one."""
    if _is_header(lines):
        advice = "If each row is a node and its hyperedge, name their columns: node= and edge=. "
        raise FileFault(
            f"{lines.shown(0)} looks like the header of a table. {advice * may_be_table}"
            f"If each row is a hyperedge, pass {_CHOICE}"
        )
    if len(lines.sizes) <= 2:
        return
    is_numeric = np.fromiter(map(is_number, lines.cells), np.bool_, len(lines.cells))
    if (row := _stray_text_row(lines, is_numeric)) is not None:
        raise FileFault(
            f"{lines.shown(row)} is text in a file of numbers, like a title or a note; remove it, "
            f"or pass {_CHOICE}. For a table, name its columns: node= and edge="
        )
    if not is_numeric.all() and _stands_apart(lines):
        warn_caller(f"{lines.shown(0)} may be a title, but is read as a hyperedge; pass {_CHOICE}")


def _is_header(lines: Lines) -> bool:
    """Whether the first line has ids of its own that are headings, or that head columns.

    Columns show themselves if one holds only numbers, or if ids repeat but none is in two of them.
    """
    first, width = lines.words(0), int(lines.sizes[0])
    if width < 2:
        return False
    full = lines.codes[lines.starts[:-1][lines.sizes == width, None] + np.arange(width)]
    is_again = (full == full[0]).all(axis=1)  # as in files joined end to end
    if np.count_nonzero(np.isin(lines.codes, full[0])) > width * is_again.sum():
        return False
    if first == list(map(str, range(width))):  # as pandas names columns
        return len(lines.cells) > width and not any(map(is_number, lines.cells[width:]))
    if are_headings(first):
        return True
    rows = full[~is_again]
    if (
        any(map(is_number, first))
        or lines.sizes.max() > width
        or 3 * len(full) < 2 * len(lines.sizes)
    ):
        return False
    distinct = [np.unique(column) for column in rows.T]
    if len(rows) > 1 and any(all(is_number(lines.cells[code]) for code in own) for own in distinct):
        return True
    is_apart = len(np.unique(np.concatenate(distinct))) == sum(map(len, distinct))
    return len(rows) >= _TELLING_LINES and is_apart and min(map(len, distinct)) < len(rows)


def _stray_text_row(lines: Lines, is_numeric: Flags) -> int | None:
    """The first row that is not all numbers, if only rows at the top or the very end are not."""
    rows = np.flatnonzero(~lines.all_on_each(is_numeric))
    at_top = (rows == np.arange(len(rows))) & (rows < _TITLE_LINES)
    at_ends = at_top | (rows == len(lines.sizes) - 1)
    is_telling = len(lines.sizes) - len(rows) >= max(_TELLING_LINES, 2 * len(rows))
    return int(rows[0]) if len(rows) and is_telling and at_ends.all() else None


def _stands_apart(lines: Lines) -> bool:
    """Whether the first line shares no id with any other, unlike the rest, or has its own form."""
    is_lone = lines.all_on_each(np.bincount(lines.codes) == 1)
    if not is_lone[0] or all(map(is_number, lines.words(0))):
        return False
    gaps = np.diff(lines.numbers) > 1
    if gaps[0] and not gaps[1:].any():
        return True
    if lines.sizes[0] == 1:  # a phrase, or the only line with one id
        in_groups = lines.sizes[1:] > 1
        if in_groups.all() or (" " in lines.words(0)[0] and in_groups.mean() > 0.7):
            return True
    below = is_lone[min(int(is_lone.argmin()), _TITLE_LINES) :]
    return len(below) >= _TELLING_LINES and bool(below.mean() < 0.05)
