"""The default method's search: a scan of resolutions, and an ascent from the best of them."""

import math

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.levels.level import compact
from ...engine.louvain.objective import at_resolution
from ...models.contract import Fit, Model, Problem
from ...models.evidence.observations import size_bands
from ...parallel.monitor import Monitor
from .. import tuning
from ..leiden.optimiser import Optimiser
from ..scan import ResolutionScan
from .ascent import Ascent, Round, best_fit


class DefaultSearch:
    """One of the runs that effort buys. Its result depends on the seed, and not on the threads."""

    def __init__(
        self,
        model: Model,
        initial: Ids | None,
        run: int,
        seed: np.random.SeedSequence,
        monitor: Monitor,
        is_brief: bool = False,
    ) -> None:
        """If it ``is_brief``, the scan takes few steps, and the ascent does not anneal."""
        self._is_brief = is_brief
        self._model, self._initial, self._seed, self._monitor = model, initial, seed, monitor
        # Further runs scan between the steps of the first: from -1/4 to 1/4, by the golden ratio.
        self._offset = ((run * (math.sqrt(5) - 1) / 2 + 0.5) % 1 - 0.5) / 2
        self._projection = model.projection()

    def best(self, *starts: Fit) -> Fit:
        """A partition no worse than any of these."""
        model, scanned = self._scanned(self._projection, self._initial, tuning.STEP_TOLERANCE)
        scanned = best_fit(*starts, scanned)
        sizes, best = self._model.space.sizes, best_fit(*starts, self._ascended(model, scanned))
        weights = np.bincount(bands := size_bands(sizes.sizes), sizes.weights)
        beats_chance = max(scanned.base_score, scanned.score) > 0
        if beats_chance or self._initial is not None or np.count_nonzero(weights) == 1:
            return best
        # Some sizes may be noise, or cancel others in the projection.
        for band in np.argsort(-weights, kind="stable")[: tuning.BANDS_ALONE]:
            if self._reach(bands == band) > tuning.BAND_REACH:
                problem = self._model.projection((bands == band) / (sizes.sizes - 1))
                again = self._scanned(problem, None, tuning.TOLERANCE)  # as any groups are faint
                best = best_fit(best, self._ascended(*again))
        return best

    def _scanned(
        self, problem: Problem, initial: Ids | None, tolerance: float
    ) -> tuple[Model, Fit]:
        """The model that suits the scan's partitions, and the best of them."""
        seed, steps = self._seed, tuning.DEFAULT_STEPS
        scan = ResolutionScan(problem, seed, self._monitor, initial, self._offset, tolerance)
        model = self._model.near(scan.at(0))

        def judge(labels: Ids, rng: np.random.Generator) -> Fit:
            return model.fit(self._with_lone_nodes_placed(labels, rng))

        if self._is_brief:
            return model, scan.rough_best(judge, steps, tuning.BRIEF_STRIDE)
        return model, scan.best(judge, steps, descends=True)

    def _reach(self, sizes_used: Flags) -> float:
        """The share of the nodes that are in a hyperedge of these sizes."""
        space = self._model.space.only(sizes_used)
        return np.count_nonzero(np.bincount(space.level.pins)) / space.node_count

    def _ascended(self, model: Model, start: Fit) -> Fit:
        """Whole sets move only if single nodes have gained, which shows that the model can lead."""
        steps = Round(moves_sets=False, samples=not self._is_brief, keeps_components=True)
        first = Ascent(model, start, None, steps, self._seed, self._monitor)
        best = first.run(1)
        if not first.has_settled:
            steps = steps._replace(moves_sets=True)
            best = Ascent(model, best, None, steps, self._seed, self._monitor).run(
                tuning.MAX_ROUNDS
            )
        if best.sizes.min() == 1:
            rng = np.random.default_rng(self._seed.spawn(1)[0])
            best = best_fit(best, model.fit(self._with_lone_nodes_placed(best.labels, rng)))
        return best if model is self._model else self._model.fit(best.labels)

    def _with_lone_nodes_placed(self, labels: Ids, rng: np.random.Generator) -> Ids:
        """Modularity leaves a hub alone, and a model a node in no edge of a size that matters."""
        if np.bincount(labels).min() > 1:
            return labels
        eager = at_resolution(self._projection.objective, 2 ** tuning.DEFAULT_STEPS[0])
        moves = Optimiser(self._projection, rng, self._monitor).moves
        return compact(moves.place_lone_nodes(eager, labels, np.zeros_like(labels)))[0]
