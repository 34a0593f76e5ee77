"""Everything that the passes of one search share. They only read it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .components import connected_parts
from .jit import Floats, Ids
from .layout import Layout, lay_out
from .level import Level, compact, merge_duplicates
from .objective import Objective, blend, clique_objective, modularity_objective
from .score import exact_score
from .sizes import Sizes


class Problem(NamedTuple):
    """A hypergraph, the objective to maximise on it, and the smoother ones that guide the way."""

    level: Level
    layout: Layout
    rule: Objective
    guides: dict[str, Objective]  # clique modularity under the "degree" and "pairs" weightings
    refiner: Objective  # splits communities, which the rule alone cannot do from singletons
    score: Callable[[Ids], float]  # exact, up to a constant
    threshold: float
    keep_connected: bool = True

    def singletons(self) -> Ids:
        """Every node alone."""
        return np.arange(len(self.level.volumes), dtype=np.uint32)

    def connected(self, labels: Ids) -> Ids:
        """The partition with every community split into its connected parts, if they must be."""
        if not self.keep_connected:
            return compact(labels)[0]
        return connected_parts(self.level, self.rule.credit, labels)


def modularity_problem(
    base: Level, sizes: Sizes, credit: Floats, resolution: float, threshold: float
) -> Problem:
    """The problem of maximising hypergraph modularity under a credit table."""
    # Guides and tolerances assume that a whole edge earns about 1.
    scale = float((np.maximum.reduceat(np.abs(credit), sizes.rows) * sizes.weights).sum()) or 1.0
    rule = modularity_objective(sizes, credit / scale, resolution)
    level = merge_duplicates(base)
    guides = {
        "degree": clique_objective(sizes, 1 / (sizes.sizes - 1), resolution),
        "pairs": clique_objective(sizes, 1 / (sizes.sizes - 1) / sizes.sizes, resolution),
    }
    return Problem(
        level=level,
        layout=lay_out(level),
        rule=rule,
        guides=guides,
        refiner=blend(guides["pairs"], rule, 0.5),
        score=lambda labels: exact_score(level, sizes, rule.credit, resolution, labels),
        threshold=threshold / scale,
    )
