"""Telling a matrix from a table or a list, and its names from its entries."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise, takewhile
from typing import NamedTuple

from ..files.storage.sheet_flaws import MARK
from ..files.text.numbers import is_gap_word
from ..files.text.rows import are_headings, is_number
from ..files.text.sketch import Sketch

CORNER = "node/edge"  # heads what we write, so that reading it back needs no guess
_TICKS = dict.fromkeys(("", "-", "false", "no"), "0") | dict.fromkeys(
    ("x", "✓", "true", "yes"), "1"
)
_MOST_HEAD_ROWS, _MOST_NAME_COLUMNS = 8, 5
_SURE_RUN = 6  # so many entries do not count 1, 2, 3 by accident

CellLists = Sequence[Sequence[str]]  # rows, or columns


class Plan(NamedTuple):
    """The entries lie below ``top`` rows and after ``left`` columns, some of which have names."""

    top: int
    left: int
    heads: Sequence[int]
    names: Sequence[int]


def plan_of(sketch: Sketch, header: bool | None) -> Plan:
    """Names may take several rows and columns, and a count of 1, 2, 3 may stand beside them."""
    known_top, known_left = sketch.levels
    if known_left:
        return Plan(known_top, known_left, range(known_top), range(known_left))
    columns = sketch.whole_columns()
    names = _name_columns([own[len(own) // 2 :] for own in columns[:-1][:_MOST_NAME_COLUMNS]])
    left = names[-1] + 1 if names else 1
    rows = list(zip(*columns[left:], strict=True))
    has_header = _shows_header(sketch, left) if header is None else header
    top = known_top or (_head_rows(rows) if has_header else 0)
    heads = [row for row in range(top) if top < 3 or not _counts(rows[row], _SURE_RUN)] or [0][:top]
    if top and not known_top and names and len(rows) > top + 1 and len(columns) > left + 2:
        top, left = _past_the_counting(columns, top, left)
    if not names and _shows_row_names([column[top:] for column in columns], sketch, bool(top)):
        names = [0]
    return Plan(top, left if names else 0, heads, names)


def _name_columns(columns: CellLists) -> list[int]:
    """The first ones of words, and a code before them unless it only counts the rows."""
    start = int(len(columns) > 1 and not are_words(columns[0]) and are_words(columns[1]))
    names = list(takewhile(lambda place: are_words(columns[place]), range(start, len(columns))))
    return [0, *names] if start and any(columns[0]) and not _is_run(columns[0]) else names


def _counts(cells: Sequence[str], least: int) -> bool:
    start = cells[:-1] if len(cells) > _SURE_RUN else cells
    return _is_run(start, least) and cells[0] in ("0", "1")


def _past_the_counting(columns: CellLists, top: int, left: int) -> tuple[int, int]:
    """A column may number the rows, a row the columns, or both. A total may end either."""
    column, row = columns[left][top:], [column[top] for column in columns[left:]]
    if _counts(column[1:], 2) and _counts(row[1:], 2) and not is_number(row[0]):
        return top + 1, left + 1
    is_captions = top > 1 and not any(column)  # it only says what the rows of the header are
    return top + _counts(row, _SURE_RUN), left + (is_captions or _counts(column, _SURE_RUN))


def is_clear_matrix(sketch: Sketch, is_labelled: bool = False) -> bool:
    """Whether it has names both ways round amounts, and cannot well be a table."""
    if not sketch.is_even or len(sketch.first) < 3:
        return False
    plan = plan_of(sketch, None)
    block = entry_columns(sketch, plan)
    if not (plan.top and plan.names and block):
        return False
    if len(plan.names) > 1 == plan.top and not is_labelled:  # so are a long table's columns of ids
        return False
    if plan.top == 1 and not has_distinct_names(sketch, plan):
        return False
    is_labelled |= not sketch.first[0] and not any(map(is_number, sketch.columns[0]))
    is_whole = len(block) == len(sketch.first) - plan.left
    if plan.top > 1:
        return (is_labelled and is_whole) or are_amounts(block)
    if are_headings(sketch.first[1:]):  # E1, E2, E3 may be events, as V1, V2, V3 may be members
        return are_amounts(block) and (is_labelled or has_inner_gaps(block))
    return (is_labelled and is_whole) or are_amounts(block)


def entry_columns(sketch: Sketch, plan: Plan) -> CellLists:
    """The entries, without stray cells or columns of remarks; none unless those are few."""
    columns = [column[plan.top :] for column in sketch.whole_columns()[plan.left :]]
    counts = Counter(filter(None, chain.from_iterable(columns)))
    strays = {cell for cell in counts if not is_entry(cell)}
    is_short = plan.top > 1 and len(sketch.columns[0]) + 1 - plan.top < max(plan.top, 3)
    if is_short or 4 * sum(map(counts.__getitem__, strays)) > counts.total():
        return []
    return [[x for x in own if x not in strays] for own in columns if not are_words(own)]


def has_distinct_names(sketch: Sketch, plan: Plan) -> bool:
    """Whether nearly every row has a name of its own."""
    columns = sketch.whole_columns()
    names = joined_names([columns[place][plan.top :] for place in plan.names])
    return len(set(names) - {""}) > max(1, 0.9 * len(names))


def joined_names(levels: CellLists) -> list[str]:
    """Each name from its parts, such as a genus and a species.

    A part may be written once for a run of names. One that is the same for all is a title.
    """
    if len(levels) == 1:
        return list(levels[0])
    levels = [own for own in levels if len(set(own) - {""}) > 1] or levels[-1:]
    filled = map(_filled_in, levels[:-1])
    return [
        " ".join(filter(None, parts)) if any(written) else ""
        for parts, written in zip(
            zip(*filled, *levels[-1:], strict=True), zip(*levels, strict=True), strict=True
        )
    ]


def are_amounts(columns: CellLists) -> bool:
    """Whether these are entries with gaps throughout. An id is 0 in few rows, if in any."""
    cells = set(chain.from_iterable(columns))
    if len(columns) < 2 or not all(map(is_entry, cells)):
        return False
    zeros = {cell for cell in cells if _is_zero(cell)}
    counts = [sum(map(zeros.__contains__, column)) for column in columns]
    if {plain_entry(cell).removesuffix(".0") for cell in cells - zeros} <= {"1"}:
        return bool(zeros and cells - zeros)
    return 5 * sum(counts) >= sum(map(len, columns)) and 3 * counts.count(0) <= len(columns)


def plain_entry(cell: str) -> str:
    """A tick or a gap as a number."""
    return _TICKS.get(cell.lower(), cell)


def is_entry(cell: str) -> bool:
    """Whether it is a number, a tick or empty."""
    return is_number(plain_entry(cell).removeprefix("."))


def has_inner_gaps(columns: CellLists) -> bool:
    """Whether most rows have an entry after a gap. A list of members is padded only at its end."""
    rows = [list(map(_is_zero, row)) for row in zip(*columns, strict=False)]
    return 2 * sum(row != sorted(row) for row in rows) >= len(rows)


def _filled_in(cells: Sequence[str]) -> list[str]:
    last = ""
    return [last := cell or last for cell in cells]


def _is_zero(cell: str) -> bool:
    return not plain_entry(cell).lower().partition("e")[0].strip("0.,")


def _is_word(cell: str) -> bool:
    return not (is_entry(cell) or is_gap_word(cell) or cell.startswith(MARK))


def are_words(cells: Iterable[str]) -> bool:
    """Whether most of those that are filled are."""
    are = [_is_word(cell) for cell in cells if cell]
    return 2 * sum(are) > len(are)


def _is_run(cells: Sequence[str], least: int = 2) -> bool:
    if len(cells) < least or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    return all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _head_rows(rows: CellLists) -> int:
    """Those of words. Below a mere band, the names may be numbers; pandas adds an empty row."""
    top = 1
    while top < min(len(rows) - 1, _MOST_HEAD_ROWS):
        names, row = joined_names(rows[:top]), rows[top]
        count = len(set(names) - {""})
        is_band = 2 * count <= len(names) or (count < len(names) and not any(rows[top + 1]))
        is_distinct = len(set(joined_names(rows[: top + 1]))) == len(row) > 1
        is_words = are_words(row) and (is_band or not any(map(is_number, row)))
        is_numbers = is_band and is_distinct and all(row[:-1]) and "0" not in row[1:]
        is_subtitle = is_band and not any(row) and are_words(rows[top + 1])
        if not (is_words or is_numbers or is_subtitle):
            return top + (not any(row) and top > 1)
        top += 1
    return top


def _shows_header(sketch: Sketch, left: int) -> bool:
    """Numbers too may name columns, if they are all different and the other rows' seldom are."""
    corner, names = sketch.first[0], sketch.first[left:]
    if sketch.lacks_corner or not all(map(is_entry, names)):
        return True
    if not any(names):  # a title over the names of the rows
        return any(
            are_words(row) for row in zip(*(x[:2] for x in sketch.columns[left:]), strict=True)
        )
    rows = list(zip(*sketch.columns[left:], strict=True))
    if _is_word(corner) and _are_levels([names, *rows[:3]]):
        return True
    if len(set(names) - {""}) < len(names) or len(names) < (3 if corner else 2):
        return False
    repeat = all(len(set(row)) < len(row) for row in rows)
    return not corner or _is_run(names) or (repeat and not is_entry(corner))


def _are_levels(rows: CellLists) -> bool:
    """Whether they begin as pandas writes a header of several levels: over an empty row."""
    levels = list(takewhile(any, rows))
    are_full = all(is_number(x) and not _is_zero(x) for level in levels for x in level)
    is_distinct = len(set(zip(*levels, strict=True))) == len(rows[0]) > 2
    return 1 < len(levels) < len(rows) and are_full and is_distinct


def _shows_row_names(columns: CellLists, sketch: Sketch, has_header: bool) -> bool:
    """Numbers too may name rows, if none comes again, as they do in most other columns."""
    if not all(map(is_entry, columns[0])) or (has_header and not sketch.first[0]):
        return True
    own, *others = (len(set(column)) == len(column) for column in columns)
    allowed = len(others) // 3 if len(columns[0]) >= _SURE_RUN else 0
    return has_header and len(columns[0]) > 2 and own and sum(others) <= allowed
