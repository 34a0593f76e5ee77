"""Which optimiser a problem and its constraints call for."""

import numpy as np

from ...engine.louvain.layout import TALLY_CAPACITY
from ...models.contract import Problem
from ...parallel.monitor import Monitor
from ..constraints import Constraints
from .constrained import ConstrainedOptimiser
from .optimiser import Optimiser
from .symmetric import SymmetricOptimiser


def optimiser_for(
    problem: Problem,
    constraints: Constraints | None,
    rng: np.random.Generator,
    monitor: Monitor,
    rough_capacity: int = TALLY_CAPACITY,
) -> Optimiser:
    """A symmetric problem takes no constraints."""
    if constraints is not None:
        return ConstrainedOptimiser(problem, constraints, rng, monitor, rough_capacity)
    kind = Optimiser if problem.symmetric is None else SymmetricOptimiser
    return kind(problem, rng, monitor, rough_capacity)
