"""Signs that what is being read as a list of hyperedges is a table or a matrix."""

from itertools import chain

import numpy as np

from ...core.warnings import warn_of_misreading
from ...engine.arrays import Flags
from ...parsing.cells import list_separator
from ..frames import shown_names
from ..table_advice import table_advice
from . import matrix_signs
from .formats import hmetis
from .request import File, Request
from .storage.source import FileFault
from .text.lines import Lines
from .text.rows import are_headings, is_number
from .text.sketch import Sketch
from .text.titles import question_the_ends

_AS_A_MATRIX = (
    "If it is a matrix with a row for each node, pass format='matrix'. If it has a row for each "
    "hyperedge, pass format='matrix', transpose=True"
)
_AS_A_LIST = "If every line is a hyperedge, pass format='edges'"
# How many rows, or distinct ids, it takes to tell one kind of column from another.
_FEW, _MANY = 5, 50
_MOST_COLUMNS = 32


def check_list(file: File, sketch: Sketch | None, lines: Lines, request: Request) -> None:
    """Raise on a clear sign of another layout, and warn on a faint one."""
    is_numeric = np.fromiter(map(is_number, lines.cells), np.bool_, len(lines.cells))
    if file.options.header is None:
        if sketch is not None and _has_header(sketch):
            is_text = not is_numeric.any() or not request.is_guess
            as_data = ". If the first line is a hyperedge too, pass header=False"
            raise FileFault(described(sketch) + as_data * is_text)
        question_the_ends(lines, is_numeric)
    if sketch is None or not request.is_guess:
        return
    if _has_list_column(sketch) and (doubt := table_doubt(file)):
        raise FileFault(f"{doubt}. {_AS_A_LIST}")
    if (lines.sizes != lines.sizes[0]).any():
        if not _doubt_hmetis(file, lines, request):
            _doubt_first_column(lines, bool(file.options.header))
    elif is_numeric.all() and matrix_signs.is_bare(sketch):
        doubt = f"its lines look like amounts, not ids. {_AS_A_MATRIX}. {_AS_A_LIST}"
        # Codes can have a decimal point too, and a few short hyperedges can repeat a node.
        is_clear = matrix_signs.are_amounts(sketch.whole_columns()) and lines.sizes.sum() >= 12
        if is_clear and not file.is_as_we_write_lists:
            raise FileFault(doubt)
        warn_of_misreading(doubt)
    elif not _doubt_hmetis(file, lines, request):
        _doubt_columns(lines, is_numeric, bool(file.options.header))


def table_doubt(file: File, fault: str = "") -> str | None:
    """What a file looks like, if not a list; then its ``fault`` as one may not matter."""
    options, sketch = file.options, matrix_signs.bare_text_and_sketch(file)[1]
    if sketch is not None and (options.header or (options.header is None and _has_header(sketch))):
        return described(sketch)
    if sketch is None or not sketch.is_even or len(sketch.columns[0]) < 2:
        return None
    is_plain = not fault or _has_list_column(sketch)
    columns, opening = (
        sketch.whole_columns(),
        "it looks like a table. " if is_plain else f"{fault}. ",
    )
    if matrix_signs.are_amounts(columns[1:]):
        return opening + _AS_A_MATRIX
    if options.header is None and _may_be_header(sketch):
        return described(sketch) if is_plain else f"{opening}But {described(sketch)}"
    return opening + table_advice(None, columns, is_file=True)


def described(sketch: Sketch) -> str:
    """What a file with a header looks like, and the arguments that would read it."""
    header, columns = sketch.first, sketch.columns
    opening = f"line {sketch.row + 1} looks like the header of a {{}}, with the columns"
    if matrix_signs.are_amounts(columns[1:]) and not are_headings(header[1:]):
        return f"{opening.format('matrix')} {shown_names(header)}. {_AS_A_MATRIX}"
    advice = table_advice(header, columns, is_file=True)
    if len(columns) > 2 and matrix_signs.has_named_rows(columns) and "'matrix'" not in advice:
        advice += ". If it is a matrix with a row for each node, pass format='matrix'"
    return f"{opening.format('table')} {shown_names(header)}. {advice}"


def _has_list_column(sketch: Sketch) -> bool:
    are_lists = [list_separator(column) in (";", "|") for column in sketch.columns[:_MOST_COLUMNS]]
    return sketch.is_even and any(are_lists) and not all(are_lists)


def _may_be_header(sketch: Sketch) -> bool:
    """Whether the first row is words that never come again."""
    names = set(filter(None, sketch.first))
    is_lone = len(names) > bool(sketch.first[0]) and names.isdisjoint(
        chain.from_iterable(sketch.columns)
    )
    return is_lone and not any(map(is_number, names))


