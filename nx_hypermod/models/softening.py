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
# A count drawn by chance spreads by up to ``0.5 sqrt(d)``. One blur is about that, and one is half.
_WIDTHS = 0.6, 0.25


def softened_rules(sizes: Sizes, rule: Objective) -> tuple[Objective, ...]:
    """Ever closer to a rule that pays only majorities. One that pays only whole edges gets none."""
    if not pays_only_majorities(sizes, rule) or pays_only_whole_edges(sizes, rule):
        return ()
    return tuple(softened(sizes, rule.credit, width) for width in _WIDTHS)


def pays_only_majorities(sizes: Sizes, rule: Objective) -> bool:
    """Whether credit begins above half of an edge, and never falls from there."""
    size, count = sizes.cells()
    return rule.superadditive and not rule.credit[2 * count <= size].any()


def pays_only_whole_edges(sizes: Sizes, rule: Objective) -> bool:
    """Whether it is a strict rule, with any credit of 0 or more for each size."""
    size, count = sizes.cells()
    return rule.superadditive and not rule.credit[count < size].any()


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
