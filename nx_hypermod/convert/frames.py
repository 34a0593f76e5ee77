"""Data frames. Those of pandas are read directly, for their index; any others through Narwhals."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.labels import Column, MissingValue, coded_column, library_of, listed, package_of

# Whether a thing of any other package is a data frame is not worth importing Narwhals to ask.
_OTHER_PACKAGES = ("dask", "duckdb", "_duckdb", "ibis", "modin", "cudf", "pyspark", "narwhals")


def is_frame(thing: object) -> bool:
    """Whether this is a data frame."""
    if package_of(thing) not in _OTHER_PACKAGES:
        return library_of(thing) in ("pandas", "polars", "pyarrow")
    import narwhals as nw

    return isinstance(nw.from_native(thing, pass_through=True), nw.DataFrame | nw.LazyFrame)


def column_names(names: Any) -> list[Hashable]:
    """An argument that names one column or several."""
    if isinstance(names, set | frozenset):
        raise TypeError("a set of columns has no order; use a list")
    is_one = isinstance(names, str) or not hasattr(names, "__iter__")
    return [names] if is_one else list(listed(names, "the columns"))


def column_position(header: Sequence[Hashable], name: Hashable) -> int:
    """Where a column stands: by its name, or failing that by its name in any letter case."""
    if not isinstance(name, Hashable):
        raise TypeError(f"one column is needed here, not {name!r:.80}; for several, use members=")
    places = [i for i, own in enumerate(header) if own == name]
    if not places and isinstance(name, str):
        places = [i for i, own in enumerate(header) if plain_name(own) == plain_name(name)]
    if len(places) != 1:
        fault = f"{len(places)} columns are" if places else "no column is"
        raise ValueError(f"{fault} named {name!r}; the columns are {shown_names(header)}")
    return places[0]


def shown_names(header: Sequence[Hashable]) -> str:
    """The names of some columns, for a message."""
    return ", ".join(f"{name!r:.60}" for name in header[:20]) + ", ..." * (len(header) > 20)


def plain_name(name: Hashable) -> Hashable:
    """A column's name without its letter case or the spaces around it."""
    return name.strip().casefold() if isinstance(name, str) else name


class Index(NamedTuple):
    """What pandas noted, in a file, of the rows' and the columns' labels."""

    places: Sequence[int] = ()  # of the columns that were the index
    is_crossed: bool = False  # whether the headings are the values of something, as a pivot's are
    headings: Sequence[tuple[Any, ...]] = ()  # each column's, level by level


class Frame:
    """A data frame."""

    index = Index()

    def __init__(self, frame: Any) -> None:
        self._is_pandas = library_of(frame) == "pandas"
        self._frame = frame if self._is_pandas else _collected(frame)
        self.header: list[Hashable] = list(self._frame.columns)

    def __len__(self) -> int:
        return len(self._frame)

    def only(self, rows: Sequence[int]) -> "Frame":
        """Some of its rows, in ascending order. They keep their names."""

        def column(position: int, count: int | None) -> list[Any]:
            own = rows[:count]
            return list(map(self.column(position, own[-1] + 1 if own else 0).__getitem__, own))

        part = DerivedFrame(self.header, len(rows), column, lambda row: self.row_name(rows[row]))
        part.index = self.index
        return part

    def holds_lists(self, position: int, tuples_too: bool) -> bool:
        """Whether a column's cells are collections. A tuple or a frozenset may be one label."""
        first = next((cell for cell in self.column(position, 1000) if hasattr(cell, "__len__")), "")
        if isinstance(first, str | bytes):
            return False
        return tuples_too or not isinstance(first, Hashable)

    def names(self, names: Any) -> list[Hashable]:
        """An argument that names one column or several. A tuple may be one column's name."""
        return [names] if isinstance(names, tuple) and names in self.header else column_names(names)

    def places(self, names: Any) -> list[int]:
        """Where each of those stands."""
        return [column_position(self.header, name) for name in self.names(names)]

    def column(self, position: int, rows: int | None = None) -> list[Any]:
        """The values of one column, or its first ``rows``, as plain Python objects."""
        if self._is_pandas:
            return self._frame.iloc[:rows, position].to_list()
        series = self._frame.get_column(self.header[position])[:rows]
        return list(listed(series.to_native(), "a column"))

    def categorical(self) -> list[Hashable]:
        """The columns whose type says that they are categories."""
        types = self._frame.dtypes if self._is_pandas else self._frame.schema.dtypes()
        named = zip(self.header, types, strict=True)
        return [name for name, own in named if str(own).lower().startswith(("categor", "enum"))]

    def numeric(self) -> list[int]:
        """Where the columns stand whose type is a number, or True and False."""
        if self._is_pandas:
            return [i for i, own in enumerate(self._frame.dtypes) if own.kind in "biuf"]
        types = enumerate(self._frame.schema.dtypes())
        return [i for i, own in types if own.is_numeric() or own.is_boolean()]

    def numbers(self, places: list[int]) -> Any:
        """Some of those as a matrix of floats, which is sparse if any of them is."""
        if self._is_pandas:
            return _numbers(self._frame.iloc[:, places])
        columns = (self._frame.get_column(self.header[place]).to_numpy() for place in places)
        return np.array(list(columns), np.float64).T

    def ids(self, position: int) -> Column:
        """A column of labels. Blank text is a gap, as it is in a file."""
        name = f"column {self.header[position]!r}"
        column = coded_column(self.column(position), name, self.row_name)
        for code, label in enumerate(column.labels):
            if isinstance(label, str) and not label.strip():
                row = self.row_name(int((column.codes == code).argmax()))
                raise MissingValue(f"{row} is blank at {name}")
        return column

    def row_name(self, position: int) -> str:
        """How to name a row in a message: by its position, and its index label if that differs."""
        if self._is_pandas:
            label = self._frame.index[position : position + 1].to_list()[0]
            if not isinstance(label, int) or label != position:
                return f"row {position} (index {label!r})"
        return f"row {position}"

    def is_matrix(self) -> bool:
        """Whether its cells are amounts, as a crosstab's or a pivot table's are, and not ids."""
        frame = self._frame
        if not self._is_pandas:
            return len(frame.schema) > 2 and all(
                kind.is_boolean() for kind in frame.schema.dtypes()[1:]
            )
        kinds = {dtype.kind for dtype in frame.dtypes}
        if frame.empty or not kinds <= set("biuf"):
            return False
        is_labelled = frame.index.name is not None or frame.index.dtype.kind not in "iu"
        is_sparse = is_labelled and not frame.iloc[:1000].astype(float).fillna(0).all().any()
        return kinds == {"b"} or any(name is not None for name in frame.columns.names) or is_sparse

    def matrix(self) -> tuple[Any, Any, Any]:
        """Its numbers, and the names of their rows and columns, or None for either."""
        frame, names, first = self._frame, None, self.column(0, 1) if self.header else []
        if first and isinstance(first[0], str):
            names = self.column(0)
            frame = frame.iloc[:, 1:] if self._is_pandas else frame.drop(self.header[0])
        if not self._is_pandas:
            return frame.to_numpy(), names, None if names is None else frame.columns
        values = _numbers(frame) if all(d.kind in "biuf" for d in frame.dtypes) else frame
        return values, frame.index if names is None else names, frame.columns


