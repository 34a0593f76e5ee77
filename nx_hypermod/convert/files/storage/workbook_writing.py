"""Tables as the sheets of an Excel workbook."""

import io
import math
from collections.abc import Mapping, Sequence
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any

from ....core.extras import optional_module
from .markup import xml_text

Columns = Mapping[str, Sequence[Any]]

MAX_ROWS = 2**20 - 1  # below a header
_MAX_CHARACTERS, _MAX_DIGITS, _WIDEST = 32_767, 15, 60


def workbook_writer() -> Any:
    """The XlsxWriter module."""
    return optional_module("xlsxwriter", "writing a workbook")


def workbook_of(sheets: Mapping[str, Columns]) -> bytes:
    """Text stays text, and is never a formula. A long table goes on in "nodes 2", and so on."""
    book = workbook_writer().Workbook(content := io.BytesIO(), {"in_memory": True})
    bold = book.add_format({"bold": True})
    for name, columns in sheets.items():
        count = max(map(len, columns.values()))
        for number, start in enumerate(range(0, max(count, 1), MAX_ROWS), 1):
            sheet = book.add_worksheet(name if number == 1 else f"{name} {number}")
            for place, (heading, values) in enumerate(columns.items()):
                shown = chain([heading], islice(values, start, start + 1000))
                sheet.set_column(place, place, min(max(len(str(x)) for x in shown) + 4, _WIDEST))
                sheet.write_string(0, place, _text(heading), bold)
                for row, value in enumerate(islice(values, start, start + MAX_ROWS), 1):
                    _write(sheet, row, place, value)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, min(count - start, MAX_ROWS), len(columns) - 1)
    book.close()
    return content.getvalue()


def _write(sheet: Any, row: int, column: int, value: Any) -> None:
    """A spreadsheet would round a long integer, which is most likely an id."""
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, Integral) and abs(int(value)) >= 10**_MAX_DIGITS:
        sheet.write_string(row, column, str(value))
    elif isinstance(value, Real) and math.isfinite(value):
        sheet.write_number(row, column, float(value))
    elif value is not None:
        text = _text(value)
        if text.startswith("<r>"):  # some versions of XlsxWriter would take it for their own markup
            sheet.write_rich_string(row, column, text[0], text[1], text[2:])
        else:
            sheet.write_string(row, column, text)


def _text(value: Any) -> str:
    text = xml_text(", ".join(map(str, value)) if isinstance(value, list) else str(value))
    if len(text) > _MAX_CHARACTERS:
        raise ValueError(
            f"a workbook cannot hold {text!r:.60}..., which has over {_MAX_CHARACTERS:,} "
            "characters; write CSV instead"
        )
    return text
