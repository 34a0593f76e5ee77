"""The affinities whose likelihood is a credit table and a tax, and so runs on the engine."""

import numpy as np

from ...engine.arrays import Ids
from ...engine.blockmodel.majorities import class_log_chances, class_weights, paid_cells
from ...engine.levels.score import earned_credit
from ...engine.levels.sizes import Sizes
from ..contract import Problem
from ..projection.dense import LINKS
from .affinities import CUT, WHOLE, Affinity, Class
from .family import Family
from .likelihood import clique_likelihood, likelihood_problem, majority_likelihood
from .observed import Observed
from .statistics import LogRatios, Statistics, statistics_of


class MajorityClasses:
    """The classes of the all-or-nothing or the majority affinity, and their places in a table."""

    def __init__(self, affinity: Affinity, sizes: Sizes) -> None:
        by_majority = affinity == "majority"
        self.least = sizes.sizes // 2 + 1 if by_majority else sizes.sizes
        self.places = np.union1d(sizes.rows, paid_cells(sizes, self.least).places)
        size, count = (column[self.places].tolist() for column in sizes.cells())
        keys = count if by_majority else [WHOLE if members else CUT for members in count]
        self.classes: list[Class] = list(zip(size, keys, strict=True))


class Majorities(Family):
    """The all-or-nothing and the majority affinity."""

    def __init__(self, affinity: Affinity, observed: Observed) -> None:
        super().__init__(affinity, observed)
        self._table = MajorityClasses(affinity, observed.sizes)

    def statistics(self, labels: Ids) -> Statistics:
        observed, sizes, least = self.observed, self.observed.sizes, self._table.least
        weights = class_weights(observed.base, sizes, least, labels) * observed.count
        log_expected = class_log_chances(sizes, least, observed.volumes(labels))
        log_expected += np.repeat(np.log(sizes.weights * observed.count), sizes.sizes + 1)
        places = self._table.places
        return statistics_of(self._table.classes, weights[places], log_expected[places])

    def likelihood(self, log_ratios: LogRatios, group_count: int) -> Problem:
        table = np.zeros(self._table.places[-1] + 1)
        table[self._table.places] = log_ratios(self._table.classes)
        tables = majority_likelihood(self.observed.sizes, self._table.least, table)
        return likelihood_problem(self.space, tables, self.observed.count)


class Cliques(Family):
    """The paper's Graph MLL: a planted partition on the projection, which is never built."""

    _CLASSES: tuple[Class, Class] = (2, CUT), (2, WHOLE)

    def statistics(self, labels: Ids) -> Statistics:
        observed = self.observed
        size, count = observed.sizes.cells()
        ends = count * (size - count), count * (count - 1)  # of cut links, and of whole ones
        shares = [earned_credit(observed.base, x / (size - 1) / 2, labels) for x in ends]
        chances = class_log_chances(LINKS, LINKS.sizes, observed.volumes(labels))
        weights = observed.count * np.array(shares)
        return statistics_of(self._CLASSES, weights, chances[[0, 2]] + np.log(weights.sum()))

    def likelihood(self, log_ratios: LogRatios, group_count: int) -> Problem:
        log_between, log_inside = log_ratios(self._CLASSES).tolist()
        tables = clique_likelihood(self.observed.sizes, log_inside, log_between)
        return likelihood_problem(self.space, tables, self.observed.count)