def _has_header(sketch: Sketch) -> bool:
    """Whether the first row is known headings, or heads columns that are of different kinds."""
    columns = [[cell for cell in column if cell] for column in sketch.columns]
    start = int(sketch.first[0] == "")  # pandas' index has no name, and its columns have numbers
    if sketch.first[start:] == list(map(str, range(len(columns) - start))):
        named = columns[start:]
        return any(named) and not any(map(is_number, chain.from_iterable(named)))
    if not _may_be_header(sketch):
        return False
    if are_headings(list(filter(None, sketch.first))):
        return True
    if not sketch.is_even or not all(sketch.first[1:]):
        return False
    if matrix_signs.are_amounts(sketch.columns) or any(
        len(cells) > 1 and (all(map(is_number, cells)) or list_separator(cells))
        for cells in columns
    ):
        return True
    distinct, rows = list(map(set, columns)), max(map(len, columns))
    is_apart = len(set().union(*distinct)) == sum(map(len, distinct))
    return (
        rows >= 3
        and is_apart
        and any(len(a) < len(b) for a, b in zip(distinct, columns, strict=True))
    )


def _doubt_hmetis(file: File, lines: Lines, request: Request) -> bool:
    """Warn if the first line happens to count the others, and their ids."""
    first, count = lines.words(0), len(lines.sizes) - 1
    are_counts = len(first) <= 3 and all(word.isdecimal() and len(word) < 12 for word in first)
    if count < _FEW or not are_counts or count not in (int(first[0]), sum(map(int, first[:2]))):
        return False
    try:
        hmetis.read(file, request)
    except FileFault:
        return False
    warn_of_misreading(
        f"{lines.shown(0)} counts the other lines and their ids. If it is hMETIS' header, pass "
        f"format='hmetis'. {_AS_A_LIST}"
    )
    return True


def _doubt_first_column(lines: Lines, has_header: bool) -> None:
    """Warn if what begins a line never stands later in one, as with a basket's number or date."""
    sizes = lines.sizes[lines.sizes > 0]
    firsts = np.bincount(lines.codes[sizes.cumsum() - sizes], minlength=len(lines.cells))
    totals = np.bincount(lines.codes, minlength=len(lines.cells))
    is_apart = (firsts == totals)[firsts > 0].all() and totals[
        firsts == 0
    ].sum() > 2 * np.count_nonzero(firsts == 0)
    if len(sizes) >= _MANY and np.count_nonzero(firsts) >= _FEW and is_apart:
        warn_of_misreading(
            "every line is read as a hyperedge, but what begins one stands nowhere else. If that "
            f"is an id or a date, pass members=range(1, {sizes.max()}), header={has_header}"
        )


def _doubt_columns(lines: Lines, is_numeric: Flags, has_header: bool) -> None:
    """Warn if some columns hold ids of a kind that the others do not, as times or roles are."""
    rows, width = len(lines.sizes), int(lines.sizes[0])
    if rows < _FEW or width > _MOST_COLUMNS:
        return
    columns = lines.codes.reshape(rows, width).T
    has = np.zeros((width, len(lines.cells)), np.bool_)
    np.put_along_axis(has, columns, True, axis=1)
    sample = columns[:, :: rows // 10_000 + 1]
    shares = np.array([own[sample].mean(axis=1) for own in has])  # of b's cells, those that a has
    shared = np.minimum(shares, shares.T)
    alike = max(shared > 0.3, key=lambda group: (group.sum() > 1, has[group].any(axis=0).sum()))
    apart = shared[alike].max(axis=0) < 0.05
    are_varied = has[apart].any(axis=0).sum() >= _FEW
    is_telling = (rows >= _MANY or are_varied) if width > 2 else (rows >= _MANY and are_varied)
    kinds = is_numeric[sample].mean(axis=1)
    is_mixed = kinds.min() == 0 and kinds.max() == 1
    if not apart.any() or not (is_mixed or (is_telling and (width == 2 or alike.sum() > 1))):
        return
    places = np.flatnonzero(alike).tolist()
    node, edge = places[:2] if len(places) > 1 else (0, 1)
    members = f"If only some hold members, pass members={places}, header={has_header}. "
    warn_of_misreading(
        "every line is read as a hyperedge, but its columns hold ids of different kinds. "
        f"{members * (len(places) > 1)}If each row joins two kinds of thing, pass node={node}, "
        f"edge={edge}, header={has_header}"
    )
