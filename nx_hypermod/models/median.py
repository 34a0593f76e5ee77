"""The median of some partitions, as a problem for the search.

It keeps two nodes together if most of the partitions do, as far as that can be had for all pairs:
``sum over pairs in one community of (the share of partitions that join them - 1/2)``. With each of
their communities as an edge, that is a clique objective whose tax is on the number of nodes.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.contraction import lowest_level
from ..engine.levels.level import Level
from ..engine.levels.score import earned_credit
from ..engine.levels.sizes import base_level
from ..engine.louvain.layout import lay_out
from ..engine.louvain.objective import Objective, tax_shares, union_table
from .modularity import Problem

_MAJORITY = 0.5 - 1e-6  # a tie joins


def median_problem(partitions: Sequence[Ids]) -> Problem | None:
    """For gapless labels. None if no partition joins any two nodes."""
    count, lengths, pins = len(partitions[0]), [], []
    for labels in partitions:
        own, order = np.bincount(labels), labels.argsort(kind="stable")
        lengths.append(own[own > 1])
        pins.append(order[own[labels[order]] > 1].astype(np.uint32))
    edge_sizes = np.concatenate(lengths)
    if len(edge_sizes) == 0:
        return None
    base, sizes = base_level(edge_sizes, np.concatenate(pins), np.ones(len(edge_sizes)), count)
    level = lowest_level(base._replace(volumes=np.full(count, 1 / count)), merges_all=True)
    # In units of all the pairs that the partitions join, counted both ways round.
    pairs, members = float(edge_sizes @ (edge_sizes - 1.0)), sizes.cells()[1]
    credit = members * (members - 1.0) * len(edge_sizes) / pairs
    tax = _MAJORITY * len(partitions) * count**2 / pairs
    rule = Objective(credit, union_table(sizes, credit), np.full(len(tax_shares()), tax), True)
    score, guides = partial(_score, level, credit, tax), {"degree": rule, "pairs": rule}
    return Problem(level, lay_out(level), rule, guides, rule, score, threshold=0.0)


def _score(level: Level, credit: Floats, tax: float, labels: Ids) -> float:
    shares = np.bincount(labels, level.volumes)
    return earned_credit(level, credit, labels) - tax * float(shares @ shares)
