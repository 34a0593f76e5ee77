"""``log C(N, A)``, accurate where N is far beyond what a difference of log-gammas can resolve."""

import math

from ..arrays import Floats
from ..jit import helper, kernel

# From here on, `_stirling_tail` is good to 1e-14.
_STIRLING_FROM = 20.0
# Within these, no product overflows.
_SHORT_PRODUCT, _MOST_CELLS, _MOST_RATIO = 12, 1e16, 1e100


@kernel
def sum_log_choose(cells: Floats, filled: Floats) -> float:
    """``sum_i log C(cells[i], filled[i])``."""
    total = 0.0
    for i in range(len(cells)):
        total += log_choose(cells[i], filled[i])
    return total


@helper
def log_choose(cells: float, filled: float) -> float:
    """``log C(N, A)``, and 0 if A > N.

    By Stirling, ``log N! / (N - A)! = A log N - (N - A + 1/2) log(1 - A/N) - A`` plus two tails.
    """
    fewer = min(filled, cells - filled)
    if fewer <= 0:
        return 0.0
    rest = cells - fewer
    if rest < _STIRLING_FROM:
        return math.lgamma(cells + 1) - math.lgamma(rest + 1) - math.lgamma(fewer + 1)
    return fewer * (math.log(cells) - 1) + _crowding(cells, fewer) - math.lgamma(fewer + 1)


@helper
def _crowding(cells: float, filled: float) -> float:
    """``log N! / (N - A)! - A log N + A``, where N - A is large enough for Stirling."""
    rest = cells - filled
    return _stirling_tail(cells) - _stirling_tail(rest) - (rest + 0.5) * math.log1p(-filled / cells)


@helper
def _stirling_tail(x: float) -> float:
    inverse = 1 / x
    square = inverse * inverse
    return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square * (1 / 1680)))) * inverse


@helper
def with_filling(
    cost: float, ratio: float, cells: float, filled: float, more: float
) -> tuple[float, float]:
    """Add ``log C(N, A + a) - log C(N, A)`` to ``cost + log(ratio)``.

    For a few more it is one short product, so a node's many blocks share one logarithm.
    """
    if more > _SHORT_PRODUCT or filled + more > cells or cells > _MOST_CELLS:
        return cost + log_choose(cells, filled + more) - log_choose(cells, filled), ratio
    ways, orders = cells - filled, filled + 1
    for i in range(1, int(more)):
        ways *= cells - filled - i
        orders *= filled + i + 1
    ratio *= ways / orders
    return (cost, ratio) if 1 / _MOST_RATIO < ratio < _MOST_RATIO else (cost + math.log(ratio), 1.0)


@helper
def cost_of_resizing(cells: float, new_cells: float, filled: float, log_ratio: float) -> float:
    """``log C(N', A) - log C(N, A)``, given ``log(N' / N)``.

    That is the sum over i < A of ``log((N' - i) / (N - i))``. In a sparse block, two terms of its
    series in i / N leave an error below 1e-11, and need no logarithm.
    """
    density = filled / min(cells, new_cells)
    if filled * density**3 > 1e-10:
        if min(cells, new_cells) - filled < _STIRLING_FROM:
            return log_choose(new_cells, filled) - log_choose(cells, filled)
        return filled * log_ratio + _crowding(new_cells, filled) - _crowding(cells, filled)
    old, new = 1 / cells, 1 / new_cells
    pairs = filled * (filled - 1) / 2
    return filled * log_ratio + pairs * (old - new) * (1 + (2 * filled - 1) / 6 * (old + new))


@helper
def log_histograms(blocks: float, filled: float, total: float) -> float:
    """``log[min(B, m) C(B, F) C(m - 1, F - 1)]``: how many blocks are filled, which, and how."""
    return (
        math.log(min(blocks, total))
        + log_choose(blocks, filled)
        + log_choose(total - 1, filled - 1)
    )


@kernel
def histogram_cost(blocks: float, filled: float, total: float) -> float:
    """The nats to share ``total`` tuples among ``filled`` of so many blocks."""
    return log_histograms(blocks, filled, total)
