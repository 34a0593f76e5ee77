"""Barber's modularity of a bipartite graph.

With K and D for a community's shares of the two sides' degrees, its tax is ``resolution K D``.
That is ``resolution (V**2 - B**2)``, for the volume ``V = (K + D) / 2`` and the balance
``B = (K - D) / 2``: the tax of graph modularity, less one term.
"""

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.sizes import base_level
from .modularity import Modularity
from .projection.dense import LINK_CREDIT


class Barber(Modularity):
    """For the graph whose edge i joins ``firsts[i]`` of one side to ``seconds[i]``."""

    def __init__(self, firsts: Ids, seconds: Ids, weights: Floats, vertex_count: int) -> None:
        pins = np.column_stack([firsts, seconds]).ravel()
        level, sizes = base_level(np.full(len(weights), 2), pins, weights, vertex_count)
        balances = -level.volumes
        balances[firsts] = level.volumes[firsts]
        super().__init__(level._replace(balances=balances), sizes, LINK_CREDIT)

    def _score(self, labels: Ids) -> float:
        balances = np.bincount(labels, self.space.level.balances)
        return super()._score(labels) + self._resolution * float(balances @ balances)
