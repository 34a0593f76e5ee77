"""Weights, as the cells of a table spell them."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ....engine.arrays import Floats
from ..storage.sheet_flaws import MARK, refuse_marks
from ..storage.source import FileFault

_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[, '\xa0\u202f][0-9]{3})+(?:\.[0-9]*)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_WHOLE, _CODE = re.compile("[-+]?[0-9]{1,18}"), re.compile("0[0-9]|[0-9]{19,}$")
_INFINITE = re.compile("[-+]?inf(?:inity)?", re.IGNORECASE)
_GAP = re.compile(r"n/?a|nan|null|none|[-?]|#(?:n/a|[a-z/0]+[!?])", re.IGNORECASE)
_SWAPPED = str.maketrans(".,", ",.")


def parsed_weights(
    cells: Sequence[str],
    decimal: str | None,
    delimiter: str,
    line_of: Callable[[int], str],
    way_out: str,
    may_be_signed: bool = False,
) -> Floats:
    """The value of each distinct cell; NaN for an empty one. ``line_of`` names a cell's line."""
    decimal = decimal or _decimal_mark(cells, delimiter, line_of)
    values = np.full(len(cells), np.nan)
    for i, cell in enumerate(cells):
        text = cell if decimal == "." else cell.translate(_SWAPPED)
        if _GROUPED.fullmatch(text):
            text = re.sub("[^-+0-9.]", "", text)
        if cell and not _PLAIN.fullmatch(text):
            refuse_marks(cell)
            raise FileFault(
                f"{line_of(i)} has the weight {cell!r:.60}, which is not a number"
                f"{f' with the decimal mark {decimal!r}' * bool(re.search('[.,]', cell))}; correct "
                f"it, or {way_out}"
            )
        values[i] = float(text or "nan")
        if cell and not 0 <= (abs(values[i]) if may_be_signed else values[i]) < np.inf:
            raise FileFault(
                f"{line_of(i)} has the weight {cell:.60}; weights must be finite and not negative"
            )
    return values


def is_plain_number(cell: str) -> bool:
    """Whether it is a number as Python would write one."""
    return _PLAIN.fullmatch(cell.strip()) is not None


def is_gap_word(cell: str) -> bool:
    """Whether it is what a program or a person writes where a number is missing."""
    return _GAP.fullmatch(cell.strip()) is not None


def typed_cells(cells: Sequence[str], decimal: str | None = ".", delimiter: str = ",") -> list[Any]:
    """Numbers and None for gaps, if that is what they all are; and else the text.

    A leading zero marks a code. What pandas, R or a spreadsheet writes for a gap is one only among
    numbers.
    """
    cells = ["" if cell.startswith(MARK) else cell for cell in cells]
    texts = ["" if is_gap_word(cell) else cell.strip() for cell in cells]
    if not any(texts) or any(map(_CODE.match, texts)):
        return list(cells)
    if all(map(_WHOLE.fullmatch, filter(None, texts))):
        return [int(text) if text else None for text in texts]
    finite = ["" if _INFINITE.fullmatch(text) else text for text in texts]
    try:
        values = parsed_weights(finite, decimal, delimiter, str, "", may_be_signed=True).tolist()
    except FileFault:
        return list(cells)
    pairs = zip(texts, values, strict=True)
    return [value if value == value else float(text) if text else None for text, value in pairs]


def _decimal_mark(cells: Sequence[str], delimiter: str, line_of: Callable[[int], str]) -> str:
    """The mark that some cell can only mean; else the one usual with the delimiter, if safe."""
    marked = [i for i, cell in enumerate(cells) if "," in cell or "." in cell]
    for cell in map(cells.__getitem__, marked):
        if not _EITHER_WAY.fullmatch(cell):
            last = max(".,", key=cell.rfind)
            return last if cell.count(last) == 1 else last.translate(_SWAPPED)
    usual = "," if delimiter == ";" else "."
    for i in marked:
        if usual not in cells[i]:
            raise FileFault(
                f"{line_of(i)} has the weight {cells[i]}, whose mark could be a decimal point or "
                "separate thousands; pass decimal='.' or decimal=','"
            )
    return usual


def number_cell(number: float) -> str:
    """A cell that reads back as this number."""
    return repr(number).removesuffix(".0")
