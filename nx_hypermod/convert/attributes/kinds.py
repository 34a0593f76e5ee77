"""What kind of attribute a column is, by the rule in the notes of `find_communities`."""

import datetime
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence, Set
from itertools import pairwise
from statistics import median
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ...core.labels import is_missing, listed
from ...core.weights import NUMBER_TYPES
from ...engine.arrays import Floats
from ...models.attributes.attribute import Attribute
from ...parsing.cells import list_separator, parts_of
from ..files.text.numbers import is_plain_number
from .encoding import (
    embedding_attribute,
    matrix_attribute,
    number_attribute,
    token_attribute,
)
from .spellings import question_text, values_of
from .words import has_several_words, words_of

Kind: TypeAlias = Literal["category", "number", "text", "tags", "embedding", "id"]
KINDS: tuple[Kind, ...] = get_args(Kind)

# With so few distinct values, numbers may be codes, and little is lost if they are not.
_FEW_VALUES = 20
# Whole numbers that measure something would have about ``count / gap / 2`` ties. With so many
# due, it is no chance if there are none.
_TIES_DUE = 10
# A matrix is of tags if no more than this share of it is filled.
_SPARSE = 0.25
# A tag or a category has no more words than this on average, and a clause has.
_WORDS_IN_A_TAG = 3

_DAYS_SHOWN_FROM = 10 * 86_400e6  # microseconds
_DATES, _SPANS = (datetime.date, np.datetime64), (datetime.timedelta, np.timedelta64)


def column_attribute(
    name: Hashable, cells: Sequence[Any], kind: Kind | None, nodes: Sequence[Hashable]
) -> Attribute:
    """From a cell for each node."""
    cells = [None if is_gap(cell) else cell for cell in cells]
    if any(hasattr(own, "start_time") for own in set(map(type, cells))):  # pandas' periods
        cells = [getattr(cell, "start_time", cell) for cell in cells]
    if kind in (None, "number", "embedding") and all(
        isinstance(cell, str | None) for cell in cells
    ):
        distinct = list(dict.fromkeys(filter(None, cells)))
        cells = list(map(dict(zip(distinct, values_of(distinct), strict=True)).get, cells))
    known = [cell for cell in cells if cell is not None]

    def fault(position: int, what: str) -> str:
        return f"node {nodes[position]!r} has {cells[position]!r:.60} as {name!r}, {what}"

    kind = kind or _kind_of(name, known)
    if kind == "embedding":
        return matrix_of_kind(name, _vectors(cells, fault), kind, nodes)
    if any(map(_is_infinite, known)):
        position = list(map(_is_infinite, cells)).index(True)
        raise ValueError(fault(position, "which is infinite; replace it, or leave it missing"))
    if kind == "number":
        return _number_attribute(name, cells, fault)
    if kind == "text":
        texts = ["" if cell is None else " ".join(map(str, _items(cell))) for cell in cells]
        return token_attribute(name, kind, map(words_of, texts))._replace(texts=texts)
    tokens_of = _tokeniser(kind, known)
    return token_attribute(name, kind, ([] if cell is None else tokens_of(cell) for cell in cells))


def matrix_of_kind(
    name: Hashable,
    matrix: Any,
    kind: Kind | None,
    nodes: Sequence[Hashable],
    header: Sequence[Hashable] | None = None,
) -> Attribute:
    """From a dense or sparse row of floats for each node. A sparse one is changed."""
    from scipy.sparse import csr_array, issparse

    values = matrix.data if issparse(matrix) else matrix
    if np.isinf(values).any():
        row, column = (int(places[0]) for places in (abs(matrix) == np.inf).nonzero())
        raise ValueError(
            f"node {nodes[row]!r} has an infinite value in column "
            f"{column if header is None else header[column]!r} of {name!r}; replace it, or make it "
            "a gap with NaN"
        )
    if kind is None:
        filled = values[abs(values) > 0]
        is_sparse = len(filled) <= _SPARSE * np.count_nonzero(_has_value(matrix)) * matrix.shape[1]
        kind = "tags" if is_sparse or (filled == filled[:1]).all() else "embedding"
    if kind == "embedding":
        return embedding_attribute(name, matrix.toarray() if issparse(matrix) else matrix)
    rows = csr_array(matrix)
    rows.data[np.isnan(rows.data)] = 0
    return matrix_attribute(name, kind, rows, range(rows.shape[1]) if header is None else header)


def is_gap(cell: Any) -> bool:
    """Whether it is None, NaN, NA, blank text or an empty collection."""
    if isinstance(cell, str):
        return not cell.strip()
    return len(cell) == 0 if _is_collection(cell) else is_missing(cell)


def _has_value(matrix: Any) -> Any:
    return (abs(matrix) > 0).sum(axis=1)


def _kind_of(name: Hashable, known: list[Any]) -> Kind:
    if any(map(_is_collection, known)):
        return "embedding" if _are_vectors(known) else "tags"
    count = len(set(map(_token, known)))
    is_few = count <= min(_FEW_VALUES, len(known) / 2)
    if all(isinstance(cell, (*NUMBER_TYPES, *_DATES, *_SPANS)) for cell in known):
        return "category" if is_few else "id" if _are_serial(known, count) else "number"
    question_text(name, list(dict.fromkeys(map(str, known))))
    texts = [cell for cell in known if isinstance(cell, str)]
    if _separator(texts) is not None:
        return "tags"
    are_long = count > _FEW_VALUES and len(" ".join(texts).split()) > _WORDS_IN_A_TAG * len(known)
    if are_long or (
        count > len(known) / 2 and 2 * sum(map(has_several_words, texts)) >= len(known)
    ):
        return "text"
    return "id" if count == len(known) else "category"


