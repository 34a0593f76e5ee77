"""The default method's way from its best free partition to one that meets some constraints."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.threads import side_by_side
from ...models.contract import Fit, Model
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from ..leiden.constrained import ConstrainedOptimiser
from ..scan import ResolutionScan, effective_count
from .ascent import Ascent, Round, best_fit
from .diffusion import can_diffuse, diffused


class Known(NamedTuple):
    """What is known before the search. Each partition has a label for every node."""

    free: Ids  # the best partition under no constraints
    scan: ResolutionScan  # of the model's projection
    starts: list[Ids]  # partitions that meet the constraints
    is_described: Flags  # the nodes that the model's score depends on


def constrained_best(
    model: Model,
    constraints: Constraints,
    known: Known,
    rounds: int,
    seed: np.random.SeedSequence,
    monitor: Monitor,
) -> Fit:
    """One run: several starts that meet the constraints, and an ascent from the best of them."""
    projection = model.projection()

    def optimiser(resolution: float) -> ConstrainedOptimiser:
        rng = np.random.default_rng(seed.spawn(1)[0])
        return ConstrainedOptimiser(projection.at(resolution), constraints, rng, monitor)

    bounds, runs = constraints.bounds, list[Callable[[], Ids]]()
    count = min(
        max(effective_count(projection.space.shares(known.free)), bounds.fewest), bounds.most
    )
    step = known.scan.fine_enough(count)
    softer = tuning.SOFTER * 2**step
    if constraints.fixes_all_communities() and can_diffuse(projection, constraints.fixed):
        spread = diffused(projection, constraints.fixed, known.free)
        runs += [partial(_settled, optimiser(x), spread) for x in (1.0, softer)]
    else:
        runs += [partial(_merged, optimiser(x), known.free) for x in (1.0, 2**step / 2)]
        runs.append(partial(_merged, optimiser(softer), known.scan.at(step)))
    if bounds.smallest > 1:  # merging may beat filling with strangers
        runs.append(partial(optimiser(1.0).join, projection.objective, known.free))
    runs += [start.copy for start in known.starts]

    def fitted(run: Callable[[], Ids]) -> Fit:
        fit = model.fit(run())
        monitor.on_pass()
        return fit

    pins = len(model.space.level.pins)
    start = best_fit(*side_by_side([partial(fitted, run) for run in runs], pins))
    # By single nodes, since whole pieces would leave the fixed ones behind.
    steps = Round(moves_sets=False, samples=True)
    ascent = Ascent(model, start, constraints, steps, seed, monitor)
    best = ascent.run(rounds)
    # The score cannot place these, so they join their neighbours where there is room.
    is_loose = ~known.is_described | (np.bincount(best.labels)[best.labels] == 1)
    eager = optimiser(2 ** tuning.DEFAULT_STEPS[0])
    return model.fit(eager.place(eager.problem.objective, best.labels, is_loose))


def _merged(optimiser: ConstrainedOptimiser, labels: Ids) -> Ids:
    return optimiser.iterate([optimiser.problem.objective], labels, tuning.TOLERANCE)


def _settled(optimiser: ConstrainedOptimiser, labels: Ids) -> Ids:
    return optimiser.move(optimiser.problem.objective, labels, tuning.TOLERANCE).labels
