"""Reading collections of the user's labels."""

from collections import defaultdict
from collections.abc import (
    Callable,
    Collection,
    Hashable,
    Iterable,
    Mapping,
    MappingView,
    Sequence,
    Set,
)
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# The classes by which each library is known.
_LIBRARIES = {
    "networkx": "Graph",
    "igraph": "Graph",
    "xgi": "Hypergraph DiHypergraph",
    "hypernetx": "Hypergraph",
    "scipy": "sparray spmatrix",
    "pandas": "DataFrame",
    "polars": "DataFrame LazyFrame",
    "nx_hypermod": "Hypergraph",
}


class Column(NamedTuple):
    """The distinct labels of a column, in order, and the position of each row's among them."""

    labels: tuple[Hashable, ...]
    codes: NDArray[np.uint32]


def library_of(thing: object) -> str | None:
    """The library whose graph, matrix or data frame this is, found without importing it."""
    for kind in type(thing).__mro__:
        library = kind.__module__.partition(".")[0]
        if kind.__name__ in _LIBRARIES.get(library, "").split():
            return library
    return None


def listed(items: Any, what: str) -> Collection[Any]:
    """The items of a collection, in an order that is the same in every process."""
    if isinstance(items, str | bytes | bytearray):
        raise TypeError(
            f"{what} is the string {items!r}, not a collection; "
            f"split it, or write [{items!r}] for a single label"
        )
    if isinstance(items, np.ndarray) and items.ndim > 0:
        rows: list[Any] = items.tolist()
        return rows
    if isinstance(items, Set) and not isinstance(items, Mapping | MappingView):
        return _in_stable_order(items)
    try:
        iterator = iter(items)
    except TypeError:
        raise TypeError(f"{what} is {items!r}, not a collection") from None
    return list(iterator)


def distinct(labels: Iterable[Any], what: str) -> dict[Hashable, None]:
    """The labels without repeats, in order."""
    try:
        return dict.fromkeys(labels)
    except TypeError as error:
        raise TypeError(f"{what} holds an item that cannot be a label: {error}") from None


def coded_column(values: Sequence[Any], name: str, row_name: Callable[[int], str]) -> Column:
    """A column of labels. The names are for messages."""
    position: dict[Hashable, int] = defaultdict(count().__next__)
    try:
        codes = np.fromiter(map(position.__getitem__, values), np.uint32, len(values))
    except TypeError:
        for row, value in enumerate(values):
            distinct([value], f"{row_name(row)}, at {name},")  # raises, naming it
        raise
    labels = tuple(position)
    if (gap := first_missing_value(labels)) is not None:
        raise ValueError(
            f"{row_name(int(np.argmax(codes == gap)))} has the missing value {labels[gap]!r} at "
            f"{name}; drop or fill the gaps first"
        )
    return Column(labels, codes)


def refuse_mask(items: Iterable[Any], labels: Iterable[Hashable], what: str) -> None:
    """True and False equal 1 and 0, so a mask would pass for those two labels."""
    booleans = {bool, np.bool_}
    if booleans & set(map(type, items)) and not booleans & set(map(type, labels)):
        raise TypeError(f"{what} must list nodes, not a True or False for each")


def first_missing_value(labels: Sequence[Hashable]) -> int | None:
    """The position of the first None, NaN, NaT or NA: gaps in the data, not names."""
    if set(map(type, labels)) <= {int, str, tuple}:
        return None
    return next((i for i, label in enumerate(labels) if is_missing(label)), None)


def is_missing(label: Any) -> bool:
    """Whether this is None, NaN, NaT or NA."""
    try:
        return label is None or bool(label != label)
    except TypeError:  # pandas.NA has no truth value
        return True


def _in_stable_order(items: Set[Any]) -> list[Any]:
    """A set's own order depends on PYTHONHASHSEED."""
    if set(map(type, items)) in ({int}, {str}):
        return sorted(items)
    return sorted(items, key=_stable_key)


def _stable_key(label: Any) -> tuple[str, Any]:
    if isinstance(label, frozenset):
        return "frozenset", sorted(map(_stable_key, label))
    if isinstance(label, tuple):
        return "tuple", [_stable_key(item) for item in label]
    return f"a {type(label).__name__}", repr(label)
