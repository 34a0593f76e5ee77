"""What the search maximises: ``sum_e w_e sum_C credit(d, c) - sum_C tax(volume of C)``."""

from typing import NamedTuple

import numpy as np

from .jit import Floats, helper
from .score import expected_credit
from .sizes import Sizes

_TAX_STEPS = 512


class Objective(NamedTuple):
    """An objective as tables, so that one compiled search serves them all."""

    credit: Floats  # credit(d, c), laid out by Sizes
    union: Floats  # credit(d, d) - credit(d, c) - credit(d, d - c), laid out the same way
    tax: Floats  # tax(p) / p**2 at equal steps of p from 0 to 1, and one step beyond
    superadditive: bool  # credit rises with c, and merging communities never lowers the tax


def modularity_objective(sizes: Sizes, credit: Floats, resolution: float) -> Objective:
    """The objective whose tax is the credit that the Chung-Lu null model expects."""
    shares = np.arange(_TAX_STEPS + 2) / _TAX_STEPS
    shares[0], shares[-1] = 1e-9, 1.0
    tax = resolution * expected_credit(sizes, credit, shares) / shares**2
    # Enough for superadditivity, where only majorities are paid.
    rising = bool((np.diff(credit)[sizes.cells()[1][1:] > 0] >= 0).all())
    return Objective(credit, _union_table(sizes, credit), tax, rising)


def clique_objective(sizes: Sizes, pair_weights: Floats, resolution: float) -> Objective:
    """Modularity of the projection that gives each pair in an edge its size's weight.

    ``credit(d, c)`` is proportional to ``c (c - 1)`` and ``tax(p) = p**2``: no clique is built.
    """
    count = sizes.cells()[1]
    total = (sizes.weights * pair_weights * sizes.sizes * (sizes.sizes - 1)).sum()
    credit = np.repeat(pair_weights / total, sizes.sizes + 1) * count * (count - 1)
    tax = np.full(_TAX_STEPS + 2, float(resolution))
    return Objective(credit, _union_table(sizes, credit), tax, True)


def blend(first: Objective, second: Objective, share: float) -> Objective:
    """``(1 - share) * first + share * second``."""
    return Objective(
        credit=(1 - share) * first.credit + share * second.credit,
        union=(1 - share) * first.union + share * second.union,
        tax=(1 - share) * first.tax + share * second.tax,
        superadditive=first.superadditive and second.superadditive,
    )


def _union_table(sizes: Sizes, credit: Floats) -> Floats:
    size, count = sizes.cells()
    whole = np.arange(len(credit)) - count + size
    return credit[whole] - credit - credit[whole - count]


@helper
def tax_on(objective: Objective, volume: float) -> float:
    """The interpolated tax. It is one fixed function of the volume, so moves cannot cycle."""
    position = volume * _TAX_STEPS
    step = np.uint32(position)
    low, high = objective.tax[step], objective.tax[step + 1]
    return (low + (position - step) * (high - low)) * volume * volume


@helper
def joining_credit(objective: Objective, row: int, count: int, others: int) -> float:
    """``credit(d, count + others) - credit(d, count) - credit(d, others)``."""
    credit = objective.credit
    return credit[row + count + others] - credit[row + count] - credit[row + others]
