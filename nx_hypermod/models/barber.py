"""Barber's modularity, as a problem for the search.

With K and D for a community's shares of the two sides' degrees, its tax is ``resolution K D``.
That is ``resolution (V**2 - B**2)``, for the volume ``V = (K + D) / 2`` and the balance
``B = (K - D) / 2``: the tax of graph modularity, less one term.
"""

from functools import partial

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.score import exact_score
from ..engine.levels.sizes import base_level
from .modularity import Prepared, Problem
from .projection.dense import LINK_CREDIT


class PreparedBipartite(Prepared):
    """A bipartite graph, whose edge i joins ``firsts[i]`` of one side to ``seconds[i]``."""

    def __init__(self, firsts: Ids, seconds: Ids, weights: Floats, vertex_count: int) -> None:
        pins = np.column_stack([firsts, seconds]).ravel()
        level, sizes = base_level(np.full(len(weights), 2), pins, weights, vertex_count)
        balances = -level.volumes
        balances[firsts] = level.volumes[firsts]
        super().__init__(level._replace(balances=balances), sizes, LINK_CREDIT)

    def problem(self, resolution: float, threshold: float) -> Problem:
        problem = super().problem(resolution, threshold)
        return problem._replace(score=partial(self._score, resolution))

    def _score(self, resolution: float, labels: Ids) -> float:
        balances = np.bincount(labels, self.level.balances)
        as_graph = exact_score(self.level, self.sizes, LINK_CREDIT, resolution, labels)
        return as_graph + resolution * float(balances @ balances)
