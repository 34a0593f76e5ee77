"""From any partition to a good one that meets the limits.

Whole communities merge until they are few enough. Then the search goes down through ever smaller
pieces of them, as a multilevel partitioner does. Pieces cannot meet a size exactly, so the bounds
are loose by about a piece, and are exact only for single nodes.
"""

import heapq
from collections.abc import Callable

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.levels.contraction import contract
from ...engine.levels.level import coarse_labels
from ...engine.louvain.layout import lay_out
from ...engine.louvain.objective import Objective
from ..moves import refine
from .constraints import Constraints
from .mover import Mover, Stage

TOLERANCE = 3e-4
# A level is not worth building unless it has this share of the nodes below it, or fewer.
_SHRINKS = 0.75
# Single nodes can trade places only if a size may be off for a while, by this share of it.
_ELBOW_ROOM = 0.02
_FILLABLE = 0.7


class Fitter:
    """Searches one stage, drawing on one random stream."""

    def __init__(
        self, stage: Stage, rng: np.random.Generator, on_level: Callable[[], None]
    ) -> None:
        self._stage, self._rng, self._on_level = stage, rng, on_level

    def fitted(
        self,
        objectives: list[Objective],
        refiner: Objective,
        labels: Ids,
        fillable: float = _FILLABLE,
    ) -> Ids:
        """A partition that meets the limits, from any."""
        seated = self._stage.constraints.seated(labels)
        return self.cycled(objectives, refiner, self.merged(objectives[0], seated, fillable))

    def joined(self, objective: Objective, labels: Ids) -> Ids:
        """As `fitted`, but small communities only merge. Loose bounds would part them again."""
        seated = self._stage.constraints.seated(labels)
        return self.settled([objective], self.merged(objective, seated, 1.0))

    def merged(self, objective: Objective, labels: Ids, fillable: float) -> Ids:
        """With few enough communities. One with this share of the least size is left to fill."""
        stage, owners = self._stage, np.arange(len(labels), dtype=np.uint32)
        bounds = stage.constraints.bounds
        wanted = bounds._replace(smallest=max(round(fillable * bounds.smallest), 1))
        while True:
            sizes = stage.constraints.sizes(labels)
            is_crowded = len(sizes) > bounds.most
            if not is_crowded and (len(sizes) <= bounds.fewest or sizes.min() >= wanted.smallest):
                return labels[owners]
            self._on_level()
            stage, owners = _above(stage, labels), labels[owners]
            mover = Mover(stage, objective, np.arange(len(sizes), dtype=np.uint32), self._rng)
            mover.repair(stage.constraints._replace(bounds=wanted), rounds=1)
            labels = mover.labels()
            if labels.max() + 1 == len(sizes) and not is_crowded:
                return labels[owners]

    def cycled(self, objectives: list[Objective], refiner: Objective, labels: Ids) -> Ids:
        """A partition that meets the limits, from one with few enough communities.

        Each level is searched under each objective in turn.
        """
        stages, steps = [self._stage], list[Ids]()
        while (pieces := self._pieces(stages[-1], refiner, labels)) is not None:
            stages.append(_above(stages[-1], pieces))
            steps.append(pieces)
            labels = coarse_labels(labels, pieces, len(stages[-1].level.volumes))
        while steps:
            stage = stages.pop()
            labels = self._moved(
                stage, objectives, labels, max(int(np.median(stage.constraints.loads)), 1)
            )
            labels = labels[steps.pop()]
        return self.settled(objectives, labels)

    def settled(
        self, objectives: list[Objective], labels: Ids, tolerance: float = TOLERANCE
    ) -> Ids:
        """As `cycled`, by single nodes alone."""
        return self._moved(self._stage, objectives, labels, 0, tolerance)

    def placed(self, objective: Objective, labels: Ids, may_move: Flags) -> Ids:
        """With only some nodes moved, in a partition that meets the limits."""
        constraints = self._stage.constraints
        mover = Mover(self._stage, objective, labels, self._rng)
        mover.improve(constraints._replace(fixed=constraints.fixed + ~may_move), 0.0)
        return mover.labels()

    def loosened(
        self, objective: Objective, labels: Ids, temperature: float = 0.0, sweeps: int = 10
    ) -> Ids:
        """After moves that may leave the sizes a little off, and take losses at a temperature."""
        constraints = self._stage.constraints
        usual = len(labels) / (labels.max() + 1)
        loose = constraints._replace(
            bounds=constraints.bounds.relaxed(int(_ELBOW_ROOM * usual) + 1)
        )
        mover = Mover(self._stage, objective, labels, self._rng)
        mover.improve(loose, TOLERANCE, temperature, sweeps)
        return mover.labels()

    def _moved(
        self,
        stage: Stage,
        objectives: list[Objective],
        labels: Ids,
        slack: int,
        tolerance: float = TOLERANCE,
    ) -> Ids:
        constraints = stage.constraints._replace(bounds=stage.constraints.bounds.relaxed(slack))
        for objective in objectives:
            self._on_level()
            mover = Mover(stage, objective, labels, self._rng)
            while (
                mover.repair(constraints) and slack == 0
            ):  # a node can miss the one place with room
                self._on_level()
            mover.improve(constraints, tolerance)
            labels = mover.labels()
        return labels

    def _pieces(self, stage: Stage, refiner: Objective, labels: Ids) -> Ids | None:
        """Parts of the communities, in which pinned nodes hold no free ones down."""
        self._on_level()
        regions = stage.constraints.pinned(labels)
        pieces = stage.constraints.pinned(
            refine(stage.level, stage.layout, refiner, regions, self._rng)
        )
        return pieces if pieces.max() + 1 <= _SHRINKS * len(pieces) else None


def without_edges(node_count: int, constraints: Constraints | None) -> Ids:
    """Where no hyperedge counts: the most communities, with the free nodes spread evenly."""
    if constraints is None:
        return np.arange(node_count, dtype=np.uint32)
    count, labels = constraints.bounds.most, constraints.fixed - np.uint32(1)
    sizes = np.bincount(constraints.fixed, minlength=count + 1)[1:].tolist()
    smallest = sorted(zip(sizes, range(count), strict=True))
    for node in np.flatnonzero(constraints.fixed == 0).tolist():
        size, labels[node] = smallest[0]
        heapq.heapreplace(smallest, (size + 1, smallest[0][1]))
    return labels


def _above(stage: Stage, groups: Ids) -> Stage:
    level = contract(stage.level, groups, int(groups.max()) + 1)
    return Stage(level, lay_out(level), stage.constraints.above(groups))
