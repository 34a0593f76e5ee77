"""What a likelihood is charged for the partition itself."""

import math

import numpy as np

from ..engine.louvain.objective import Objective, Prior, tax_shares
from .contract import Fit, Problem, Term

# Edges repel once whole ones lose this share of all credit. Below it, a negative credit is noise.
REPELLING = 0.05
# Where edges repel, a node also tries this many of the largest communities that do not pull it.
OPEN_COUNT = 8
# The prior is flat below this share, where its table could not follow it.
_LEAST_SHARE = 1e-7
# The table has so many steps below the typical share. With few, its corners would trap the sizes.
_STEPS_BELOW_TYPICAL = 32


class LabelEntropy(Term):
    """The nats that it takes to give every node its label."""

    def score(self, fit: Fit) -> float:
        return float(fit.sizes @ np.log(fit.sizes / fit.sizes.sum()))

    def added_to(self, problem: Problem, fit: Fit | None) -> Problem:
        if fit is None or problem.nats is None:
            return problem
        return with_prior(problem, size_prior(fit, problem.nats))


class CountPrior(Term):
    """The prior of Chodrow, Veldt and Benson: ``-n log k`` for n nodes in k groups."""

    def __init__(self, node_count: int) -> None:
        self._node_count = node_count

    def score(self, fit: Fit) -> float:
        return -self._node_count * math.log(len(fit.sizes))

    def added_to(self, problem: Problem, fit: Fit | None) -> Problem:
        if problem.nats is None:
            return problem
        return with_prior(problem, Prior(on_count=self._node_count / problem.nats))


def size_prior(fit: Fit, nats: float) -> Prior:
    """The prior on sizes near a fit, in units of so many nats.

    It levels off at the share of the community that a typical member is in.
    """
    typical_share = float(np.exp((fit.shares * np.log(fit.shares)).sum()))
    return Prior(on_sizes=int(fit.sizes.sum()) / nats, typical_share=typical_share)


def with_prior(problem: Problem, prior: Prior) -> Problem:
    """Less a prior that is in the objective's units. Refinement goes without it."""
    # The prior on sizes would lump small components together, so then only repulsion is a reason
    # to try communities that a node shares no edge with.
    is_open = problem.repels or not prior.on_sizes
    if problem.symmetric is not None:
        return problem._replace(symmetric=problem.symmetric._replace(prior=prior, open=is_open))
    objective, smooth = (
        charged(own, prior)._replace(open_count=OPEN_COUNT * is_open)
        for own in (problem.objective, problem.smooth)
    )
    guides = {name: charged(guide, prior) for name, guide in problem.guides.items()}
    return problem._replace(
        objective=objective, smooth=smooth, guides=guides, keeps_connected=False
    )


def charged(objective: Objective, prior: Prior) -> Objective:
    """One objective, less a prior in its units."""
    steps = len(objective.tax) - 2
    steps_below = steps * math.sqrt(max(prior.typical_share, _LEAST_SHARE))
    finer = math.ceil(_STEPS_BELOW_TYPICAL / steps_below)
    tax = np.interp(np.arange(finer * steps + 2) / finer, np.arange(steps + 2), objective.tax)
    shares = np.maximum(tax_shares(finer * steps), _LEAST_SHARE)
    tax += prior.on_sizes * np.log1p(prior.typical_share / shares) / shares
    return objective._replace(tax=tax, prior=prior.on_count, superadditive=False)
