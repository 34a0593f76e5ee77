"""The optimiser under constraints.

Whole communities merge until they are few enough. Then the search goes down through ever smaller
pieces of them, as a multilevel partitioner does. Pieces cannot meet a size exactly, so the bounds
are loose by about a piece, and are exact only for single nodes.
"""

from collections.abc import Sequence

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.levels.contraction import contract
from ...engine.levels.level import coarse_labels
from ...engine.louvain.layout import TALLY_CAPACITY, lay_out
from ...engine.louvain.objective import Objective
from ...models.contract import Problem
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from .mover import Mover, Stage
from .moves import Moved, Moves
from .optimiser import Optimiser


class ConstrainedOptimiser(Optimiser):
    """`iterate` and `join` take any partition to one that meets the constraints.

    `move` does so from one with few enough communities, and with the fixed nodes in their own.
    Unless it ``tries_strangers``, it joins only what hyperedges join, and so it may fall short.
    """

    def __init__(
        self,
        problem: Problem,
        constraints: Constraints,
        rng: np.random.Generator,
        monitor: Monitor,
        rough_capacity: int = TALLY_CAPACITY,
        tries_strangers: bool = True,
    ) -> None:
        super().__init__(problem, rng, monitor, rough_capacity)
        self._constraints, self._tries_strangers = constraints, tries_strangers

    @property
    def _stage(self) -> Stage:
        space = self.problem.space
        return Stage(space.level, space.layout, self._constraints, self._tries_strangers)

    def move(self, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        tolerance = max(tolerance, self.problem.threshold)
        return self._repaired(self._stage, objective, labels, tolerance)

    def anneal(self, objective: Objective, labels: Ids, temperature: float, sweeps: int) -> Ids:
        """It may leave the sizes a little off."""
        slack = int(tuning.SIZE_SLACK * len(labels) / (labels.max() + 1)) + 1
        mover = Mover(self._stage, objective, labels, self.rng)
        mover.improve(self._constraints.relaxed(slack), tuning.TOLERANCE, temperature, sweeps)
        return mover.labels()

    def connected(self, labels: Ids) -> Ids:
        """As far as the constraints allow."""
        return self._constraints.split(labels, super().connected(labels))

    def iterate(
        self,
        objectives: Sequence[Objective],
        labels: Ids,
        tolerance: float,
        pieces: Ids | None = None,
        stages: list[Ids] | None = None,
        nested: list[Ids] | None = None,
    ) -> Ids:
        """Merge or loosen under the first objective, and move ever smaller sets under the last.

        With ``pieces`` it merges down from those.
        """
        constraints, first = self._constraints, objectives[0]
        labels = constraints.seated(labels if pieces is None else pieces)
        if constraints.violation(labels):
            labels = self._merged(first, labels, self.rng.uniform(*tuning.FILLABLE))
        elif constraints.bounds_sizes():
            labels = self.anneal(first, labels, 0.0, tuning.SLACK_SWEEPS)
        return self._uncoarsened(objectives[-1], labels, max(tolerance, tuning.TOLERANCE))

    def join(self, objective: Objective, labels: Ids) -> Ids:
        """As `iterate`, but small communities only merge. Loose bounds would part them again."""
        merged = self._merged(objective, self._constraints.seated(labels), 1.0)
        return self.move(objective, merged, tuning.TOLERANCE).labels

    def place(self, objective: Objective, labels: Ids, may_move: Flags) -> Ids:
        """Move only some nodes, in a partition that meets the constraints."""
        mover = Mover(self._stage, objective, labels, self.rng)
        held = self._constraints._replace(fixed=self._constraints.fixed + ~may_move)
        mover.improve(held, 0.0, 0.0, tuning.MAX_CONSTRAINED_SWEEPS)
        return mover.labels()

    def _merged(self, objective: Objective, labels: Ids, fillable: float) -> Ids:
        """With few enough communities. One with this share of the least size is left to fill."""
        stage, owners, bounds = (
            self._stage,
            self.problem.space.singletons(),
            self._constraints.bounds,
        )
        wanted = bounds._replace(smallest=max(round(fillable * bounds.smallest), 1))
        while True:
            sizes = stage.constraints.sizes(labels)
            is_crowded = len(sizes) > bounds.most
            if not is_crowded and (len(sizes) <= bounds.fewest or sizes.min() >= wanted.smallest):
                return labels[owners]
            self._on_level()
            stage, owners = _above(stage, labels), labels[owners]
            mover = Mover(stage, objective, np.arange(len(sizes), dtype=np.uint32), self.rng)
            mover.repair(stage.constraints._replace(bounds=wanted), rounds=1)
            labels = mover.labels()
            if labels.max() + 1 == len(sizes) and not (is_crowded and stage.tries_strangers):
                return labels[owners]

    def _uncoarsened(self, objective: Objective, labels: Ids, tolerance: float) -> Ids:
        """Contract pieces of the communities level by level, and search each on the way down."""
        stages, steps = [self._stage], list[Ids]()
        while (pieces := self._free_pieces(stages[-1], labels)) is not None:
            stages.append(_above(stages[-1], pieces))
            steps.append(pieces)
            labels = coarse_labels(labels, pieces, len(stages[-1].level.volumes))
        while steps:
            stage = stages.pop()
            slack = max(int(np.median(stage.constraints.loads)), 1)
            labels = self._repaired(stage, objective, labels, tolerance, slack).labels[steps.pop()]
        return self.move(objective, labels, tolerance).labels

    def _repaired(
        self, stage: Stage, objective: Objective, labels: Ids, tolerance: float, slack: int = 0
    ) -> Moved:
        self._on_level()
        constraints = stage.constraints.relaxed(slack)
        mover = Mover(stage, objective, labels, self.rng)
        # A node can miss the one place with room, so exact bounds may take several tries.
        while mover.repair(constraints) and slack == 0 and stage.tries_strangers:
            self._on_level()
        gain = mover.improve(constraints, tolerance, 0.0, tuning.MAX_CONSTRAINED_SWEEPS)
        return Moved(mover.labels(), gain)

    def _free_pieces(self, stage: Stage, labels: Ids) -> Ids | None:
        """Parts of the communities, in which fixed nodes hold no free ones down."""
        self._on_level()
        moves = Moves(stage.level, stage.layout, self.rng, self._rough_capacity)
        apart = stage.constraints.with_fixed_apart
        pieces = apart(moves.refine(self.problem.refiner, apart(labels)))
        return pieces if pieces.max() + 1 <= tuning.WORTH_A_LEVEL * len(pieces) else None


def _above(stage: Stage, groups: Ids) -> Stage:
    level = contract(stage.level, groups, int(groups.max()) + 1)
    return Stage(level, lay_out(level), stage.constraints.above(groups), stage.tries_strangers)
