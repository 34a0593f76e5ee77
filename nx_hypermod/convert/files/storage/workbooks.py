"""A sheet of an Excel or OpenDocument workbook, as the text that saving it would give."""

import csv
import datetime
import io
from collections.abc import Iterable
from typing import Any

from ....core.extras import optional_module
from ....core.warnings import warn_of_misreading
from ...frames import column_position, shown_names
from .sheet_flaws import Flaws, flaws_of
from .source import FileFault, check_size

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # other zip files are unpacked before this


def sheet_text(content: bytes, sheet: str | int | None, is_first_meant: bool) -> tuple[str, int]:
    """The cells of a sheet, split by tabs, and how many empty columns before them are left out.

    The rows begin with the sheet's first, so that a line's number is the row's.
    """
    calamine = optional_module("python_calamine", "reading a workbook")
    try:
        found = _chosen_sheet(calamine, content, sheet, is_first_meant)
        flaws = flaws_of(content, found.name)
        flaws.merged.extend(_merged_ranges(calamine, found))
        first = min([(found.start or (0, 0))[1], *(column for _, column in flaws.broken)])
        rows: Iterable[list[Any]] = found.iter_rows() if found.height > 0 else []
        if any(flaws):
            rows = (row[first:] for row in _mended(found.to_python(skip_empty_area=False), flaws))
    except (FileFault, Warning, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        raise FileFault(f"the workbook is damaged, locked or too large ({error!s:.100})") from None
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    size = 0
    for row in rows:  # a string that is stored once may stand in every cell
        check_size(size := size + writer.writerow(map(_cell, row)))
    return text.getvalue(), first


def _chosen_sheet(
    calamine: Any, content: bytes, sheet: str | int | None, is_first_meant: bool
) -> Any:
    """By default the first that holds anything, of those that its user sees."""
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    if sheet is not None:
        names = book.sheet_names
        try:
            name = names[sheet if isinstance(sheet, int) else column_position(names, sheet)]
        except (ValueError, IndexError):
            known = shown_names(names)
            raise FileFault(f"it has no sheet {sheet!r}; its sheets are {known}") from None
        return _loaded(calamine, book, name)
    sheets = [x for x in book.sheets_metadata if x.typ == calamine.SheetTypeEnum.WorkSheet]
    seen = [x for x in sheets if x.visible == calamine.SheetVisibleEnum.Visible]
    for group in (seen, sheets):
        filled = (own for x in group if (own := _loaded(calamine, book, x.name)).height > 0)
        if (first := next(filled, None)) is not None:
            if not is_first_meant and (others := [own.name for own in filled]):
                warn_of_misreading(
                    f"the workbook has the sheets {shown_names([first.name, *others])}, and the "
                    f"first is read. For another, pass sheet={others[0]!r}"
                )
            return first
    return _loaded(calamine, book, sheets[0].name)


def _loaded(calamine: Any, book: Any, name: str) -> Any:
    """A sheet with its merged cells. From 0.12 on, calamine must be asked for them."""
    if not hasattr(calamine, "MergedCellsNotSupported"):
        return book.get_sheet_by_name(name)
    try:
        return book.get_sheet_by_name(name, load_merged_cells=True)
    except calamine.MergedCellsNotSupported:  # as in OpenDocument
        return book.get_sheet_by_name(name, load_merged_cells=False)


def _merged_ranges(calamine: Any, sheet: Any) -> list[Any]:
    """Those that calamine knows. It has none for OpenDocument, and from 0.12 on it raises."""
    try:
        return sheet.merged_cell_ranges or []
    except getattr(calamine, "MergedCellsNotSupported", ()):
        return []


def _mended(rows: list[list[Any]], flaws: Flaws) -> list[list[Any]]:
    """With marks in the broken cells, and a merged cell's value in each row that it spans.

    Text that spans columns is a title or a band. It stays one cell, as do the headings beside it.
    """
    height = max([len(rows), *(row + 1 for row, _ in flaws.broken)])
    width = max([*map(len, rows[:1]), 0, *(column + 1 for _, column in flaws.broken)])
    check_size(height * width)
    rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
    for (row, column), mark in flaws.broken.items():
        rows[row][column] = mark
    spans = [(*first, *last) for first, last in flaws.merged]
    spans = [x for x in spans if x[0] < height and x[1] < width and rows[x[0]][x[1]] != ""]
    bands = {top for top, left, _, right in spans if right > left and _is_words(rows[top][left])}
    for top, left, bottom, right in spans:
        value = rows[top][left]
        for row in range(top, min(bottom + 1, height)) if top not in bands else ():
            if row > top and rows[row][left] != "":  # pandas overstates a span in OpenDocument
                break
            rows[row][left : right + 1] = [value] * (min(right + 1, width) - left)
    return rows


def _is_words(value: Any) -> bool:
    return isinstance(value, str) and len(value) > 1  # one letter is a tick


def _cell(value: Any) -> Any:
    """A sheet has only floats, and a whole one is most likely an id."""
    if type(value) is float and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value.isoformat(" ") if isinstance(value, datetime.datetime) else value
