"""Rows that list their members: in several columns, or several in one cell."""

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..core.incidence import check_incidence_count, places_in_runs, starts_of
from ..core.labels import Column
from ..engine.arrays import Ids

_AFTER_INITIALS = ".,"  # as in "Kim, J., Novak, J.", where the stop belongs to the name
# Those that are least likely inside a name come first.
_SEPARATORS = ("\t", "\n", "::", ";", "|", " and ", _AFTER_INITIALS, ",")
_SAMPLE = 1000
_WRITTEN_LIST = re.compile(r"""\[(?:['"\d-][^\\]*)?\]|\{['"\d][^\\]*\}|\(['"][^\\]*\)""")


class Members(NamedTuple):
    """The node of each membership, and its row."""

    nodes: Column
    rows: Ids


def checked_split(split: Any) -> str | None:
    """Check the user's argument."""
    if split is not None and (not isinstance(split, str) or not split):
        raise ValueError(f"split= must be the text between two nodes, such as ';', not {split!r}")
    return split


def parts_of(cell: str, split: str | None) -> list[str]:
    """The ids in a cell. pandas saves a list as Python writes it, so a comma splits that too."""
    if split is None:
        return [cell] if cell.strip() else []
    if split.strip() == "," and _WRITTEN_LIST.fullmatch(cell):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            items = ast.literal_eval(f"[{cell[1:-1]}]")
            return [part for item in items if (part := str(item).strip())]
    parts = re.split(r"(?<=\.),", cell) if split.strip() == _AFTER_INITIALS else cell.split(split)
    return [part for part in map(str.strip, parts) if part]


def listed_members(parts: Column, sizes: Sequence[int], columns: Sequence[Ids]) -> Members:
    """Cell ``c`` holds ``sizes[c]`` of the parts, in order; each column gives each row's cell."""
    cell_sizes, cells = np.array(sizes, np.int64), np.column_stack(columns).ravel()
    counts = cell_sizes[cells]
    check_incidence_count(counts.sum(dtype=np.float64))
    codes = parts.codes[places_in_runs(starts_of(cell_sizes)[cells], counts)]
    rows = np.repeat((np.arange(len(cells)) // len(columns)).astype(np.uint32), counts)
    return Members(in_order_of_appearance(parts.labels, codes), rows)


def in_order_of_appearance(labels: Sequence[Any], codes: Any) -> Column:
    """A column of the labels that these codes use, ordered as a list of hyperedges would be."""
    firsts = np.full(len(labels), len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    order = firsts.argsort()
    used = order[: np.count_nonzero(firsts < len(codes))].tolist()
    return Column(tuple(map(labels.__getitem__, used)), order.argsort().astype(np.uint32)[codes])


def list_separator(cells: Sequence[Any]) -> str | None:
    """The separator by which these cells are lists, if there is one.

    A name such as "Lee, K." has a fixed number of pieces, each in its own place. The members of
    lists come again in other cells, and their number or their places vary.
    """
    texts = [cell for cell in cells[:: len(cells) // _SAMPLE + 1] if isinstance(cell, str) and cell]
    joined = "\0".join(texts)
    for separator in filter(joined.__contains__, _SEPARATORS):
        lists = [parts_of(text, separator) for text in dict.fromkeys(texts)]
        several = [parts for parts in lists if len(parts) > 1]
        if len(several) < max(2, len(lists) / 3):
            continue
        places = defaultdict(set)
        for parts in lists:
            for place, part in enumerate(parts):
                places[part].add(place if len(parts) > 1 else -1)
        moving = sum(any(len(places[part]) > 1 for part in parts) for parts in several)
        is_fixed = max(Counter(map(len, several)).values()) >= 0.8 * len(several)
        if 2 * moving >= len(several) or (not is_fixed and (moving or separator in ";|\t")):
            return separator
    return None
