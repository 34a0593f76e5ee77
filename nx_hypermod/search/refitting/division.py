"""Meeting a count above the natural one, by dividing the groups that there are.

No score of the whole would do that. Where a group has no parts, it loses least by shedding its
loosest nodes, so the best partition would be the same groups and some singletons.
"""

import math
from functools import partial

import numpy as np

from ...engine.arrays import Ids
from ...engine.threads import side_by_side
from ...models.contract import Fit, Model, Problem
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from ..leiden.constrained import ConstrainedOptimiser
from ..scan import ResolutionScan


def must_divide(groups: Ids, constraints: Constraints) -> bool:
    """Whether an exact count is above that of the groups that are not tiny."""
    count, bounds = int((np.bincount(groups) >= tuning.LEAST_GROUP).sum()), constraints.bounds
    return 0 < count < bounds.fewest == bounds.most and not constraints.fixes_all_communities()


def best_division(
    model: Model,
    within: Problem,
    groups: Ids,
    constraints: Constraints,
    seed: np.random.SeedSequence,
    monitor: Monitor,
) -> Fit:
    """Split each group by the problem ``within`` it, and merge the parts down to the count.

    Parts that mean nothing merge at the least cost, so real ones are the last to go.
    """
    least = _least_size(groups, constraints.bounds.most)
    constraints, scan = constraints.with_least_size(least), ResolutionScan(within, seed, monitor)
    step = _step_with_enough_parts(scan, constraints.bounds.most, least)

    def merged(softening: float, rng: np.random.Generator) -> Fit:
        problem = within.at(softening * 2**step)
        optimiser = ConstrainedOptimiser(problem, constraints, rng, monitor)
        return model.fit(optimiser.iterate([problem.objective], scan.at(step), tuning.TOLERANCE))

    def merit(fit: Fit) -> tuple[int, float]:
        """A part that is held up by the least size is no real one, unless tiny ones are due."""
        pressed = int((np.bincount(fit.labels) == least).sum())
        return -pressed if least >= tuning.LEAST_GROUP else 0, fit.score

    rngs = map(np.random.default_rng, seed.spawn(len(tuning.DIVISION_SOFTENINGS)))
    runs = [partial(merged, *own) for own in zip(tuning.DIVISION_SOFTENINGS, rngs, strict=True)]
    return max(side_by_side(runs, len(within.space.level.pins)), key=merit)


def _least_size(groups: Ids, count: int) -> int:
    """A share of the mean size, and no tiny part if half the mean allows. No real group is less."""
    sizes, mean = np.bincount(groups), len(groups) / count
    least = max(int(tuning.TINY_SHARE * mean), min(round(mean / 2), tuning.LEAST_GROUP), 1)
    return min(least, int(sizes[sizes >= tuning.LEAST_GROUP].min()))


def _step_with_enough_parts(scan: ResolutionScan, count: int, least: int) -> float:
    """It gives up once most nodes are in tiny parts, as a higher step would only add to them."""
    step = 0.0
    for _ in range(tuning.MAX_RAISES):
        sizes = np.bincount(parts := scan.at(step))
        if (enough := np.count_nonzero(sizes >= least)) >= count or np.median(sizes[parts]) < least:
            break
        step += math.log2(max(count / enough, tuning.LEAST_RAISE)) / 2
    scan.at(step)
    return step
