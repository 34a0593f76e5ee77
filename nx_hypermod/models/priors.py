"""What a blockmodel's search charges for a partition itself, in the units of ``Q / W``."""

import numpy as np

from ..engine.arrays import Floats
from ..engine.louvain.objective import Objective, Prior, tax_shares

# The prior is flat below this share, where its table could not follow it.
_LEAST_SHARE = 1e-7


def size_prior(strength: float, volumes: Floats) -> Prior:
    """The prior on sizes, about the share of the group that a typical member is in."""
    return Prior(on_sizes=strength, typical_share=float(np.exp((volumes * np.log(volumes)).sum())))


def with_prior(objective: Objective, prior: Prior, scale: float) -> Objective:
    """An objective in units of ``scale``, less the prior."""
    if not (prior.on_count or prior.on_sizes):
        return objective
    shares = np.maximum(tax_shares(len(objective.tax) - 2), _LEAST_SHARE)
    tax = prior.on_sizes * np.log1p(prior.typical_share / shares) / shares
    return objective._replace(
        tax=objective.tax + tax / scale, prior=prior.on_count / scale, superadditive=False
    )


def joins_strangers(prior: Prior, repels: bool) -> bool:
    """Whether a node should try groups that it shares no edge with.

    The prior on sizes would lump small components together, so then only repulsion is a reason.
    """
    return repels or not prior.on_sizes
