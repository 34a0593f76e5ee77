"""What calamine does not tell of a sheet: it gives an error, or an uncomputed formula, as blank.

Such a cell is given a mark as its text. A mark in a column that nobody reads does no harm, and one
that would become an id or a number is refused.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from .markup import parse_xml
from .source import FileFault

Place: TypeAlias = tuple[int, int]  # a row and a column, from 0

MARK = "\ufdd0"  # Unicode keeps this one for a program's own use
_MARKED = re.compile(f"{MARK}([A-Z]+[0-9]+):([^\0]*)")
_UNCOMPUTED = "formula"
_SIGNS = re.compile(rb"<(?:x:)?f[ >]")
# A cell that is an error or has a formula: its attributes, and its value.
_CELL = re.compile(
    rb'<(?:x:)?c ((?=[^>]*+><(?:x:)?f[ >])[^>]*+|[^>]*?t="e"[^>]*+)>'
    rb"(?:<(?:x:)?f\b[^>]*+(?:(?<=/)>|>[^<]*+</(?:x:)?f>))?(?:<(?:x:)?v\b[^>]*>([^<]*))?"
)
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})([0-9]{1,7})"')
_OPEN_DOCUMENT_SIGNS = re.compile(rb'value-type="error"|-spanned="(?!1")')


class Flaws(NamedTuple):
    """The mark of each broken cell, and the corners of each merged range."""

    broken: dict[Place, str]
    merged: list[tuple[Place, Place]]


def refuse_marks(text: str) -> None:
    """Name the first broken cell in some cells, which are joined by NULs."""
    if MARK in text and (mark := _MARKED.search(text)):
        if mark[2] == _UNCOMPUTED:
            raise FileFault(
                f"cell {mark[1]} holds a formula that was never computed; open the workbook in a "
                "spreadsheet program, and save it"
            )
        raise FileFault(f"cell {mark[1]} holds the error {mark[2]:.20}; correct it")


def flaws_of(content: bytes, sheet: str) -> Flaws:
    """Of a sheet in .xlsx or .ods. The binary formats show none."""
    if not content.startswith(b"PK"):
        return Flaws({}, [])
    archive = zipfile.ZipFile(io.BytesIO(content))
    if "xl/workbook.xml" in archive.namelist():
        return Flaws(dict(_broken_cells(archive, sheet)), [])
    document = _OpenDocument(sheet)
    text = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if _OPEN_DOCUMENT_SIGNS.search(text):
        parse_xml(text, document, "OpenDocument")
    return document.flaws


def column_letters(column: int) -> str:
    """What a spreadsheet calls a column."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _marked(row: int, column: int, fault: str) -> tuple[Place, str]:
    return (row, column), f"{MARK}{column_letters(column)}{row + 1}:{fault}"


def _broken_cells(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[Place, str]]:
    book = archive.read("xl/workbook.xml")
    own = next(x for x in _elements(book, "sheet") if x.get("name") == sheet)
    key = next(value for name, value in own.items() if name.endswith(":id"))
    links = _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    target = next(link["Target"] for link in links if link["Id"] == key)
    text = archive.read(posixpath.join("xl", target).lstrip("/"))
    cells = _CELL.findall(text) if b't="e"' in text or _SIGNS.search(text) else []
    # XlsxWriter gives every formula the value 0, and asks whoever opens it to compute them.
    are_dummies = b'fullCalcOnLoad="1"' in book and all(value == b"0" for _, value in cells)
    for fields, value in cells:
        is_error = b't="e"' in fields
        is_uncomputed = are_dummies or not (value or b't="str"' in fields or b"inlineStr" in fields)
        if (is_error or is_uncomputed) and (address := _ADDRESS.search(fields)):
            column = sum((x - 64) * 26**i for i, x in enumerate(address[1][::-1])) - 1
            fault = value.decode(errors="replace") if is_error else _UNCOMPUTED
            yield _marked(int(address[2]) - 1, column, fault)


def _elements(text: bytes, tag: str) -> list[dict[str, str]]:
    parse_xml(text, listener := _Collector(tag), "a workbook")
    return listener.found


class _Collector:
    def __init__(self, tag: str) -> None:
        self._tag, self.found, self.text = tag, list[dict[str, str]](), list[str]()

    def start(self, tag: str, fields: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == self._tag:
            self.found.append(fields)

    def end(self, tag: str) -> None:
        pass


class _OpenDocument:
    """Follows the rows and cells of one sheet, of which each element may stand for several."""

    def __init__(self, sheet: str) -> None:
        self._sheet, self._is_inside = sheet, False
        self._row = self._next_row = self._column = 0
        self._error: Place | None = None
        self.flaws, self.text = Flaws({}, []), list[str]()

    def start(self, tag: str, fields: dict[str, str]) -> None:
        self.text.clear()
        if tag == "table:table":
            self._is_inside = fields.get("table:name") == self._sheet
        elif self._is_inside and tag == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += int(fields.get("table:number-rows-repeated", 1))
        elif self._is_inside and tag.endswith("table-cell"):
            row, column = place = self._row, self._column
            self._column += int(fields.get("table:number-columns-repeated", 1))
            self._error = place if fields.get("calcext:value-type") == "error" else None
            down, across = (
                max(int(fields.get(f"table:number-{way}-spanned", 1)), 1)
                for way in ("rows", "columns")
            )
            if down * across > 1:
                self.flaws.merged.append((place, (row + down - 1, column + across - 1)))

    def end(self, tag: str) -> None:
        if tag == "text:p" and self._error is not None:
            self.flaws.broken.update([_marked(*self._error, "".join(self.text))])
            self._error = None
