"""The odds at which a table of independent cells has given margins.

A cell is filled with the chance ``x y / (1 + x y)``, for the odds x of its row and y of its column.
"""

from typing import NamedTuple

from ..arrays import Floats, Offsets
from ..jit import helper, kernel, span


class Margins(NamedTuple):
    """The rows, or the columns, of several tables. Those with like margins share a bin."""

    starts: Offsets  # by table, its first bin
    counts: Floats
    means: Floats  # of the bin's margins
    odds: Floats  # a first guess, which is fitted in place


@kernel
def fit_odds(rows: Margins, columns: Margins, steps: int, settled: float) -> None:
    """Fit each side in turn, until no row's odds change by the share ``settled``."""
    for table in range(len(rows.starts) - 1):
        if columns.starts[table] == columns.starts[table + 1]:
            continue
        for _ in range(steps):
            if _refit(rows, columns, table) < settled:
                break
            _refit(columns, rows, table)


@helper
def _refit(own: Margins, other: Margins, table: int) -> float:
    """``x = margin / sum 1 / (1 / y + x)``. Return the largest share by which any x changed."""
    change = 0.0
    for place in span(own.starts, table):
        before, total = own.odds[place], 0.0
        for across in span(other.starts, table):
            total += other.counts[across] / (1 / other.odds[across] + before)
        own.odds[place] = own.means[place] / total
        change = max(change, abs(own.odds[place] / before - 1))
    return change
