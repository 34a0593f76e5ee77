"""Splitting text into rows of cells, and telling a header from data."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..storage.source import FileFault
from .ids import MAX_ID_LENGTH

# Those that are least likely inside an id come first.
DELIMITERS = "\t;,|"
DOUBLE_COLON = "::"  # MovieLens' separator, the only one of two characters
_PIECE = 2**16
# Few enough to stay in the cache, and to be gone before Python's collector counts them.
ROWS_AT_ONCE = 256
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?")
# Words that head columns far more often than they are ids.
_HEADING = re.compile(
    "(?:(?:hyper)?edge|node|vertex|member|group|source|target|from|to|src|dst|weight|id|name|author"
    "|paper|user|item|person|event|basket|product)s?(?:[ _.]?(?:id|name))?[ _]?[0-9]?"
)


class TextOptions(NamedTuple):
    """How to read delimited text. None leaves a choice to the file."""

    delimiter: str | None = None
    header: bool | None = None
    comments: bool | None = None
    decimal: str | None = None
    first_column: int = 0  # of a sheet, whose empty columns before it are not in the text


def text_options(delimiter: Any, header: Any, comments: Any, decimal: Any) -> TextOptions:
    """Check the user's arguments."""
    if delimiter not in (None, DOUBLE_COLON) and (
        not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n'
    ):
        raise ValueError(f"delimiter= must be one character, such as ';', not {delimiter!r}")
    for name, value in (("header", header), ("comments", comments)):
        if value is not None and not isinstance(value, bool):
            raise TypeError(f"{name} must be True, False or None, not {value!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal= must be '.' or ',', not {decimal!r}")
    return TextOptions(delimiter, header, comments, decimal)


def with_declared_delimiter(text: str, options: TextOptions) -> tuple[str, TextOptions]:
    """Act on Excel's ``sep=;`` line, which is left blank so that lines keep their numbers."""
    if options.delimiter == DOUBLE_COLON:
        text = text.replace("\t", " ").replace(DOUBLE_COLON, "\t")
        return text, options._replace(delimiter="\t")
    if match := re.match(r'"?sep=([^"\n])"?(?=\n|\Z)', text, re.IGNORECASE):
        return text[match.end() :], options._replace(delimiter=options.delimiter or match[1])
    return text, options


def _pieces_of(text: str) -> Iterator[io.StringIO]:
    """Whole lines, a few at a time: one StringIO would take four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield io.StringIO(text[start:end], newline="\n")
        start = end


def reader_of(text: str, delimiter: str, strict: bool = True, has_quotes: bool = True) -> Any:
    """A `csv.reader`. Runs of spaces are one delimiter."""
    lines = chain.from_iterable(_pieces_of(text))
    quote = '"' if has_quotes else None
    return csv.reader(
        lines, delimiter=delimiter, quotechar=quote, skipinitialspace=True, strict=strict
    )


def numbered_rows(
    text: str, delimiter: str, has_quotes: bool = True
) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line on which it begins."""
    reader, line = reader_of(text, delimiter, has_quotes=has_quotes), 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        fault = "a quote that is not closed, or text after a closing quote"
        if "limit" in str(error):
            fault = f"a quote that is not closed, or a cell of over {MAX_ID_LENGTH:,} characters"
        raise FileFault(f"line {line} has {fault}") from None


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number of any kind."""
    return _NUMBER.fullmatch(cell) is not None


def are_headings(cells: Sequence[str]) -> bool:
    """Whether these are common names of columns, or one name numbered, as in V1, V2, V3."""
    stem, first = re.sub(r"[01]\Z", "", cells[0]), int(cells[0].endswith("1"))
    is_numbered = list(cells) == [f"{stem}{first + i}" for i in range(len(cells))]
    if is_numbered and stem and len(cells) > 2 and not is_number(cells[0]):
        return True
    return all(_HEADING.fullmatch(cell.casefold()) for cell in cells)


def without_comment_rows(text: str, comments: bool | None, delimiters: str) -> str:
    """Blank the comments. A hashtag may be an id, so by default ``#word`` is one only by itself.

    A line with an odd number of quotes is left: it may end a cell of several lines.
    """
    if comments is False or "\n#" not in text:
        return text
    start = "" if comments else f"(?=[ #]|[^{re.escape(delimiters)}\n]*$)"
    return re.sub(f'\n#{start}[^"\n]*(?:"[^"\n]*"[^"\n]*)*$', "\n", text, flags=re.MULTILINE)
