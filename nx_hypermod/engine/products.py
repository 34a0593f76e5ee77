"""Some entries of a product of sparse matrices, which as a whole would be dense."""

import numpy as np

from .arrays import Floats, Ids, Offsets
from .jit import edge_batches, kernel, span

# The rows of a sparse matrix: where each begins, and the column of each entry.
Pattern = tuple[Offsets, Ids]


def chosen_sums(
    sets: Pattern, table: Pattern, values: Floats, width: int, chosen: tuple[Ids, Ids]
) -> Floats:
    """For each chosen (set, row of the table), that row's sum over the set's columns.

    It is quickest if the choices are in order of their rows.
    """
    sums, row = np.empty(len(chosen[0])), np.zeros(width)
    work = np.concatenate([[0], np.diff(sets[0])[chosen[0]].cumsum()])
    for first, last in edge_batches(work):
        _add_up(sets, table, values, chosen, first, last, row, sums)
    return sums


@kernel
def _add_up(
    sets: Pattern,
    table: Pattern,
    values: Floats,
    chosen: tuple[Ids, Ids],
    first: int,
    last: int,
    row: Floats,
    sums: Floats,
) -> None:
    """``row`` holds one row of the table in full, and is all zeros before and after."""
    (set_starts, set_columns), (starts, columns), (own_sets, rows) = sets, table, chosen
    for choice in range(first, last):
        if choice == first or rows[choice] != rows[choice - 1]:
            for entry in span(starts, rows[choice]):
                row[columns[entry]] = values[entry]
        total = 0.0
        for entry in span(set_starts, own_sets[choice]):
            total += row[set_columns[entry]]
        sums[choice] = total
        if choice == last - 1 or rows[choice] != rows[choice + 1]:
            for entry in span(starts, rows[choice]):
                row[columns[entry]] = 0.0