class DerivedFrame(Frame):
    """A table that no library holds. It has columns of Python's values, and no types."""

    def __init__(
        self,
        header: Sequence[Hashable],
        length: int,
        column: Callable[[int, int | None], list[Any]],
        row_name: Callable[[int], str] = "row {}".format,
    ) -> None:
        self.header, self._length = list(header), length
        self._column, self._row_name = column, row_name

    def __len__(self) -> int:
        return self._length

    def column(self, position: int, rows: int | None = None) -> list[Any]:
        return self._column(position, rows)

    def numeric(self) -> list[int]:
        return []

    def row_name(self, position: int) -> str:
        return self._row_name(position)


def records_frame(records: list[dict[str, Any]], row_name: Callable[[int], str]) -> Frame:
    """The table of some records, which need not have the same fields."""
    rows = list(map(_flattened, records))
    header = list(dict.fromkeys(name for row in rows for name in row))

    def column(position: int, count: int | None) -> list[Any]:
        return [row.get(header[position]) for row in rows[:count]]

    return DerivedFrame(header, len(rows), column, row_name)


def _flattened(record: dict[str, Any]) -> dict[str, Any]:
    """``{"a": {"b": 1}}`` has the field "a.b". So has a list of such objects, as a list."""
    row: dict[str, Any] = {}
    for name, value in record.items():
        if type(value) is dict:
            row |= {f"{name}.{inner}": x for inner, x in _flattened(value).items()}
        elif type(value) is list and value and all(type(item) is dict for item in value):
            for inner, x in (pair for item in value for pair in _flattened(item).items()):
                own = row[key] if type(row.get(key := f"{name}.{inner}")) is list else []
                own += x if type(x) is list else [x] * (x is not None)
                row[key] = own
        else:
            row[name] = value
    return row


def _collected(frame: Any) -> Any:
    import narwhals as nw

    if type(frame).__name__ == "RecordBatch":
        import pyarrow

        frame = pyarrow.Table.from_batches([frame])
    frame = nw.from_native(frame)
    return frame.collect() if isinstance(frame, nw.LazyFrame) else frame


def _numbers(frame: Any) -> Any:
    """A pandas frame of numbers as a matrix, which is sparse if any of its columns is."""
    from scipy.sparse import csc_array

    if not any(hasattr(dtype, "fill_value") for dtype in frame.dtypes):
        return frame.to_numpy(np.float64, na_value=np.nan)  # nullable types included
    rows, values = zip(*(_entries(column) for _, column in frame.items()), strict=True)
    starts = np.cumsum([0, *map(len, rows)])
    return csc_array((np.concatenate(values), np.concatenate(rows), starts), shape=frame.shape)


def _entries(column: Any) -> tuple[Any, Any]:
    """The rows and values that a column stores. What a sparse one leaves out may be 0 or NaN."""
    fill = getattr(column.dtype, "fill_value", 1)
    if fill != fill or fill == 0:
        return column.array.sp_index.to_int_index().indices, column.array.sp_values.astype(float)
    values = column.to_numpy(np.float64, na_value=np.nan)
    return values.nonzero()[0], values[values != 0]
