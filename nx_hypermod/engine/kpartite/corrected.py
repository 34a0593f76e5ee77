"""The degree-corrected length: what a move changes in it.

Given every degree and every block's count A, the tuples cost ``sum log e! - sum log A!`` and a
constant, where e is a community's degree (Peixoto 2017). The counts are one sparse histogram.
"""

import numpy as np

from ..jit import helper, span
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
    logs, cost, degree, more_filled = side.log_factorials, 0.0, 0.0, 0
    for i in span(side.starts, node):
        before = table.blocks[find_block(table, community, side.contexts[i])].count
        after = before + sign * side.counts[i]
        cost -= logs[np.uint32(after)] - logs[np.uint32(before)]
        more_filled += (before == 0) - (after == 0)
        degree += side.counts[i]
    own = table.communities[community].degree
    return cost + logs[np.uint32(own + sign * degree)] - logs[np.uint32(own)], more_filled
