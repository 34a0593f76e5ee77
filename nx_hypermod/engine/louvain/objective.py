"""What the search maximises: ``sum_e w_e sum_C credit(d, c) - sum_C tax(volume of C)``."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..jit import helper
from ..levels.score import expected_credit
from ..levels.sizes import Sizes
from ..tuples import passed_whole

_TAX_STEPS = 512


@passed_whole
class Objective(NamedTuple):
    """An objective as tables, so that one compiled search serves them all."""

    credit: Floats  # credit(d, c), laid out by Sizes
    union: Floats  # credit(d, d) - credit(d, c) - credit(d, d - c), laid out the same way
    tax: Floats  # tax(p) / p**2 at each of `tax_shares`
    superadditive: bool  # credit rises with c, and merging communities never lowers the tax
    prior: float = 0.0  # the objective also loses this times the log of the number of communities
    # A node tries this many of the largest communities, whether or not they pull it.
    open_count: int = 0


class Prior(NamedTuple):
    """``on_count * log k + on_sizes * sum_C p_C log(1 + typical_share / p_C)``.

    The first term is the paper's. For a group far below the typical share, the second is the
    entropy of its labels, so that chance clumps dissolve. Unlike the entropy it levels off, and
    does not draw groups of ordinary size into one.
    """

    on_count: float = 0.0
    on_sizes: float = 0.0
    typical_share: float = 1.0


def tax_shares(steps: int = _TAX_STEPS) -> Floats:
    """Where a tax is tabulated: at equal steps of ``sqrt(p)`` from 0 to 1, and one beyond.

    The steps are finest at the small shares that most communities have.
    """
    shares = (np.arange(steps + 2) / steps) ** 2
    shares[0], shares[-1] = 1e-12, 1.0
    return shares


def modularity_objective(sizes: Sizes, credit: Floats, resolution: float) -> Objective:
    """The objective whose tax is the credit that the Chung-Lu null model expects."""
    shares = tax_shares()
    tax = resolution * expected_credit(sizes, credit, shares) / shares**2
    return Objective(credit, union_table(sizes, credit), tax, rises_with_count(sizes, credit))


def rises_with_count(sizes: Sizes, credit: Floats) -> bool:
    """Whether credit never falls as c rises: superadditivity, where only majorities earn."""
    return bool((np.diff(credit)[sizes.cells()[1][1:] > 0] >= 0).all())


def at_resolution(objective: Objective, resolution: float) -> Objective:
    """With its tax multiplied."""
    return objective._replace(tax=objective.tax * resolution)


def blend(first: Objective, second: Objective, share: float) -> Objective:
    """``(1 - share) * first + share * second``."""
    return Objective(
        credit=(1 - share) * first.credit + share * second.credit,
        union=(1 - share) * first.union + share * second.union,
        tax=(1 - share) * first.tax + share * second.tax,
        superadditive=first.superadditive and second.superadditive,
        prior=(1 - share) * first.prior + share * second.prior,
        open_count=max(first.open_count, second.open_count),
    )


def union_table(sizes: Sizes, credit: Floats) -> Floats:
    """`Objective.union` for a credit table."""
    size, count = sizes.cells()
    whole = np.arange(len(credit)) - count + size
    return credit[whole] - credit - credit[whole - count]


@helper
def tax_on(objective: Objective, volume: float) -> float:
    """The interpolated tax. It is one fixed function of the volume, so moves cannot cycle."""
    position = np.sqrt(abs(volume)) * (len(objective.tax) - 2)  # rounding can leave it below 0
    step = np.uint32(position)
    low, high = objective.tax[step], objective.tax[step + 1]
    return (low + (position - step) * (high - low)) * volume * volume


@helper
def joining_credit(objective: Objective, row: int, count: int, others: int) -> float:
    """``credit(d, count + others) - credit(d, count) - credit(d, others)``."""
    credit = objective.credit
    return credit[row + count + others] - credit[row + count] - credit[row + others]
