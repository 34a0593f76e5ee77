"""A start for the strict rule on large edges: a dense core, and the rest.

There the best partition is often one giant community, less the nodes that free the most volume
for the fewest cut edges. No move finds those nodes, as a cut pays only once many have left.
"""

from collections.abc import Iterator

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.levels.level import Level
from ...engine.levels.loads import shared_weights, shedding_losses
from ...engine.louvain.objective import Objective, tax_shares
from .. import tuning


def core_and_rest(level: Level, rule: Objective) -> Ids:
    """Label 0 for the best set of the densest nodes, or of the busiest; and 1 for the others."""
    cuts = (_best_cut(level, rule, loads) for loads in (*_loads(level), level.volumes))
    return max(cuts, key=lambda cut: cut[1])[0]


def _loads(level: Level) -> Iterator[Floats]:
    """Each edge shares out its weight, and a node's load is what it gets for its volume.

    Each round gives less to those that were loaded, which evens out the loads in a dense set and
    leaves them above the rest. That is proportional response, as for the densest subgraph.
    """
    appeals = np.ones(len(level.volumes))
    for _ in range(tuning.CORE_ROUNDS):
        loads = shared_weights(level, appeals)
        loads = np.clip(loads / np.maximum(level.volumes, 1e-300), 1e-30, 1e30)
        appeals /= loads
        yield loads


def _best_cut(level: Level, rule: Objective, loads: Floats) -> tuple[Ids, float]:
    """Shed the least loaded nodes, as many as is best for the term of those that are left."""
    # With the node in the low bits, so that any way to sort gives one order.
    keys = loads.astype(np.float32).view(np.uint32).astype(np.int64) << 32 | np.arange(len(loads))
    order = np.sort(keys) & 0xFFFFFFFF
    ranks = np.empty(len(order), np.uint32)
    ranks[order] = np.arange(len(order))
    shares = np.abs(1 - level.volumes[order].cumsum())
    scores = (
        -shedding_losses(level, rule.credit, ranks).cumsum()
        - np.interp(shares, tax_shares(len(rule.tax) - 2), rule.tax) * shares**2
    )
    return (ranks <= scores.argmax()).astype(np.uint32), float(scores.max())
