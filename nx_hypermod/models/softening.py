"""A rule with its steps worn down, so that a node feels an edge before it tips it.

In a large edge, one node's move seldom crosses the count at which credit jumps, and the rule is
flat all around a partition. Each count is therefore blurred by noise that grows as ``sqrt(d)``, as
the count of an edge drawn by chance does.
"""

import numpy as np

from ..engine.arrays import Floats
from ..engine.levels.blur import blur
from ..engine.levels.score import expected_credit
from ..engine.levels.sizes import Sizes
from ..engine.louvain.objective import Objective, tax_shares, union_table

# Credit below this share of a whole edge's is none, so that a tally's tail can still be skipped.
_FAINT = 1e-3
_TAX_STEPS = 128


def softened(sizes: Sizes, credit: Floats, width: float) -> Objective:
    """The objective, at resolution 1, for credit that never falls as c rises.

    Its credit is ``E credit(d, c + x)``, where ``P(x)`` falls as ``exp(-|x| / (width sqrt(d)))``.
    That is shifted and scaled, so that a lone member earns 0 and a whole edge what it did.
    """
    soft, (size, count) = credit.copy(), sizes.cells()
    blur(sizes, np.exp(-1 / (width * np.sqrt(sizes.sizes))), soft)
    none = np.repeat(sizes.rows, sizes.sizes + 1)
    soft -= soft[none] + count * (soft[none + 1] - soft[none])
    whole = soft[none + size]
    is_felt = (whole > 0) & (soft > _FAINT * whole)
    soft = np.divide(soft * credit[none + size], whole, np.zeros(len(soft)), where=is_felt)
    shares = tax_shares(_TAX_STEPS)
    tax = expected_credit(sizes, soft, shares) / shares**2
    return Objective(soft, union_table(sizes, soft), tax, superadditive=True)
