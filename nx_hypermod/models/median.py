"""The median of some partitions.

It keeps two nodes together if most of the partitions do, as far as that can be had for all pairs:
``sum over pairs in one community of (the share of partitions that join them - 1/2)``. With each of
their communities as an edge, that is a clique objective whose tax is on the number of nodes.
"""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Ids
from ..engine.levels.contraction import lowest_level
from ..engine.levels.score import earned_credit
from ..engine.levels.sizes import base_level
from ..engine.louvain.objective import Objective, tax_shares, union_table
from .contract import Fit, Model, Problem, plain_problem
from .space import Space

_MAJORITY = 0.5 - 1e-6  # a tie joins


class Median(Model):
    """For gapless labels, of which some must join two nodes."""

    def __init__(self, partitions: Sequence[Ids]) -> None:
        count, lengths, pins = len(partitions[0]), [], []
        for labels in partitions:
            own, order = np.bincount(labels), labels.argsort(kind="stable")
            lengths.append(own[own > 1])
            pins.append(order[own[labels[order]] > 1].astype(np.uint32))
        edge_sizes = np.concatenate(lengths)
        base, sizes = base_level(edge_sizes, np.concatenate(pins), np.ones(len(edge_sizes)), count)
        level = lowest_level(base._replace(volumes=np.full(count, 1 / count)), merges_all=True)
        super().__init__(Space(level, sizes))
        # In units of all the pairs that the partitions join, counted both ways round.
        pairs, members = float(edge_sizes @ (edge_sizes - 1.0)), sizes.cells()[1]
        credit = members * (members - 1.0) * len(edge_sizes) / pairs
        tax = np.full(len(tax_shares()), _MAJORITY * len(partitions) * count**2 / pairs)
        self._objective = Objective(credit, union_table(sizes, credit), tax, True)

    def _fit(self, labels: Ids) -> Fit:
        shares, objective = self.space.shares(labels), self._objective
        earned = earned_credit(self.space.level, objective.credit, labels)
        score = earned - float(objective.tax[0] * (shares @ shares))
        return Fit(labels, score, score, np.bincount(labels), shares)

    def _problem(self, fit: Fit | None) -> Problem:
        return plain_problem(self.space, self._objective)
