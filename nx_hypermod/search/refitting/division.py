"""Meeting a count above the natural one, by dividing the groups that there are.

No score of the whole would do that. Where a group has no parts, it loses least by shedding its
loosest nodes, so the best partition would be the same groups and some singletons.
"""

import math
from functools import partial

import numpy as np

from ...engine.arrays import Ids, Offsets
from ...engine.levels.level import coarse_labels
from ...engine.threads import side_by_side
from ...models.contract import Fit, Model, Problem
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from ..leiden.constrained import ConstrainedOptimiser
from ..scan import ResolutionScan


def must_divide(groups: Ids, constraints: Constraints) -> bool:
    """Whether an exact count is above that of some gapless groups."""
    bounds = constraints.bounds
    return (
        int(groups.max()) + 1 < bounds.fewest == bounds.most
        and not constraints.fixes_all_communities()
    )


def best_division(
    model: Model,
    within: Problem,
    groups: Ids,
    constraints: Constraints,
    seed: np.random.SeedSequence,
    monitor: Monitor,
) -> Fit:
    """Split each group by the problem ``within`` it, and merge the parts down to the count.

    Parts that mean nothing merge at the least cost, so real ones are the last to go. Parts of two
    groups join only if the other constraints call for it.
    """
    count, sizes = constraints.bounds.most, np.bincount(groups)
    least, scan = _least_size(sizes, count), ResolutionScan(within, seed, monitor)
    step = _step_with_enough_parts(scan, groups, count, least)
    # A group that is below the least size stays as it is, so one of its nodes makes up the lack.
    loads = constraints.loads.copy()
    loads[np.unique(groups, return_index=True)[1]] += np.maximum(least - sizes, 0)
    nested = constraints.with_least_size(least)._replace(loads=loads)
    loose = constraints.with_least_size(min(least, int(sizes.min())))

    def merged(parts: Ids, resolution: float, rng: np.random.Generator) -> Fit:
        problem, labels = within.at(resolution), parts
        for own in (nested, loose):
            optimiser = ConstrainedOptimiser(
                problem, own, rng, monitor, tries_strangers=own is loose
            )
            labels = optimiser.iterate([problem.objective], labels, tuning.TOLERANCE)
            if loose.are_met(labels):
                break
        return model.fit(labels)

    def merit(fit: Fit) -> tuple[int, float]:
        """A part that is held up by the least size is no real one, unless tiny ones are due."""
        pressed = int((np.bincount(fit.labels) == least).sum())
        return -pressed if least >= tuning.LEAST_PART else 0, fit.score

    def best_from(step: float) -> Fit:
        parts, resolutions = scan.at(step), [x * 2**step for x in tuning.DIVISION_SOFTENINGS]
        rngs = map(np.random.default_rng, seed.spawn(len(resolutions)))
        runs = [partial(merged, parts, *own) for own in zip(resolutions, rngs, strict=True)]
        return max(side_by_side(runs, len(within.space.level.pins)), key=merit)

    best = best_from(step)
    # A part that is held up shows that there were too few to choose from.
    return best if merit(best)[0] == 0 else max(best, best_from(step + 0.5), key=merit)


def _least_size(sizes: Offsets, count: int) -> int:
    """A share of the mean size, and not tiny if half the mean allows. The groups must have room."""
    mean = sizes.sum() / count
    least = max(int(tuning.TINY_SHARE * mean), min(round(mean / 2), tuning.LEAST_PART), 1)
    while np.maximum(sizes // least, 1).sum() < count:
        least -= 1
    return least


def _step_with_enough_parts(scan: ResolutionScan, groups: Ids, count: int, least: int) -> float:
    """It gives up once most nodes are in tiny parts, as a higher step would only add to them."""
    step = 0.0
    for _ in range(tuning.MAX_RAISES):
        sizes = np.bincount(parts := scan.at(step))
        by_group = np.bincount(coarse_labels(groups, parts, len(sizes)), sizes >= least)
        if (enough := np.maximum(by_group, 1).sum()) >= count or np.median(sizes[parts]) < least:
            break
        step += math.log2(max(count / enough, tuning.LEAST_RAISE)) / 2
    return step
