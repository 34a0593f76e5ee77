"""Signs that what is being read as a list of hyperedges is a table or a matrix, or has a title."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ...core.warnings import hold_warning
from ...engine.arrays import Flags, Floats, Ids
from ...parsing.cells import list_separator
from ..files.formats import hmetis
from ..files.request import File, Request
from ..files.storage.source import FileFault
from ..files.text.lines import Lines
from ..files.text.rows import DELIMITERS, DOUBLE_COLON, are_headings, is_number
from ..files.text.sketch import Sketch
from ..frames import shown_names
from .advice import Doubt, Reading
from .matrix import are_amounts, entry_columns, plan_of

_AS_A_LIST = Reading("every line is a hyperedge", {"format": "edges"})
_AS_DATA = Reading("the first line is a hyperedge too", {"header": False})
_AS_A_TITLE = Reading("it is a title", {"header": True})
_COLONS = "it looks like a table, with double colons between its columns"
_LISTS = "it looks like a table, with lists in one column"
_AMOUNTS = "its lines look like amounts, not ids"
# How many rows, or distinct ids, it takes to tell one kind of column from another.
_FEW, _MANY = 5, 50
_MOST_COLUMNS, _SAMPLED_ROWS = 32, 10_000
# How many lines at the top may be a title, and how many others it takes to tell.
_TITLE_LINES, _TELLING_LINES = 5, 3
_RECORD = re.compile(r"[0-9]+::")


def check_list(file: File, sketch: Sketch | None, lines: Lines, is_guess: bool) -> None:
    """Raise a clear sign of another layout, and hold a faint one."""
    is_numeric = np.fromiter(map(is_number, lines.cells), np.bool_, len(lines.cells))
    if is_guess and has_double_colons(file):
        raise Doubt(_COLONS, last=[_AS_A_LIST])
    if file.options.header is None:
        if sketch is not None and has_header(sketch):
            raise _header_doubt(sketch, [_AS_DATA] * (not is_numeric.any() or not is_guess))
        if is_guess and sketch is not None and _has_names_and_zeros(sketch, is_numeric):
            raise Doubt(_AMOUNTS, last=[_AS_A_LIST])
        _question_the_ends(lines, is_numeric)
    if not is_guess:
        return
    if np.mean(lines.sizes == 1) > 0.9 and (gap := list_separator(lines.cells)):
        parted = Reading(f"{gap!r} separates the nodes", {"delimiter": gap})
        raise Doubt(f"each line is one cell, with {gap!r} inside it", [parted], [_AS_A_LIST])
    if sketch is None:
        return
    if _has_list_column(sketch):
        raise Doubt(_LISTS, last=[_AS_A_LIST])
    is_even = (lines.sizes == lines.sizes[0]).all()
    if is_even and is_numeric.all() and _are_bare_amounts(sketch):
        doubt = Doubt(_AMOUNTS, last=[_AS_A_LIST])
        # Codes can have a decimal point too, and a few short hyperedges can repeat a node.
        is_clear = are_amounts(sketch.whole_columns()) and lines.sizes.sum() >= 12
        if is_clear and not file.is_as_we_write_lists:
            raise doubt
        hold_warning(doubt)
    elif _is_like_hmetis(file, lines):
        partitioned = Reading("it is hMETIS' header", {"format": "hmetis"})
        sign = f"{lines.shown(0)} looks like a header that counts the other lines and their ids"
        hold_warning(Doubt(sign, [partitioned], [_AS_A_LIST], is_local=True))
    elif is_even and any(_column_differences(lines, is_numeric)):
        sign = "every line is read as a hyperedge, but its columns hold different kinds of thing"
        hold_warning(Doubt(sign, last=[_AS_A_LIST]))
    elif not is_even and _begin_with_ids(lines):
        places = range(file.options.first_column + 1, file.options.first_column + lines.sizes.max())
        arguments = {"members": places, "header": bool(file.options.header)}
        sign = (
            "every line is read as a hyperedge, but the first cell of each never occurs elsewhere"
        )
        hold_warning(
            Doubt(sign, [Reading("that is an id or a date", arguments)], [_AS_A_LIST], True)
        )


def layout_doubt(file: File) -> Doubt | None:
    """For a file that has failed as a list, any sign that it is none."""
    if has_double_colons(file):
        return Doubt(_COLONS)
    if (sketch := file.sketch()) is None:
        return None
    if file.options.header or (file.options.header is None and has_header(sketch)):
        return _header_doubt(sketch)
    if _has_list_column(sketch):
        is_headed = file.options.header is None and may_be_header(sketch)
        return _header_doubt(sketch) if is_headed else Doubt(_LISTS)
    return Doubt(_AMOUNTS) if _has_amounts(sketch) else None


def _has_amounts(sketch: Sketch) -> bool:
    is_table = sketch.is_even and len(sketch.columns[0]) > 1
    return is_table and are_amounts(entry_columns(sketch, plan_of(sketch, None)))


def _header_doubt(sketch: Sketch, last: Sequence[Reading] = ()) -> Doubt:
    """For a file whose first row names its columns."""
    what = "matrix" if are_amounts(entry_columns(sketch, plan_of(sketch, True))) else "table"
    sign = f"line {sketch.row + 1} looks like the header of a {what}, with the columns"
    otherwise = "Name those that hold the nodes and the hyperedges, with node= and edge="
    return Doubt(f"{sign} {shown_names(sketch.first)}", last=last, otherwise=otherwise)


def has_double_colons(file: File) -> bool:
    """Whether it is as MovieLens writes its files, where the caller has named no delimiter."""
    if file.options.delimiter is not None or DOUBLE_COLON not in (top := file.top[:4000]):
        return False
    lines = list(filter(str.strip, top.split("\n")))[:-1]  # the last may be cut
    widths = {line.count(DOUBLE_COLON) for line in lines}
    is_even = len(widths) == 1 and (min(widths) > 1 and not any(x in top for x in DELIMITERS))
    return len(lines) > 1 and (is_even or all(map(_RECORD.match, lines[1:])))


def _has_list_column(sketch: Sketch) -> bool:
    """Whether some columns hold lists, and others do not."""
    are_lists = [list_separator(column) in (";", "|") for column in sketch.columns[:_MOST_COLUMNS]]
    return sketch.is_even and any(are_lists) and not all(are_lists)


def may_be_header(sketch: Sketch) -> bool:
    """Whether the first row is words that never come again."""
    names = set(filter(None, sketch.first))
    is_lone = names.isdisjoint(chain.from_iterable(sketch.columns))
    return len(names) > bool(sketch.first[0]) and is_lone and not any(map(is_number, names))


def has_header(sketch: Sketch) -> bool:
    """Whether the first row is known headings, or heads columns that are of different kinds."""
    columns = [[cell for cell in column if cell] for column in sketch.columns]
    start = int(sketch.first[0] == "")  # pandas' index has no name, and its columns have numbers
    if sketch.first[start:] == list(map(str, range(len(columns) - start))):
        named = columns[start:]
        return any(named) and not any(map(is_number, chain.from_iterable(named)))
    if not may_be_header(sketch):
        return False
    if are_headings(list(filter(None, sketch.first))):
        return True
    if not sketch.is_even or not all(sketch.first[1:]):
        return False
    if are_amounts(entry_columns(sketch, plan_of(sketch, True))) or any(
        len(cells) > 1 and (all(map(is_number, cells)) or list_separator(cells))
        for cells in columns
    ):
        return True
    distinct = list(map(set, columns))
    is_apart = len(set().union(*distinct)) == sum(map(len, distinct))
    repeats = sum(map(len, distinct)) < sum(map(len, columns))
    return max(map(len, columns)) >= 3 and is_apart and repeats


def _has_names_and_zeros(sketch: Sketch, is_numeric: Flags) -> bool:
    """An id is not 0 again and again in one line, as an entry is."""
    if is_numeric.all() or not is_numeric.any() or len(sketch.first) < 4:
        return False
    zeros = sum(column.count("0") + column.count("0.0") for column in sketch.columns)
    return zeros > len(sketch.columns[0]) and _has_amounts(sketch)


def _question_the_ends(lines: Lines, is_numeric: Flags) -> None:
    """Text at the top or the very end of a file of numbers is clear. Among text it is faint."""
    if len(lines.sizes) <= 2:
        return
    rows = np.flatnonzero(~lines.all_on_each(is_numeric))
    at_top = (rows == np.arange(len(rows))) & (rows < _TITLE_LINES)
    is_telling = len(lines.sizes) - len(rows) >= max(_TELLING_LINES, 2 * len(rows))
    if len(rows) and is_telling and (at_top | (rows == len(lines.sizes) - 1)).all():
        sign = f"{lines.shown(rows[0])} is text in a file of numbers"
        if rows[0] == 0:
            raise Doubt(sign, [_AS_A_TITLE], [_AS_DATA], True, "Remove it")
        raise Doubt(f"{sign}. Remove it", (), [_AS_DATA._replace(story="it is a hyperedge")], True)
    if not is_numeric.all() and _first_stands_apart(lines):
        sign = f"{lines.shown(0)} may be a title, but is read as a hyperedge"
        hold_warning(Doubt(sign, [_AS_A_TITLE], [_AS_DATA], is_local=True))


def _first_stands_apart(lines: Lines) -> bool:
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


def _are_bare_amounts(sketch: Sketch) -> bool:
    """Whether lines of numbers are amounts: most have 0 or 1 again and again, or fractions."""
    rows = list(zip(*sketch.whole_columns(), strict=True))

    def is_amounts(row: Sequence[str]) -> bool:
        plain = [cell.rstrip("0").removesuffix(".") or "0" if "." in cell else cell for cell in row]
        return max(map(plain.count, "01")) > 1 or 2 * "".join(plain).count(".") > len(row)

    return len(rows) >= 3 <= len(rows[0]) and 3 * sum(map(is_amounts, rows)) >= 2 * len(rows)


def _is_like_hmetis(file: File, lines: Lines) -> bool:
    """Whether the first line happens to count the others, and their ids."""
    first, count = lines.words(0), len(lines.sizes) - 1
    are_counts = len(first) <= 3 and all(word.isdecimal() and len(word) < 12 for word in first)
    if count < _FEW or not are_counts or count not in (int(first[0]), sum(map(int, first[:2]))):
        return False
    try:
        return hmetis.read(file, Request()) is not None
    except FileFault:
        return False


def _begin_with_ids(lines: Lines) -> bool:
    """Whether what begins a line never stands later in one, as with a basket's number or date."""
    firsts = np.bincount(lines.codes[lines.starts[:-1]], minlength=len(lines.cells))
    totals = np.bincount(lines.codes, minlength=len(lines.cells))
    others = totals[firsts == 0]
    is_apart = (firsts == totals)[firsts > 0].all() and others.sum() > 2 * len(others)
    return bool(len(lines.sizes) >= _MANY and np.count_nonzero(firsts) >= _FEW and is_apart)


