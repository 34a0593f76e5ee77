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
        scanned = self._best_of_scan(self._projection, self._initial)
        sizes, best = self._model.space.sizes, self._ascended(best_fit(*starts, scanned))
        weights = np.bincount(bands := size_bands(sizes.sizes), sizes.weights)
        beats_chance = max(best.base_score, best.score) > 0
        if beats_chance or self._initial is not None or np.count_nonzero(weights) == 1:
            return best
        # Some sizes may be noise, or cancel others in the projection.
        for band in np.argsort(-weights, kind="stable")[: tuning.BANDS_ALONE]:
            if self._reach(bands == band) > tuning.BAND_REACH:
                problem = self._model.projection((bands == band) / (sizes.sizes - 1))
                best = best_fit(best, self._ascended(self._best_of_scan(problem, None)))
        return best

    def _best_of_scan(self, problem: Problem, start: Ids | None) -> Fit:
        scan = ResolutionScan(problem, self._seed, self._monitor, start, self._offset)
        if self._is_brief:
            return scan.rough_best(self._judged, tuning.DEFAULT_STEPS, tuning.BRIEF_STRIDE)
        return scan.best(self._judged, tuning.DEFAULT_STEPS, descents=tuning.DESCENTS)

    def _reach(self, sizes_used: Flags) -> float:
        """The share of the nodes that are in a hyperedge of these sizes."""
        space = self._model.space.only(sizes_used)
        return np.count_nonzero(np.bincount(space.level.pins)) / space.node_count

    def _ascended(self, start: Fit) -> Fit:
        steps = Round(samples=not self._is_brief, keeps_components=True)
        ascent = Ascent(self._model, start, None, steps, self._seed, self._monitor)
        best = ascent.run(tuning.MAX_ROUNDS)
        return self._with_lone_nodes_placed(best, np.random.default_rng(self._seed.spawn(1)[0]))

    def _judged(self, labels: Ids, rng: np.random.Generator) -> Fit:
        return self._with_lone_nodes_placed(self._model.fit(labels), rng)

    def _with_lone_nodes_placed(self, fit: Fit, rng: np.random.Generator) -> Fit:
        """Modularity leaves a hub alone, and a model a node in no edge of a size that matters."""
        if fit.sizes.min() > 1:
            return fit
        eager = at_resolution(self._projection.objective, 2 ** tuning.DEFAULT_STEPS[0])
        moves = Optimiser(self._projection, rng, self._monitor).moves
        labels = moves.place_lone_nodes(eager, fit.labels, np.zeros_like(fit.labels))
        return best_fit(fit, self._model.fit(compact(labels)[0]))
