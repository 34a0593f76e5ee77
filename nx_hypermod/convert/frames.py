"""Columns of pandas and Polars data frames, read without importing either."""

from collections.abc import Hashable, Sequence
from typing import Any

from ..core.labels import Column, coded_column, library_of, listed


def is_frame(thing: object) -> bool:
    """Whether this is a pandas or Polars data frame."""
    return library_of(thing) in ("pandas", "polars")


def column_names(names: Any) -> list[Hashable]:
    """An argument that names one column or several."""
    if isinstance(names, set | frozenset):
        raise TypeError("a set of columns has no order; use a list")
    return [names] if isinstance(names, str | int) else list(listed(names, "the columns"))


def column_position(header: Sequence[Hashable], name: Hashable) -> int:
    """Where a column stands: by its name, or failing that by its name in any letter case."""
    places = [i for i, own in enumerate(header) if own == name]
    if not places and isinstance(name, str):
        places = [i for i, own in enumerate(header) if plain_name(own) == plain_name(name)]
    if len(places) != 1:
        fault = f"{len(places)} columns are" if places else "no column is"
        shown = ", ".join(map(repr, header[:20])) + ", ..." * (len(header) > 20)
        raise ValueError(f"{fault} named {name!r}; the columns are {shown}")
    return places[0]


def plain_name(name: Hashable) -> Hashable:
    """A column's name without its letter case or the spaces around it."""
    return name.strip().casefold() if isinstance(name, str) else name


class Frame:
    """A data frame."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame.collect() if type(frame).__name__ == "LazyFrame" else frame
        self.header: list[Hashable] = list(self._frame.columns)

    def column(self, position: int) -> list[Any]:
        """The values of one column, as plain Python objects."""
        if library_of(self._frame) == "pandas":
            return self._frame.iloc[:, position].to_list()
        return self._frame.to_series(position).to_list()

    def ids(self, position: int) -> Column:
        """A column of labels. Blank text is a gap, as it is in a file."""
        name = f"column {self.header[position]!r}"
        column = coded_column(self.column(position), name, self.row_name)
        for code, label in enumerate(column.labels):
            if isinstance(label, str) and not label.strip():
                row = self.row_name(int((column.codes == code).argmax()))
                raise ValueError(f"{row} is blank at {name}; drop or fill the gaps first")
        return column

    def row_name(self, position: int) -> str:
        """How to name a row in a message: by its position, and its index label if that differs."""
        if library_of(self._frame) == "pandas":
            label = self._frame.index[position : position + 1].to_list()[0]
            if not isinstance(label, int) or label != position:
                return f"row {position} (index {label!r})"
        return f"row {position}"
