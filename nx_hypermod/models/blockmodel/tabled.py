"""The affinities whose likelihood is a credit table and a tax, and so runs on the engine."""

from abc import abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from ...engine.arrays import Ids
from ...engine.blockmodel.majorities import class_log_chances, class_weights, paid_cells
from ...engine.levels.level import compact
from ...engine.levels.score import earned_credit
from ...engine.levels.sizes import Sizes
from ...engine.louvain.objective import Prior, blend
from ...search.leiden import leiden_iteration
from ...search.moves import move_nodes
from ...search.refitting.starts import climbed_start
from ..modularity import Problem
from .affinities import CUT, WHOLE, Affinity, Class
from .family import ROUND_TOLERANCE, Family
from .likelihood import Likelihood, clique_likelihood, likelihood_problem, majority_likelihood
from .observed import Observed
from .statistics import LogRatios, Statistics, statistics_of

# The likelihood alone is blind to a node in no paid hyperedge. This much of a clique objective
# keeps such nodes with their neighbours while the groups form.
_GUIDE_SHARE = 0.3


class Tabled(Family):
    """A family that the engine can search."""

    @abstractmethod
    def likelihood(self, log_ratios: LogRatios) -> Likelihood:
        """The likelihood of fixed parameters, as the engine's tables."""

    def problem(self, log_ratios: LogRatios, prior: Prior) -> Problem:
        """The problem of finding the best partition under fixed parameters."""
        score = partial(self.score, log_ratios=log_ratios, prior=prior)
        level, layout = self.observed.level, self.observed.layout
        return likelihood_problem(level, layout, self.likelihood(log_ratios), prior, score)

    def afresh(
        self, log_ratios: LogRatios, rng: np.random.Generator, on_level: Callable[[], None]
    ) -> Ids:
        """A pass from singletons, at the resolution that some parameters imply."""
        guide = self.likelihood(log_ratios).guides["degree"]
        return climbed_start(self.observed, guide, rng, on_level)

    def improve(
        self,
        labels: Ids,
        log_ratios: LogRatios,
        prior: Prior,
        rng: np.random.Generator,
        on_level: Callable[[], None],
    ) -> list[Ids]:
        problem = self.problem(log_ratios, prior)
        guided = blend(problem.rule, problem.guides["degree"], _GUIDE_SHARE)
        labels = leiden_iteration(problem, [guided], labels, rng, ROUND_TOLERANCE, on_level)
        results = []
        for objective in (guided, problem.rule):
            moved = move_nodes(
                problem.level, problem.layout, objective, labels, rng, ROUND_TOLERANCE
            )
            labels = compact(moved.labels)[0]
            results.append(labels)
        return results


class MajorityClasses:
    """The classes of the all-or-nothing or the majority affinity, and their places in a table."""

    def __init__(self, affinity: Affinity, sizes: Sizes) -> None:
        by_majority = affinity == "majority"
        self.least = sizes.sizes // 2 + 1 if by_majority else sizes.sizes
        self.places = np.union1d(sizes.rows, paid_cells(sizes, self.least).places)
        size, count = (column[self.places].tolist() for column in sizes.cells())
        keys = count if by_majority else [WHOLE if members else CUT for members in count]
        self.classes: list[Class] = list(zip(size, keys, strict=True))


class Majorities(Tabled):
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

    def likelihood(self, log_ratios: LogRatios) -> Likelihood:
        table = np.zeros(self._table.places[-1] + 1)
        table[self._table.places] = log_ratios(self._table.classes)
        return majority_likelihood(self.observed.sizes, self._table.least, table)


class Cliques(Tabled):
    """The paper's Graph MLL: a planted partition on the projection, which is never built."""

    _LINKS = Sizes(np.array([2]), np.array([0]), np.ones(1))
    _CLASSES: tuple[Class, Class] = (2, CUT), (2, WHOLE)

    def statistics(self, labels: Ids) -> Statistics:
        observed = self.observed
        size, count = observed.sizes.cells()
        ends = count * (size - count), count * (count - 1)  # of cut links, and of whole ones
        shares = [earned_credit(observed.base, x / (size - 1) / 2, labels) for x in ends]
        chances = class_log_chances(self._LINKS, self._LINKS.sizes, observed.volumes(labels))
        weights = observed.count * np.array(shares)
        return statistics_of(self._CLASSES, weights, chances[[0, 2]] + np.log(weights.sum()))

    def likelihood(self, log_ratios: LogRatios) -> Likelihood:
        log_between, log_inside = log_ratios(self._CLASSES).tolist()
        return clique_likelihood(self.observed.sizes, log_inside, log_between)