def _is_collection(cell: Any) -> bool:
    is_single = isinstance(cell, str | bytes) or getattr(cell, "ndim", 1) == 0
    return not is_single and isinstance(cell, Collection)


def _is_infinite(cell: Any) -> bool:
    return isinstance(cell, NUMBER_TYPES) and abs(cell) == np.inf


def _are_vectors(cells: list[Any]) -> bool:
    """Whole numbers are the ids of tags, unless some cell repeats one."""
    if not all(_is_collection(cell) and not isinstance(cell, Set | Mapping) for cell in cells):
        return False
    sample = [listed(cell, "a cell") for cell in cells[:: len(cells) // 100 + 1]]
    items = [item for cell in sample for item in cell if item is not None]
    if not all(isinstance(item, NUMBER_TYPES) for item in items):
        return False
    repeats = len(set(map(len, cells))) == 1 and any(len(set(x)) < len(x) for x in sample)
    return repeats or not all(float(item).is_integer() for item in items)


def _are_serial(numbers: list[Any], count: int) -> bool:
    """Whether they are whole and all differ, and are evenly spaced or too close for chance."""
    if count < len(numbers) or not all(isinstance(x, int | np.integer) for x in numbers):
        return False
    gaps = [high - low for low, high in pairwise(sorted(map(int, numbers)))]
    return len(set(gaps)) < 2 or count >= 2 * _TIES_DUE * median(gaps)


def _separator(texts: list[str]) -> str | None:
    """That by which the cells are lists of tags, if they are."""
    separator = list_separator(texts)
    if separator == ",":
        parts = [part for text in texts[:: len(texts) // 100 + 1] for part in parts_of(text, ",")]
        return "," if len(" ".join(parts).split()) <= _WORDS_IN_A_TAG * len(parts) else None
    return separator if separator in ("\t", "::", ";", "|") else None


def _tokeniser(kind: Kind, known: list[Any]) -> Callable[[Any], Collection[Hashable]]:
    if kind == "id":
        return lambda cell: ()
    if kind == "category":
        return lambda cell: [_token(cell)]
    texts = [cell for cell in known if isinstance(cell, str)]
    separator = list_separator(texts) or next((x for x in ";|," if x in "".join(texts)), None)
    return lambda cell: (
        parts_of(cell, separator) if isinstance(cell, str) else list(map(_token, _items(cell)))
    )


def _items(cell: Any) -> list[Any]:
    if isinstance(cell, Mapping):  # of counts
        return [item for item, count in cell.items() if count]
    items = listed(cell, "a cell") if _is_collection(cell) else [cell]
    return [item for item in items if not is_gap(item)]


def _token(value: Any) -> Hashable:
    if isinstance(value, str):
        return value.strip()
    if _is_collection(value):
        return tuple(map(_token, _items(value)))
    return value if isinstance(value, Hashable) else repr(value)


def _number_attribute(
    name: Hashable, cells: list[Any], fault: Callable[[int, str], str]
) -> Attribute:
    """Times count as their ticks, and keep their type for the summary."""
    first = next((cell for cell in cells if cell is not None), None)
    family = next((own for own in (_DATES, _SPANS) if isinstance(first, own)), NUMBER_TYPES)
    for position, cell in enumerate(cells):
        is_written = family is NUMBER_TYPES and isinstance(cell, str) and is_plain_number(cell)
        if not (cell is None or is_written or isinstance(cell, family)):
            raise ValueError(fault(position, "which is not a number or a date like 2024-12-31"))
    if family is NUMBER_TYPES:
        return number_attribute(name, np.array([np.nan if x is None else float(x) for x in cells]))
    times = np.array(list(map(_in_utc, cells)), "M8[us]" if family is _DATES else "m8[us]")
    ticks = np.where(np.isnat(times), np.nan, times.view(np.int64))
    is_long = np.nanmax(np.abs(ticks)) > _DAYS_SHOWN_FROM
    shown = times.astype("M8[D]" if family is _DATES else "m8[D]" if is_long else "m8[s]")
    return number_attribute(name, ticks)._replace(values=shown)


def _in_utc(time: Any) -> Any:
    if isinstance(time, datetime.datetime) and (offset := time.utcoffset()) is not None:
        return time.replace(tzinfo=None) - offset
    return time


def _vectors(cells: list[Any], fault: Callable[[int, str], str]) -> Floats:
    width = next((len(cell) for cell in cells if _is_collection(cell)), 1)
    vectors = np.full((len(cells), width), np.nan)
    for position, cell in enumerate(cells):
        if cell is None:
            continue
        try:
            vectors[position] = np.asarray(cell, np.float64).reshape(width)
        except (TypeError, ValueError):
            raise ValueError(fault(position, f"which is not a list of {width} numbers")) from None
    return vectors
