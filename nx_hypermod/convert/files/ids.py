"""Between labels and the cells of a text file.

Ids are integers only if all of them read back as written. An apostrophe keeps a label text, as in
a spreadsheet: one that would be taken for a formula, or each of a column that would be integers.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import count
from numbers import Integral

import numpy as np

from ...engine.jit import Ids
from .text import CONTROL

# Longer runs of digits are codes, and not numbers that `int` will convert.
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,3999}")
_MARKED_INTEGER = re.compile(f"'+(?:{INTEGER.pattern})")
_FORMULA = re.compile(r"'*(?![-+][0-9.]+\Z)[-+=@].", re.DOTALL)
MAX_ID_LENGTH = 131_072  # that of the csv module


class Coder:
    """Numbers the cells of a column as they first appear, keeping only the distinct ones."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._codes = [np.empty(0, np.uint32)]

    def add(self, cells: Iterable[str]) -> None:
        """Append some cells."""
        self._codes.append(np.fromiter(map(self._numbers.__getitem__, cells), np.uint32))

    def finish(self) -> tuple[list[str], Ids]:
        """The distinct cells without the spaces around them, and the position of each row's."""
        codes, cells = np.concatenate(self._codes), list(self._numbers)
        if (stripped := list(map(str.strip, cells))) == cells:
            return cells, codes
        merged = Coder()
        merged.add(stripped)
        cells, renumbered = merged.finish()
        return cells, renumbered[codes]


def are_integers(cells: Iterable[str]) -> bool:
    """Whether each would be written the same way as an integer."""
    return all(map(INTEGER.fullmatch, cells))


def labels_of_cells(cells: Sequence[str]) -> tuple[Hashable, ...]:
    """The labels that some distinct cells stand for."""
    if are_integers(cells):
        return tuple(map(int, cells))
    if all(map(_MARKED_INTEGER.fullmatch, cells)):
        return tuple(cell[1:] for cell in cells)
    labels = tuple(c[1:] if c[0] == "'" and _FORMULA.match(c) else c for c in cells)
    return labels if len(set(labels)) == len(labels) else tuple(cells)


def as_text(label: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    return "'" + label if _FORMULA.match(label) else label


def cells_of_labels(labels: Sequence[Hashable], what: str) -> list[str]:
    """Cells that read back as these labels, quoted where they must be."""
    if all(map(is_integer, labels)):
        return list(map(str, labels))
    texts = [_checked_text(label, what) for label in labels]
    if all(_MARKED_INTEGER.fullmatch("'" + text) for text in texts):
        return ["'" + text for text in texts]
    return [_quoted(as_text(text)) for text in texts]


def is_integer(label: object) -> bool:
    """Whether this is a whole number, and not True or False."""
    return type(label) is int or (isinstance(label, Integral) and not isinstance(label, bool))


def _checked_text(label: Hashable, what: str) -> str:
    advice = "write HIF, or relabel it"
    if is_integer(label):
        fault = "an integer among text would come back as text"
    elif not isinstance(label, str):
        fault, advice = "it is neither text nor an integer", "relabel it"
    elif not label or label != label.strip():
        fault = "a cell cannot be empty, and loses the spaces around it"
    elif CONTROL.search(label) or re.search("[\r\n\ufeff\ud800-\udfff]", label):
        fault = "it holds a line break or a control character"
    elif len(label) >= MAX_ID_LENGTH:
        fault = f"it has {MAX_ID_LENGTH:,} characters or more"
    else:
        return label
    raise ValueError(f"this format cannot hold the {what} {label!r:.80}: {fault}; {advice}")


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if re.search('[",;\t#|]|^[{[]', cell) else cell
