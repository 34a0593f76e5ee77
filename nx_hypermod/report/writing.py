"""Communities as a file: a table with a row for each node, or a page."""

import json
import os
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, community_positions
from ..convert.files.storage.saving import save_text
from ..convert.files.storage.source import suffix_of
from ..convert.files.text.ids import as_text, quoted
from ..convert.names import Names, node_names
from ..hypergraph import Hypergraph
from .summary import summarize

Columns = Mapping[str, Sequence[Any]]


def write_communities(
    H: Hypergraph, communities: PartitionLike, path: str | os.PathLike[str], names: Names
) -> None:
    """In the format that the suffix names."""
    suffix = _suffix(path)
    if suffix in (".html", ".htm"):
        summarize(H, communities, names=names).to_html(path)
        return
    if suffix not in (".csv", ".json"):
        raise ValueError(f"cannot write {os.fspath(path)}: end its name in .html, .csv or .json")
    positions = community_positions(H._incidence, communities).tolist()
    columns: dict[str, Sequence[Any]] = {"node": H.nodes, "community": positions}
    if (called := node_names(H._incidence, names)) != list(H.nodes):
        columns["name"] = called
    write_table(columns, path)


def write_table(columns: Columns, path: str | os.PathLike[str]) -> None:
    """As CSV or JSON, whichever the suffix names."""
    if (suffix := _suffix(path)) not in (".csv", ".json"):
        raise ValueError(f"cannot write {os.fspath(path)}: end its name in .csv or .json")
    save_text(path, json_table(columns) if suffix == ".json" else csv_table(columns))


def csv_table(columns: Columns, gap: str = ",") -> str:
    """A header and the rows. No cell can be run as a spreadsheet's formula."""
    rows = chain([tuple(columns)], zip(*columns.values(), strict=True))
    return "".join(gap.join(map(_cell, row)) + "\n" for row in rows)


def json_table(columns: Columns) -> str:
    """A list with an object for each row. A label that JSON has no type for becomes text."""
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return "[\n" + ",\n".join(json.dumps(row, default=_plain) for row in rows) + "\n]\n"


def _suffix(path: str | os.PathLike[str]) -> str:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a file's name, whose suffix gives the format, not {path!r}")
    return suffix_of(os.fspath(path))


def _cell(value: object) -> str:
    if value is None:
        return ""
    is_number = isinstance(value, int | float | np.number)
    return str(value) if is_number else quoted(as_text(str(value)))


def _plain(label: object) -> Any:
    return label.item() if isinstance(label, np.integer | np.floating | np.bool_) else str(label)
