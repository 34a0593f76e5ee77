"""The planted partition model of the projection, by which a neighbourhood chooses its scale.

Judged alone, a set looks better the more it swallows. Here it must win its members from the
communities around it, and a scale must pay for its labels.
"""

import math

import numpy as np

from ..engine.arrays import Ids
from ..engine.levels.contraction import lowest_level
from ..engine.levels.level import Level
from ..engine.levels.score import earned_credit
from ..engine.levels.sizes import Sizes
from .contract import Fit, Model
from .projection.objectives import clique_credit
from .space import Space


class PlantedPartition(Model):
    """It scores ``m KL(q, p) - n H``, for a share q of m links inside where chance would have p.

    That is the log-likelihood ratio, less the entropy of the n labels.
    """

    def __init__(self, base: Level, sizes: Sizes) -> None:
        super().__init__(Space(level := lowest_level(base), sizes))
        self._credit, alone = clique_credit(sizes), self.space.singletons()
        self._links = len(level.pins) - len(level.rows)  # an edge of d is worth d - 1
        self._least = earned_credit(level, self._credit, alone)
        self._most = earned_credit(level, self._credit, np.zeros_like(alone))

    def _fit(self, labels: Ids) -> Fit:
        shares, sizes = self.space.shares(labels), np.bincount(labels)
        earned = earned_credit(self.space.level, self._credit, labels)
        chance = float(shares @ shares)
        inside = min((earned - self._least) / (self._most - self._least), 1 - 1e-12)
        if not 0 < chance < inside:
            return Fit(labels, 0.0, 0.0, sizes, shares)
        outside = (1 - inside) * math.log((1 - inside) / (1 - chance))
        gain = inside * math.log(inside / chance) + outside
        naming = math.lgamma(np.count_nonzero(sizes > 1) + 1)  # their order says nothing
        nats = self._links * gain + float(sizes @ np.log(sizes / len(labels))) + naming
        return Fit(labels, nats, nats, sizes, shares)

    def _problem(self, fit: Fit | None) -> None:
        """A scan of the projection's resolutions already tries every value of its parameters."""
