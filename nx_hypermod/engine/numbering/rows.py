"""Numbering the distinct rows of some columns."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Ids, Offsets
from ..levels.level import coarse_labels, compact


def distinct_rows(columns: Sequence[Ids]) -> tuple[Ids, list[Ids]]:
    """A gapless number for each row, equal for equal rows; and the columns of the distinct rows."""
    if len(columns[0]) == 0:
        return columns[0], list(columns)
    codes, bound = np.zeros(len(columns[0]), np.int64), 1
    for column in columns:
        width = int(column.max()) + 1
        if bound * width >= 2**63:
            numbers, bound = _numbered(codes, bound)
            codes = numbers.astype(np.int64)
        codes *= width
        codes += column
        bound *= width
    numbers, count = _numbered(codes, bound)
    examples = coarse_labels(np.arange(len(numbers), dtype=np.uint32), numbers, count)
    return numbers, [column[examples] for column in columns]


def _numbered(codes: Offsets, bound: int) -> tuple[Ids, int]:
    if bound <= 4 * len(codes) + 4096:  # then a table beats sorting
        return compact(codes)
    distinct, numbers = np.unique(codes, return_inverse=True)
    return numbers.astype(np.uint32), len(distinct)
