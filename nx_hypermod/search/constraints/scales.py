"""Partitions of about the scale that some limits call for, to merge down from."""

from collections.abc import Callable

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import Level, compact
from ...engine.louvain.objective import Objective
from ...models.modularity import Problem
from ..leiden import leiden_iteration

_MAX_RAISES, _LEAST_RAISE, _CLOSE = 2, 1.4, 1.2
_ROUGH = 3e-3  # the partition is only a start


def at_resolution(guide: Objective, resolution: float) -> Objective:
    """A clique objective, whose tax is the resolution times the square of a volume."""
    return guide._replace(tax=np.full(len(guide.tax), resolution), prior=0.0)


def usual_count(problem: Problem, labels: Ids) -> float:
    """``1 / sum p**2``: how many communities there are, if crumbs are not counted."""
    shares = np.bincount(labels, problem.level.volumes)
    return 1 / float(shares @ shares)


def fine_enough(
    problem: Problem,
    guide: Objective,
    count: float,
    rng: np.random.Generator,
    on_level: Callable[[], None],
    at_one: Ids | None = None,
) -> tuple[Ids, float]:
    """A partition with about ``count`` communities or more, and the resolution that gave it.

    The count grows about as the resolution does, so that is raised by what is lacking.
    ``at_one`` is a partition for resolution 1, if the caller has one.
    """

    def climbed(resolution: float) -> Ids:
        objective = at_resolution(guide, resolution)
        own = problem._replace(refiner=objective)
        return leiden_iteration(
            own, [objective], own.singletons(), rng, _ROUGH, on_level, is_rough=True
        )

    count = min(count, usual_count(problem, problem.singletons()) / 2)
    labels, resolution = climbed(1.0) if at_one is None else at_one, 1.0
    for raises in range(_MAX_RAISES):
        lack = count / usual_count(problem, labels)
        if lack <= (_CLOSE if raises else 1):
            break
        resolution *= max(lack, _LEAST_RAISE)
        labels = climbed(resolution)
    return compact(labels)[0], resolution


def shells(level: Level, size: int) -> Ids:
    """Parts of one size, from the core outwards. No local move finds these, and they may cut least.

    To cut an edge frees ``sum 1 / degree`` nodes. A node is far out if all its edges free many.
    """
    count, pins = len(level.volumes), level.pins.astype(np.int64)
    edges = np.repeat(np.arange(len(level.rows)), np.diff(level.starts))
    freed = np.bincount(edges, 1 / np.bincount(pins)[pins])
    depths = np.full(count, np.inf)
    np.minimum.at(depths, pins, freed[edges])
    return (depths.argsort(kind="stable").argsort() // size).astype(np.uint32)
