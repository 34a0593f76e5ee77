"""Local search on one level: sweeps that move each node to its best community."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.jit import WORK_PER_CALL
from ...engine.levels.level import Level
from ...engine.louvain.gains import new_pulls
from ...engine.louvain.layout import TALLY_CAPACITY, Layout
from ...engine.louvain.objective import Objective
from ...engine.louvain.partition import new_partition
from ...engine.louvain.priced import NO_MARKET
from ...engine.louvain.sweeps import Sweeps, new_sweeps
from ...engine.louvain.visits import resume
from .. import tuning
from .rounds import sweep_in_rounds


class Moved(NamedTuple):
    """The outcome of a local search."""

    labels: Ids
    gain: float


class Moves(NamedTuple):
    """The local searches of one level, drawing on one random stream."""

    level: Level
    layout: Layout
    rng: np.random.Generator
    rough_capacity: int = TALLY_CAPACITY  # of the tallies, in a search that is only a step

    def for_pieces(self) -> "Moves":
        """With shorter tallies, which are enough to find a node some good partner."""
        capacity = int(tuning.PIECES_CAPACITY_SHARE * self.rough_capacity)
        return Moves(self.level, self.layout, self.rng, capacity)

    def improve(
        self, objective: Objective, labels: Ids, tolerance: float, regions: Ids | None = None
    ) -> Moved:
        """Move nodes until a sweep gains no more than ``tolerance``.

        ``regions`` gives each community a region, which its nodes never leave.
        """
        regions = np.zeros(len(labels), np.uint32) if regions is None else regions.copy()
        sweeps = new_sweeps(self.rng, regions, False, tuning.MAX_SWEEPS, tolerance)
        return self._run(objective, labels, sweeps)

    def anneal(self, objective: Objective, labels: Ids, temperature: float, count: int) -> Ids:
        """Sweeps in which a node takes a loss with chance ``exp(-loss / T)``, as T falls to 0."""
        sweeps = new_sweeps(self.rng, np.zeros(len(labels), np.uint32), False, count, -np.inf)
        sweeps.cursor["seed"] = self.rng.integers(2**62)
        return self._run(objective, labels, sweeps._replace(temperature=temperature)).labels

    def refine(self, objective: Objective, regions: Ids) -> Ids:
        """Split each region as Leiden does: from singletons, each lone node joins a part once."""
        alone = np.arange(len(regions), dtype=np.uint32)
        return self.for_pieces().place_lone_nodes(objective, alone, regions)

    def place_lone_nodes(self, objective: Objective, labels: Ids, regions: Ids) -> Ids:
        """One sweep, in which only nodes that are alone may move."""
        return self._run(objective, labels, new_sweeps(self.rng, regions, True, 1, 0.0)).labels

    def _run(self, objective: Objective, labels: Ids, sweeps: Sweeps) -> Moved:
        level, layout = self.level, self.layout
        is_rough = sweeps.lone_nodes_only or sweeps.tolerance >= tuning.ROUGH_TOLERANCE
        capacity = self.rough_capacity if is_rough else TALLY_CAPACITY
        partition = new_partition(level, layout, labels, objective.open_count, capacity)
        may_share = is_rough or sweeps.temperature > 0
        has_ended = may_share and sweep_in_rounds(level, layout, objective, partition, sweeps)
        pulls = new_pulls(level)
        while not has_ended:
            has_ended = resume(
                level, layout, objective, partition, pulls, sweeps, NO_MARKET, WORK_PER_CALL
            )
        return Moved(partition.labels, float(sweeps.cursor[0]["gain"]))
