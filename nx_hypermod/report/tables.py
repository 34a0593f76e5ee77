"""A table of results as CSV, JSON or a workbook."""

import json
import os
from itertools import chain
from typing import Any

import numpy as np

from ..convert.files.storage.saving import save
from ..convert.files.storage.source import suffix_of
from ..convert.files.storage.workbook_writing import Columns, workbook_of
from ..convert.files.text.ids import as_text, quoted
from ..wording import one_of

TABLE_SUFFIXES = ".csv", ".tsv", ".json", ".xlsx"


def write_table(columns: Columns, path: str | os.PathLike[str]) -> None:
    """In the format that the suffix names."""
    save(path, table_content(columns, checked_suffix(path, TABLE_SUFFIXES)))


def checked_suffix(path: str | os.PathLike[str], known: tuple[str, ...]) -> str:
    """That which gives the format."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, whose suffix gives the format, not {path!r}")
    if (suffix := suffix_of(os.fspath(path))) not in known:
        raise ValueError(f"cannot write {os.fspath(path)}: end its name in {one_of(known)}")
    return suffix


def table_content(columns: Columns, suffix: str) -> str | bytes:
    """It is CSV under any suffix but `TABLE_SUFFIXES`."""
    if suffix == ".xlsx":
        return workbook_of({"results": columns})
    return _json(columns) if suffix == ".json" else _csv(columns, "\t" if suffix == ".tsv" else ",")


def _csv(columns: Columns, gap: str) -> str:
    """A header and the rows. No cell can be run as a spreadsheet's formula."""
    rows = chain([tuple(columns)], zip(*columns.values(), strict=True))
    return "".join(gap.join(map(_cell, row)) + "\n" for row in rows)


def _json(columns: Columns) -> str:
    """A list with an object for each row. A label that JSON has no type for becomes text."""
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return "[\n" + ",\n".join(json.dumps(row, default=_plain) for row in rows) + "\n]\n"


def _cell(value: object) -> str:
    if value is None:
        return ""
    is_number = isinstance(value, int | float | np.number)
    return str(value) if is_number else quoted(as_text(str(value)))


def _plain(label: object) -> Any:
    return label.item() if isinstance(label, np.integer | np.floating | np.bool_) else str(label)
