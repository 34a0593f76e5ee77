"""Reading collections of the user's labels."""

import re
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
from functools import lru_cache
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
    "pyarrow": "Table RecordBatch",
    "nx_hypermod": "Hypergraph",
}


class MissingValue(ValueError):
    """A gap where a label should be."""

    def __str__(self) -> str:
        return f"{self.args[0]}; drop or fill in the missing values first"


class Column(NamedTuple):
    """The distinct labels of a column, in order, and the position of each row's among them."""

    labels: tuple[Hashable, ...]
    codes: NDArray[np.uint32]


def library_of(thing: object) -> str | None:
    """The library whose graph, matrix or data frame this is, found without importing it."""
    return _library_of_type(type(thing))  # type: ignore[arg-type]  # a class is hashable


@lru_cache(256)  # it is asked of every hyperedge
def _library_of_type(own: type) -> str | None:
    for kind in own.__mro__:
        library = kind.__module__.partition(".")[0]
        if kind.__name__ in _LIBRARIES.get(library, "").split():
            return library
    return None


def package_of(thing: object) -> str:
    """The package that defines this thing's type."""
    return type(thing).__module__.partition(".")[0]


def listed(items: Any, what: str) -> Collection[Any]:
    """The items of a collection, in an order that is the same in every process."""
    if isinstance(items, str | bytes | bytearray):
        raise TypeError(
            f"{what} is the string {items!r}, not a collection; "
            f"split it, or write [{items!r}] for a single label"
        )
    if isinstance(items, np.ndarray) and items.ndim > 0:
        return _array_values(items)
    if package_of(items) in ("polars", "pyarrow") and (values := _series_values(items)) is not None:
        return values
    if isinstance(items, Set) and not isinstance(items, Mapping | MappingView):
        return _in_stable_order(items)
    try:
        iterator = iter(items)
    except TypeError:
        raise TypeError(f"{what} is {items!r}, not a collection") from None
    return list(iterator)


def _array_values(array: NDArray[Any]) -> list[Any]:
    """As Python objects, but for times that Python has no type for, and would make integers."""
    if array.dtype.names and array.ndim == 1:
        return list(zip(*(_array_values(array[name]) for name in array.dtype.names), strict=True))
    if array.dtype.kind in "mM" and isinstance(np.zeros((), array.dtype).item(), int):
        return list(array)
    return array.tolist()


def _series_values(series: Any) -> list[Any] | None:
    """The values of a Polars series or an Arrow array; None if this is neither."""
    is_polars = package_of(series) == "polars"
    to_list = getattr(series, "to_list" if is_polars else "to_pylist", None)
    if to_list is None or library_of(series) is not None:
        return None
    kind = str(series.dtype if is_polars else series.type).lower()
    if kind == "time" or re.search(r"time_unit='ns'|\[ns\b", kind):  # Python stops at microseconds
        if "list" in kind or kind.startswith("array"):
            return [_series_values(getattr(row, "values", row)) for row in series]
        ticks = series.to_physical().to_list() if is_polars else series.cast("int64").to_pylist()
        if any(tick and tick % 1000 for tick in ticks):
            return list(np.array(ticks, "M8[ns]" if re.match("date|timestamp", kind) else "m8[ns]"))
    return to_list()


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
        where = row_name(int(np.argmax(codes == gap)))
        raise MissingValue(f"{where} has the missing value {labels[gap]!r} at {name}")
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


def is_blank(cell: Any) -> bool:
    """Whether it is a missing value, or text of nothing but spaces. A collection is neither."""
    if isinstance(cell, str):
        return not cell.strip()
    return not hasattr(cell, "__len__") and is_missing(cell)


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
