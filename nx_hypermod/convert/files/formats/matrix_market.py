"""The "mtx" format, Matrix Market: rows are nodes and columns hyperedges, both counted from 1."""

import inspect
import io
import re

import numpy as np

from ....core.incidence import Incidence
from ..request import File, Request
from ..storage.source import FileFault, check_claim, line_at
from .entries import Entries, numbered, two_mode

# Some collections write the banner with one percent sign.
_BANNER = re.compile(
    r"((?:[^%\d\n].*\n|\n){0,20}?)[ \t]*%+ ?MatrixMarket[ \t]+(.*)\n", re.IGNORECASE
)
_KINDS = re.compile(
    r"matrix (coordinate pattern|(?:coordinate|array) (?:real|double|(?:unsigned-)?integer))"
    r" (general|(?:skew-)?symmetric)"
)
_SIZES = re.compile(
    r"(?:[ \t]*(?:%.*)?\n)*+[ \t]*([0-9]{1,18}(?:[ \t]+[0-9]{1,18}){1,2})[ \t]*(?:\n|\Z)"
)
# SciPy reads "1.5.2" as 1.5, and passes over whatever follows an entry on its line.
_NUMBER = r"[-+]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+]?+[0-9]++)?+"
_ENTRY = {"pattern": r"[0-9]++[ \t]++[0-9]++", "array": _NUMBER}
_ENTRY["coordinate"] = rf"{_ENTRY['pattern']}[ \t]++{_NUMBER}"


def is_signed(file: File) -> bool:
    """Whether it has the banner."""
    return _BANNER.match(file.top + "\n") is not None


def read(file: File, request: Request) -> Incidence:
    """The hypergraph of the matrix, as `from_incidence` reads one."""
    from scipy.io import mmread
    from scipy.sparse import coo_array

    # SciPy is changing the type that it returns, and warns unless it is asked for one.
    options = {"spmatrix": False} if "spmatrix" in inspect.signature(mmread).parameters else {}
    content = io.BytesIO(_checked(file.text).encode())
    try:
        matrix = coo_array(mmread(content, **options))
    except (ValueError, OverflowError) as error:
        raise FileFault(f"it is not valid Matrix Market: {error}") from None
    entries = Entries(matrix.row, matrix.col, matrix.data.astype(np.float64))
    return two_mode(numbered(matrix.shape[0]), numbered(matrix.shape[1]), entries, request)


def _checked(text: str) -> str:
    """The text in its plainest form, with its lines where they were, if its header is sound."""
    banner = _BANNER.match(text)
    kinds = banner and _KINDS.fullmatch(" ".join(banner[2].lower().split()))
    if not banner or not kinds:
        raise FileFault(
            "its first line must be like '%%MatrixMarket matrix coordinate real general', with "
            "entries that are real, integer or a pattern, and general or symmetric"
        )
    sizes, (layout, field) = _SIZES.match(text, banner.end()), kinds[1].split()
    if sizes is None or len(counts := list(map(int, sizes[1].split()))) != 2 + (layout != "array"):
        raise FileFault("below its comments it must count its rows, its columns and any entries")
    check_claim(counts[0], "rows", text)
    check_claim(counts[1], "columns", text)
    claimed = counts[2] if layout != "array" else counts[0] * counts[1]
    if (
        claimed > len(text)
        or (kinds[2] != "general" and counts[0] != counts[1])
        or (layout == "array" and not claimed)
    ):
        raise FileFault(
            f"its header ({sizes[1]}) does not match its entries; if it is not cut short, correct "
            "it"
        )
    body = text[sizes.end() :] + "\n"
    entry = _ENTRY[field if field == "pattern" else layout]
    sound = re.match(rf"(?:[ \t]*+(?:{entry}[ \t]*+)?+\n)*+", body).end()  # type: ignore[union-attr]
    if sound < len(body):
        line = line_at(text, sizes.end() + sound)
        raise FileFault(f"line {line} is not one entry of a {kinds[1]} matrix")
    comments = "%\n" * (line_at(text, sizes.start(1)) - 2)
    field = field if field == "pattern" else "real"
    return f"%%MatrixMarket matrix {layout} {field} {kinds[2]}\n{comments}{sizes[1]}\n{body}"
