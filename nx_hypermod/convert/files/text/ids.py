"""Between labels and the cells of a text file.

Ids are integers only if all of them read back as written. An apostrophe keeps a label text, as in
a spreadsheet: one that would be taken for a formula, or each of a column that would be integers.
"""

import json
import re
from collections.abc import Callable, Hashable, Sequence
from numbers import Integral

from ..storage.decoding import CONTROL
from ..storage.sheet_flaws import refuse_marks

# Longer runs of digits are codes, and not numbers that `int` will convert.
_INTEGER = "(?:0|-?[1-9][0-9]{0,3999})"
_INTEGERS = re.compile(f"(?:\0{_INTEGER})*+")
_MARKED_INTEGER = re.compile(f"'+{_INTEGER}")
_FORMULA = re.compile(r"'*(?![-+][0-9.]+\Z)[-+=@].", re.DOTALL)
MAX_ID_LENGTH = 131_072  # that of the csv module


def integers_or_text(ids: Sequence[str]) -> tuple[Hashable, ...]:
    """Integers, if all of these read back as written."""
    joined = "\0".join(["", *ids])
    are_integers = _INTEGERS.fullmatch(joined) and joined.count("\0") == len(ids)
    return tuple(map(int, ids) if are_integers else ids)


def labels_of_cells(cells: Sequence[str]) -> tuple[Hashable, ...]:
    """The labels that some distinct cells stand for."""
    refuse_marks(joined := "\0".join(["", *cells]))
    if "\0'" not in joined:
        return integers_or_text(cells)
    if all(map(_MARKED_INTEGER.fullmatch, cells)):
        return tuple(cell[1:] for cell in cells)
    labels = tuple(c[1:] if c[0] == "'" and _FORMULA.match(c) else c for c in cells)
    return labels if len(set(labels)) == len(labels) else tuple(cells)


def as_text(label: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    return "'" + label if _FORMULA.match(label) else label


def cells_of_labels(
    labels: Sequence[Hashable], what: str, quote: Callable[[str], str] | None = None
) -> list[str]:
    """Cells that read back as these labels. ``quote`` stands in for CSV's quoting."""
    if all(map(is_integer, labels)):
        return list(map(str, labels))
    texts = [_checked_text(label, what) for label in labels]
    if all(_MARKED_INTEGER.fullmatch("'" + text) for text in texts):
        return ["'" + text for text in texts]
    return [(quote or quoted)(as_text(text)) for text in texts]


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


def quoted(cell: str) -> str:
    """In quotes, if it could otherwise be split, or be taken for a comment or for JSON."""
    return '"' + cell.replace('"', '""') + '"' if re.search('[",;\t\r\n#|]|^[{[%]', cell) else cell


def json_id(label: Hashable, what: str, format: str = "HIF") -> str:
    """A label as JSON."""
    if isinstance(label, str):
        return json.dumps(label)
    if is_integer(label):
        return str(label)
    raise ValueError(
        f"{format} cannot hold the {what} {label!r:.80}: an id must be text or an integer; relabel "
        "it"
    )
