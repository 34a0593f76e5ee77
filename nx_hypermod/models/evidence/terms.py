"""What the default method adds to the evidence when it chooses between partitions."""

import math

import numpy as np

from ...engine.arrays import Ids
from ...engine.louvain.priced import Bounds
from ..contract import Fit, Problem, Term
from ..priors import charged, size_prior
from .score import label_cost

# Evidence is flat near its top, and a user can merge two communities more easily than split one.
FINENESS = 0.02
# A count is met most cheaply by tiny communities, and who asks for one means real groups.
EVENNESS = 0.06


class Fineness(Term):
    """`FINENESS` of the evidence, for each doubling of ``1 / sum p**2``.

    One community comes last, as any other partition may yet be improved.
    """

    def score(self, fit: Fit) -> float:
        if len(fit.shares) == 1:
            return -math.inf
        return max(fit.base_score, 0) * FINENESS * -math.log2(fit.shares @ fit.shares)


class CostByCount(Term):
    """The labels of a partition that beats chance cost the paper's ``n log k``, and not our own."""

    def score(self, fit: Fit) -> float:
        count, node_count = len(fit.sizes), int(fit.sizes.sum())
        if count == 1:
            return -math.inf
        if fit.base_score <= 0:
            return -node_count * math.log(node_count)
        return label_cost(fit.parameters.labels) - node_count * math.log(count)


class LabelCost(Term):
    """Shows single moves what labels cost, so that chance clumps dissolve.

    The score holds that cost already. In a Leiden iteration it would merge true groups too, so
    only the last objective is charged.
    """

    def added_to(self, problem: Problem, fit: Fit | None) -> Problem:
        if fit is None or problem.nats is None:
            return problem
        prior = size_prior(fit, problem.nats)
        prior = prior._replace(on_count=prior.on_sizes)
        return problem._replace(objective=charged(problem.objective, prior))


class Evenness(Term):
    """Takes `EVENNESS` of the savings, times the mean square of the halvings below a usual size."""

    def __init__(self, usual_size: float) -> None:
        self._usual_size = usual_size

    def score(self, fit: Fit) -> float:
        halvings = np.log2(np.maximum(self._usual_size / np.bincount(fit.labels), 1))
        return -EVENNESS * float((halvings**2).mean()) * fit.scale


def usual_size(free: Ids, bounds: Bounds) -> float:
    """The size below which a community counts as small, given the best unconstrained partition.

    Only an exact count calls for even sizes, and the data may have small groups of its own.
    """
    sizes = np.bincount(free)
    if bounds.fewest < bounds.most or sizes.max() == 1:
        return 1.0
    return min(len(free) / bounds.most, float(np.median(sizes[sizes > 1])))
