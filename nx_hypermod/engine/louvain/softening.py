"""A rule with its steps worn down, so that a node feels an edge before it tips it.

In a large edge, one node's move seldom crosses the count at which credit jumps, and the rule is
flat all around a partition. Each count is therefore blurred by noise that grows as ``sqrt(d)``, as
the count of an edge drawn by chance does.
"""

import numpy as np

from ..arrays import Floats
from ..jit import kernel
from ..levels.score import expected_credit
from ..levels.sizes import Sizes
from .objective import Objective, tax_shares, union_table

# Credit below this share of a whole edge's is none, so that a tally's tail can still be skipped.
_FAINT = 1e-3
_TAX_STEPS = 128


def softened(sizes: Sizes, credit: Floats, width: float) -> Objective:
    """The objective, at resolution 1, for credit that never falls as c rises.

    Its credit is ``E credit(d, c + x)``, where ``P(x)`` falls as ``exp(-|x| / (width sqrt(d)))``.
    That is shifted and scaled, so that a lone member earns 0 and a whole edge what it did.
    """
    soft, (size, count) = credit.copy(), sizes.cells()
    _blur(sizes, np.exp(-1 / (width * np.sqrt(sizes.sizes))), soft)
    none = np.repeat(sizes.rows, sizes.sizes + 1)
    soft -= soft[none] + count * (soft[none + 1] - soft[none])
    whole = soft[none + size]
    is_felt = (whole > 0) & (soft > _FAINT * whole)
    soft = np.divide(soft * credit[none + size], whole, np.zeros(len(soft)), where=is_felt)
    shares = tax_shares(_TAX_STEPS)
    tax = expected_credit(sizes, soft, shares) / shares**2
    return Objective(soft, union_table(sizes, soft), tax, superadditive=True)


@kernel
def _blur(sizes: Sizes, decays: Floats, credit: Floats) -> None:
    """A running mean up each row of the table, and then one down it."""
    for j in range(len(decays)):
        first, last = sizes.rows[j], sizes.rows[j] + sizes.sizes[j]
        whole = credit[last]
        for cell in range(first + 1, last + 1):
            credit[cell] += decays[j] * (credit[cell - 1] - credit[cell])
        # Beyond the row, the first mean would go on rising towards the credit of a whole edge.
        credit[last] = whole - (whole - credit[last]) / (1 + decays[j])
        for cell in range(last - 1, first - 1, -1):
            credit[cell] += decays[j] * (credit[cell + 1] - credit[cell])
