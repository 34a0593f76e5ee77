"""Which partitions a run merges down from, to meet its constraints."""

from collections.abc import Callable

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import Level
from .. import tuning
from ..constraints import Constraints
from ..leiden.constrained import ConstrainedOptimiser
from ..scan import ResolutionScan
from .passes import Found, Passes, Recipe, best_of


def constrained_start(
    passes: Passes,
    constraints: Constraints,
    free_search: Callable[[Ids | None], Found],
    scan: ResolutionScan,
    initial: Ids | None,
) -> Found:
    """From the best free partition, or from a finer one where that would be far too coarse.

    A free partition that meets the constraints is returned as it is, and so polished.
    """
    optimiser = passes.optimiser
    assert isinstance(optimiser, ConstrainedOptimiser)
    rng, problem = optimiser.rng, optimiser.problem
    level, objective = problem.space.level, problem.objective

    def merged(guide: str, labels: Ids) -> Found:
        return passes.run(Recipe(guide, 1.0, rng.uniform(*tuning.MERGING_SHARES)), labels)

    def from_finer() -> Found:
        step = scan.fine_enough(constraints.bounds.fewest * rng.uniform(1, 2))
        return merged("pairs", scan.at(step))

    def or_layers(best: Found) -> Found:
        if not constraints.caps_sizes():
            return best
        labels = core_first_layers(level, constraints.bounds.largest)
        if passes.scored(labels).score <= best.score:
            return best
        return best_of(best, passes.scored(optimiser.join(objective, labels)))

    is_small = len(level.pins) < tuning.BOTH_STARTS_BELOW_PINS
    may_skip_free = initial is None and not is_small and constraints.caps_sizes()
    if may_skip_free and _is_too_coarse(constraints, scan.at(0)):
        return or_layers(from_finer())
    free = free_search(initial)
    if constraints.are_met(free.labels):
        return free
    if free.flattened is not None:
        scan.partitions.setdefault(0, free.flattened)
    if may_skip_free and _is_too_coarse(constraints, free.labels):
        return or_layers(from_finer())
    found = [merged("degree", free.loose_labels)]
    if constraints.bounds.smallest > 1:  # merging may beat filling with strangers
        found.append(passes.scored(optimiser.join(objective, free.labels)))
    if initial is not None and constraints.are_met(initial):
        found.append(passes.scored(initial))
    if is_small:
        found.append(from_finer())
    return or_layers(best_of(*found))


def _is_too_coarse(constraints: Constraints, labels: Ids) -> bool:
    excess = np.maximum(constraints.sizes(labels) - constraints.bounds.largest, 0)
    return bool(excess.sum() > tuning.MUCH_EXCESS * len(labels))


def core_first_layers(level: Level, size: int) -> Ids:
    """Parts of one size, from the core outwards. No local move finds these, and they may cut least.

    To cut an edge frees ``sum 1 / degree`` nodes. A node is far out if all its edges free many.
    """
    count, pins = len(level.volumes), level.pins.astype(np.int64)
    edges = np.repeat(np.arange(len(level.rows)), np.diff(level.starts))
    freed = np.bincount(edges, 1 / np.bincount(pins)[pins])
    depths = np.full(count, np.inf)
    np.minimum.at(depths, pins, freed[edges])
    return (depths.argsort(kind="stable").argsort() // size).astype(np.uint32)