def _column_differences(lines: Lines, is_numeric: Flags) -> Iterator[bool]:
    """The members of a hyperedge could stand in any order. Times, roles and weights could not."""
    rows, width = len(lines.sizes), int(lines.sizes[0])
    if rows < _FEW or width > _MOST_COLUMNS:
        return
    columns = lines.codes.reshape(rows, width).T
    sample = columns[:, :: rows // _SAMPLED_ROWS + 1]
    kinds = is_numeric[sample].mean(axis=1)
    yield bool(kinds.min() == 0 and kinds.max() == 1)
    yield width == 3 and bool((sample[1:] == sample[1:, :1]).all(axis=1).any()) and rows >= 2 * _FEW
    yield _have_other_ids(columns, sample, len(lines.cells))
    if width in (3, 4) and kinds.min() == 1:
        cells = [[lines.cells[code] for code in own] for own in sample.tolist()]
        are_whole = [all(cell.lstrip("-").isdecimal() for cell in own) for own in cells]
        yield all(are_whole[:2]) and not are_whole[2]
        if all(are_whole):
            yield _are_unlike(np.array([[float(cell) for cell in own] for own in cells]))


def _have_other_ids(columns: Ids, sample: Ids, count: int) -> bool:
    """Whether some columns share their ids, and others have none of those."""
    width, rows = columns.shape
    has = np.zeros((width, count), np.bool_)
    np.put_along_axis(has, columns, True, axis=1)
    shares = np.array([own[sample].mean(axis=1) for own in has])  # of b's cells, those that a has
    shared = np.minimum(shares, shares.T)
    alike = max(shared > 0.3, key=lambda group: (group.sum() > 1, has[group].any(axis=0).sum()))
    apart = shared[alike].max(axis=0) < 0.05
    are_varied = has[apart].any(axis=0).sum() >= _FEW
    if width == 2:
        return bool(rows >= _MANY and are_varied)
    return bool(apart.any() and alike.sum() > 1 and (rows >= _MANY or are_varied))


def _are_unlike(columns: Floats) -> bool:
    """Whether the third column is not drawn as the first two are, by Kolmogorov and Smirnov's test.

    Sorting the ids of each line would explain that.
    """
    steps = np.diff(columns, axis=0)
    if (steps >= 0).all() or (steps <= 0).all():
        return False
    points = np.unique(columns)
    below = np.array([np.sort(own).searchsorted(points, "right") for own in columns[:3]])
    rows = columns.shape[1]
    # The first term is the distance that chance exceeds once in a thousand times.
    return bool(abs(below[:2] - below[2]).max() / rows > max(1.95 * (2 / rows) ** 0.5, 0.25))
