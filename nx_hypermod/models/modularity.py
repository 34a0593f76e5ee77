"""Hypergraph modularity: the credit that a partition earns, less what chance would earn."""

from copy import copy
from typing import Self

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.contraction import lowest_level
from ..engine.levels.level import Level
from ..engine.levels.score import exact_score
from ..engine.levels.sizes import Sizes
from ..engine.louvain.objective import at_resolution, blend, modularity_objective
from .contract import Fit, Model, Problem
from .projection.objectives import degree_objective, pairs_objective
from .softening import softened_rules
from .space import Space


class Modularity(Model):
    """Modularity under a credit table. Scores are in units of what a whole hyperedge earns."""

    def __init__(self, base: Level, sizes: Sizes, credit: Floats) -> None:
        super().__init__(Space(lowest_level(base), sizes))
        # Guides and tolerances assume that a whole edge earns about 1.
        self._unit = float(np.maximum.reduceat(np.abs(credit), sizes.rows) @ sizes.weights) or 1.0
        self._rule = modularity_objective(sizes, credit / self._unit, 1.0)
        self._softened = softened_rules(sizes, self._rule) if self.space.has_large_edges() else ()
        self._resolution, self._threshold = 1.0, 0.0

    def at(self, resolution: float, threshold: float) -> Self:
        """The model at another resolution, which shares all that was built for this one."""
        model = copy(self)
        model._resolution, model._threshold = resolution, threshold / self._unit
        return model

    def contracted(self, space: Space) -> Self | None:
        if self.terms:
            return None
        model = copy(self)
        model.space = space
        return model

    def _score(self, labels: Ids) -> float:
        level, sizes = self.space.level, self.space.sizes
        return exact_score(level, sizes, self._rule.credit, self._resolution, labels)

    def _fit(self, labels: Ids) -> Fit:
        score = self._score(labels)
        return Fit(labels, score, score, np.bincount(labels), self.space.shares(labels))

    def _problem(self, fit: Fit | None) -> Problem:
        sizes = self.space.sizes
        rule, by_degree, by_pairs, *softened = (
            at_resolution(objective, self._resolution)
            for objective in (
                self._rule,
                degree_objective(sizes),
                pairs_objective(sizes),
                *self._softened,
            )
        )
        halfway = blend(by_pairs, rule, 0.5)
        return Problem(
            space=self.space,
            objective=rule,
            smooth=halfway,
            refiner=halfway,
            guides={"degree": by_degree, "pairs": by_pairs},
            softened=tuple(softened),
            threshold=self._threshold,
            sheds_nodes=True,
        )
