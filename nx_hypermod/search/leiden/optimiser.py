"""The steps that every search is made of: node moves, and iterations of the Leiden algorithm."""

from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.components import connected_parts
from ...engine.levels.level import coarse_labels, compact
from ...engine.louvain.layout import TALLY_CAPACITY
from ...engine.louvain.objective import Objective
from ...models.contract import Problem
from ...parallel.monitor import Monitor
from ...parallel.spares import Spares
from .. import tuning
from .coarsening import Coarsener
from .moves import Moved, Moves


class Optimiser:
    """Steps on one problem, drawing on one random stream.

    No tolerance goes below the problem's threshold.
    """

    def __init__(
        self,
        problem: Problem,
        rng: np.random.Generator,
        monitor: Monitor,
        rough_capacity: int = TALLY_CAPACITY,
    ) -> None:
        self.problem, self.rng, self._on_level = problem, rng, monitor.on_level
        self._rough_capacity, self._coarseners = rough_capacity, Spares(Coarsener)

    def on(self, problem: Problem) -> Self:
        """For another problem on the same nodes, with the same random stream and memory."""
        other = copy(self)
        other.problem = problem
        return other

    def fork(self, rng: np.random.Generator | None = None) -> Self:
        """One that can run beside this, as it draws on a stream of its own."""
        other = copy(self)
        other.rng = self.rng.spawn(1)[0] if rng is None else rng
        return other

    @property
    def moves(self) -> Moves:
        """The local searches of the problem's own nodes, under no constraints."""
        space = self.problem.space
        return Moves(space.level, space.layout, self.rng, self._rough_capacity)

    def move(self, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        """Move single nodes until a sweep gains no more than ``tolerance``."""
        return self._improve(self.moves, objective, labels, max(tolerance, self.problem.threshold))

    def anneal(self, objective: Objective, labels: Ids, temperature: float, sweeps: int) -> Ids:
        """Move single nodes at a temperature that falls to 0."""
        return self.moves.anneal(objective, labels, temperature, sweeps)

    def connected(self, labels: Ids) -> Ids:
        """Gapless, with every community split into its connected parts if that loses nothing."""
        if not self.problem.keeps_connected:
            return compact(labels)[0]
        return connected_parts(self.problem.space.level, self.problem.objective.credit, labels)

    def pieces(self, labels: Ids, moves: Moves | None = None) -> Ids:
        """The parts that refinement splits gapless labels into; or, if it stalls, the labels."""
        pieces, piece_count = compact((moves or self.moves).refine(self.problem.refiner, labels))
        count = int(labels.max()) + 1
        has_stalled = piece_count - count > tuning.STALLED_REFINEMENT * (len(labels) - count)
        return labels if has_stalled else pieces

    def first_pieces(self, labels: Ids) -> tuple[Ids, Ids]:
        """Rough communities from a partition, and the small pieces that they refine into."""
        tolerance = max(tuning.PIECES_TOLERANCE, self.problem.threshold)
        moved = self._improve(self.moves.for_pieces(), self.problem.objective, labels, tolerance)
        labels = compact(moved.labels)[0]
        return labels, self.pieces(labels)

    def iterate(
        self,
        objectives: Sequence[Objective],
        labels: Ids,
        tolerance: float,
        pieces: Ids | None = None,
        stages: list[Ids] | None = None,
        nested: list[Ids] | None = None,
    ) -> Ids:
        """Move, refine and contract, under each objective in turn, up to the highest level.

        ``pieces`` subdivides the partition into sets that are to move as one from the start. The
        partition that each objective ends with is added to ``stages``, and the sets that are the
        nodes of each new level to ``nested``.

        An objective ends at a level where merging gains less than ``tolerance``. If that is as low
        as a final one, the last objective goes on down to the problem's threshold.
        """
        threshold, is_final = self.problem.threshold, tolerance <= tuning.FINAL_TOLERANCE
        moves, owners = self.moves, self.problem.space.singletons()
        tolerance, depth = max(tolerance, threshold), int(pieces is not None)
        with self._coarseners.borrowed() as coarsener:
            if pieces is not None:
                moves = Moves(*coarsener.shared_above(moves.level, pieces), *moves[2:])
                owners, labels = pieces, coarse_labels(labels, pieces, len(moves.level.volumes))
            labels, count = compact(labels)
            for turn, objective in enumerate(objectives, 1):
                enough = threshold if is_final and turn == len(objectives) else tolerance
                while True:
                    self._on_level()
                    from_singletons = count == len(labels)
                    labels, gain = self._improve(moves, objective, labels, tolerance)
                    labels, count = compact(labels)
                    if count == len(labels) or (from_singletons and depth and gain <= enough):
                        break
                    is_refined = depth < tuning.ALWAYS_REFINED_LEVELS or gain > tolerance
                    groups = self.pieces(labels, moves) if is_refined else labels
                    moves = Moves(*coarsener.above(moves.level, groups), *moves[2:])
                    labels = coarse_labels(labels, groups, len(moves.level.volumes))
                    owners, depth = groups.take(owners), depth + 1
                    if nested is not None:
                        nested.append(owners)
                if stages is not None:
                    stages.append(labels[owners])
        return labels[owners]

    def _improve(self, moves: Moves, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        return moves.improve(objective, labels, tolerance)
