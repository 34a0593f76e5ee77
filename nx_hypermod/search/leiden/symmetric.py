"""The optimiser for a likelihood that needs each hyperedge's whole split."""

from collections.abc import Sequence

from ...engine.arrays import Ids
from ...engine.blockmodel.symmetric.moves import move_sets
from ...engine.louvain.objective import Objective
from .. import tuning
from .moves import Moved, Moves
from .optimiser import Optimiser


class SymmetricOptimiser(Optimiser):
    """Its moves obey `Problem.symmetric`, whatever objective they are given."""

    def move(self, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        """Until no move gains, since no polish follows."""
        return super().move(objective, labels, 0.0)

    def iterate(
        self,
        objectives: Sequence[Objective],
        labels: Ids,
        tolerance: float,
        pieces: Ids | None = None,
        stages: list[Ids] | None = None,
        nested: list[Ids] | None = None,
    ) -> Ids:
        """Whole groups move first: single nodes would only deepen a split that should be undone."""
        merged = super().iterate(objectives, labels, tolerance, labels)
        return super().iterate(objectives, merged, tolerance, None, stages, nested)

    def _improve(self, moves: Moves, objective: Objective, labels: Ids, tolerance: float) -> Moved:
        symmetric, sweeps = self.problem.symmetric, tuning.MAX_SYMMETRIC_SWEEPS
        assert symmetric is not None
        tolerance *= symmetric.spread
        labels, gain = move_sets(moves.level, symmetric, labels, self.rng, tolerance, sweeps)
        return Moved(labels, gain / (symmetric.spread or 1))
