"""Finding a table's first row, and its delimiter, below any title."""

import csv
import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...frames import plain_name
from ...layout.advice import Doubt, Reading
from ..storage.source import FileFault
from .rows import DELIMITERS, TextOptions, are_headings, is_number, numbered_rows, reader_of
from .sketch import sketch_of

# How far down the header may be, below a title, comments and empty rows.
_HEADER_ROWS = 100
_GUESSING_ROWS, _PEEK = 100_000, 100_000
_COMMENT = re.compile(r"#(?:[ #]|\Z)")


class Head(NamedTuple):
    """The first row of a table."""

    delimiter: str
    row: int  # how many rows come before it
    cells: list[str]
    is_comment: bool = False


def _top_rows(text: str, delimiter: str | None) -> Iterator[Head]:
    """The rows that could be the first, under each delimiter; the earliest and widest first."""
    heads = []
    for each in delimiter or DELIMITERS + " ":
        try:
            for row, cells in enumerate(islice(reader_of(text, each, strict=False), _HEADER_ROWS)):
                cells = list(map(str.strip, cells))
                while cells and not cells[-1]:
                    cells.pop()
                heads.append(Head(each, row, cells))
        except csv.Error:  # a cell past the limit: this is not the delimiter
            continue
    heads.sort(key=lambda head: (head.row, head.delimiter == " ", -len(head.cells)))
    return (head for head in heads if head.cells)


def named_head(text: str, delimiter: str | None, names: Sequence[Hashable]) -> Head | None:
    """The first row that has all these names. A real row wins over a comment, as in ``# a,b``."""
    wanted, commented = set(map(plain_name, names)), None
    for head in _top_rows(text, delimiter):
        if head.cells[0].startswith("#") and plain_name(head.cells[0]) not in wanted:
            cells = [head.cells[0].lstrip("# "), *head.cells[1:]]
            head = head._replace(
                cells=cells[head.delimiter == " " and not cells[0] :], is_comment=True
            )
            commented = head if wanted <= set(map(plain_name, head.cells)) else commented
        elif wanted <= set(map(plain_name, head.cells)) and (
            delimiter or not _is_title(text, head)
        ):
            return head
    return commented


def _is_title(text: str, head: Head) -> bool:
    """Split at spaces, "Each author and paper" has the names too, but the rows do not match it."""
    if head.delimiter != " ":
        return False
    below = [other for other in _top_rows(text, None) if other.row > head.row]
    widths = [len(other.cells) for other in below if other.delimiter == " "]
    return 2 * widths.count(len(head.cells)) < len(widths)


def first_head(text: str, delimiter: str | None) -> Head | None:
    """The first row of two or more cells, other than a comment."""
    heads = [head for head in _top_rows(text, delimiter) if not _COMMENT.match(head.cells[0])]
    wide = [head for head in heads if len(head.cells) > 1]
    return next(iter([head for head in wide if head.delimiter != " "] or wide or heads), None)


def found_head(text: str, options: TextOptions, wanted: Sequence[Hashable]) -> tuple[Head, bool]:
    """The first row of a table with these columns, and whether it is a header."""
    names = [name for name in wanted if isinstance(name, str)]
    if names and options.header is False:
        raise ValueError(f"with header=False, give columns by position, and not as {names[0]!r}")
    head = named_head(text, options.delimiter, names) if names else None
    head = head or _even_head(text, options.delimiter)
    if head is None:
        raise FileFault("it is empty, but a table needs a header or some rows")
    if names or options.header is not None:
        has_header = bool(names or options.header)
        return _with_row_names(text, head) if has_header else head, has_header
    return head, _guess_header(text, head)


def _even_head(text: str, delimiter: str | None) -> Head | None:
    """A first row may split most at the separator of a list, but the rows then differ."""
    head = first_head(text, delimiter)
    if head is not None and delimiter is None:
        own, best = sketch_of(text, head.delimiter), sketch_of(text, None)
        if (
            best
            and best.evenness > 0.9
            and best.delimiter != " "
            and not (own and own.evenness > 0.9)
        ):
            return first_head(text, best.delimiter)
    return head


def _guess_header(text: str, head: Head) -> bool:
    """A header has no numbers, and none of its cells comes again."""
    rows = islice(numbered_rows(text, head.delimiter), head.row + 1, _GUESSING_ROWS)
    below = {cell.strip() for _, row in rows if row != head.cells for cell in row} - {""}
    if any(map(is_number, head.cells)) or not below.isdisjoint(head.cells):
        return False
    if are_headings(head.cells) or (below and all(map(is_number, below))):
        return True
    sign = f"its first row ({', '.join(head.cells):.60}) could be a header or data"
    readings = [
        Reading("it is a header", {"header": True}),
        Reading("it is data", {"header": False}),
    ]
    raise Doubt(sign, readings, is_local=True, otherwise="Say which, with header=")


def _with_row_names(text: str, head: Head) -> Head:
    """R's write.table begins each row with its number, in quotes, but gives that no heading."""
    rows = islice(reader_of(text, head.delimiter, strict=False), head.row + 1, head.row + 2)
    is_wider = len(next(rows, ())) == len(head.cells) + 1
    if is_wider and f'"{head.cells[-1]}"\n"1"{head.delimiter}' in text[:_PEEK]:
        return head._replace(cells=["", *head.cells])
    return head
