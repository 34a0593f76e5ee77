"""What the default method adds to the evidence when it chooses between partitions."""

import math

import numpy as np

from ...engine.arrays import Floats
from ..contract import Fit, Problem, Term
from ..priors import charged, size_prior
from .score import label_cost

# Evidence is flat near its top, and a user can merge two communities more easily than split one.
FINENESS = 0.02


def fineness(nats: Floats | float, concentration: Floats | float) -> Floats:
    """`FINENESS` of the evidence, for each halving of the concentration ``sum p**2``."""
    return np.maximum(nats, 0) * FINENESS * -np.log2(concentration)


class Fineness(Term):
    """The `fineness`. One community comes last, as any other partition may yet be improved."""

    def score(self, fit: Fit) -> float:
        if len(fit.shares) == 1:
            return -math.inf
        return float(fineness(fit.base_score, fit.shares @ fit.shares))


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
