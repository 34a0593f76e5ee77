"""The degree-corrected length: what a move changes in it.

Given every degree and every block's count A, the tuples cost ``sum log e! - sum log A!`` and a
constant, where e is a community's degree (Peixoto 2017). The counts are one sparse histogram.
"""

import math

from ..jit import helper
from .binomials import log_histograms
from .blocks import Side, Table, find_block


@helper
def histogram_change(
    contexts: float, total: float, table: Table, count: int, new_count: int, more_filled: int
) -> float:
    """What the histogram costs more, as one type's ``count`` of communities changes."""
    after = log_histograms(contexts * new_count, float(table.filled[0] + more_filled), total)
    return after - log_histograms(contexts * count, float(table.filled[0]), total)


@helper
def cost_of_shifting(
    side: Side, table: Table, node: int, community: int, sign: float
) -> tuple[float, int]:
    """The change in the tuples' cost, and in the filled blocks, that `shift` would make."""
    cost, degree, more_filled = 0.0, 0.0, 0
    for i in range(side.starts[node], side.starts[node + 1]):
        before = table.blocks[find_block(table, community, side.contexts[i])].count
        after = before + sign * side.counts[i]
        cost -= math.lgamma(after + 1) - math.lgamma(before + 1)
        more_filled += (before == 0) - (after == 0)
        degree += side.counts[i]
    own = table.communities[community].degree
    return cost + math.lgamma(own + sign * degree + 1) - math.lgamma(own + 1), more_filled
