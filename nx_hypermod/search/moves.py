"""Local search on one level: sweeps that move each node to its best community."""

from typing import NamedTuple

import numpy as np

from ..engine.arrays import Ids
from ..engine.jit import WORK_PER_CALL
from ..engine.levels.level import Level
from ..engine.louvain.gains import new_pulls
from ..engine.louvain.layout import TALLY_CAPACITY, Layout
from ..engine.louvain.objective import Objective
from ..engine.louvain.partition import new_partition
from ..engine.louvain.sweeps import Sweeps, new_sweeps
from ..engine.louvain.visits import resume
from .rounds import sweep_in_rounds

# Gains from partial tallies are estimates, so only this bounds the search on every input.
_MAX_SWEEPS = 100
_ROUGH_TOLERANCE = 1e-4  # a search that stops at such gains is only a step on the way


class Moved(NamedTuple):
    """The outcome of a local search."""

    labels: Ids
    gain: float


def move_nodes(
    level: Level,
    layout: Layout,
    objective: Objective,
    labels: Ids,
    rng: np.random.Generator,
    tolerance: float,
    regions: Ids | None = None,
) -> Moved:
    """Move nodes until a sweep gains no more than ``tolerance``.

    ``regions`` gives each community a region, which its nodes never leave.
    """
    regions = np.zeros(len(labels), np.uint32) if regions is None else regions.copy()
    sweeps = new_sweeps(rng, regions, False, _MAX_SWEEPS, tolerance)
    return _run(level, layout, objective, labels, sweeps)


def anneal(
    level: Level,
    layout: Layout,
    objective: Objective,
    labels: Ids,
    rng: np.random.Generator,
    temperature: float,
    sweep_count: int,
) -> Ids:
    """Sweeps in which a node takes a loss with chance ``exp(-loss / T)``, as T falls to 0."""
    sweeps = new_sweeps(rng, np.zeros(len(labels), np.uint32), False, sweep_count, -np.inf)
    sweeps.cursor["random"] = rng.integers(2**62)
    return _run(level, layout, objective, labels, sweeps._replace(temperature=temperature)).labels


def refine(
    level: Level, layout: Layout, objective: Objective, regions: Ids, rng: np.random.Generator
) -> Ids:
    """Split each region as Leiden does: from singletons, each lone node joins a part once."""
    singletons = np.arange(len(regions), dtype=np.uint32)
    return place_lone_nodes(level, layout, objective, singletons, regions, rng)


def place_lone_nodes(
    level: Level,
    layout: Layout,
    objective: Objective,
    labels: Ids,
    regions: Ids,
    rng: np.random.Generator,
) -> Ids:
    """One sweep, in which only nodes that are alone may move."""
    return _run(level, layout, objective, labels, new_sweeps(rng, regions, True, 1, 0.0)).labels


def _run(level: Level, layout: Layout, objective: Objective, labels: Ids, sweeps: Sweeps) -> Moved:
    is_rough = sweeps.lone_nodes_only or sweeps.tolerance >= _ROUGH_TOLERANCE
    capacity = objective.rough_capacity if is_rough else TALLY_CAPACITY
    partition = new_partition(level, layout, labels, objective.open_count, capacity)
    has_ended = is_rough and sweep_in_rounds(level, layout, objective, partition, sweeps)
    pulls = new_pulls(level)
    while not has_ended:
        has_ended = resume(level, layout, objective, partition, pulls, sweeps, WORK_PER_CALL)
    return Moved(partition.labels, float(sweeps.cursor[0]["gain"]))
