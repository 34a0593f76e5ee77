"""Some entries of a product of sparse matrices, which as a whole would be dense."""

from typing import Any

import numpy as np

from .arrays import Floats, Ids, Offsets
from .jit import edge_batches, kernel, span

# The rows of a sparse matrix: where each begins, and the column of each entry.
Pattern = tuple[Offsets, Ids]


def pattern_of(matrix: Any) -> Pattern:
    """Of a SciPy matrix that is stored by rows."""
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.uint32)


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


def best_partners(
    sets: Pattern, holders: Pattern, weights: Floats, scales: Floats, pools: int
) -> Ids:
    """For each set, the other in each pool that shares the most weight with it, times its scale.

    ``holders`` lists the sets that have each column. Set i is in pool ``i % pools``. Where no set
    of a pool shares any column with it, a set gets itself.
    """
    count = len(scales)
    partners = np.repeat(np.arange(count, dtype=np.uint32), pools).reshape(count, pools)
    work = np.concatenate([[0], np.diff(holders[0])[sets[1]].cumsum()])[sets[0]]
    shared, bests = np.zeros(count), np.zeros(pools)
    for first, last in edge_batches(work):
        _find_partners(sets, holders, weights, scales, first, last, shared, bests, partners)
    return partners


@kernel
def _find_partners(
    sets: Pattern,
    holders: Pattern,
    weights: Floats,
    scales: Floats,
    first: int,
    last: int,
    shared: Floats,
    bests: Floats,
    partners: Ids,
) -> None:
    """``shared`` is by set, and is all zeros before and after each."""
    (set_starts, columns), (starts, others) = sets, holders
    for own in range(np.uint32(first), np.uint32(last)):
        for entry in span(set_starts, own):
            for place in span(starts, columns[entry]):
                shared[others[place]] += weights[columns[entry]]
        shared[own] = 0.0
        for pool in range(len(bests)):
            bests[pool] = 0.0
        for entry in span(set_starts, own):
            for place in span(starts, columns[entry]):
                other, pool = others[place], others[place] % np.uint32(len(bests))
                if shared[other] * scales[other] > bests[pool]:
                    bests[pool], partners[own, pool] = shared[other] * scales[other], other
                shared[other] = 0.0
