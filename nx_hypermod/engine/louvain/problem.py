"""Everything that the passes of one search share. They only read it."""

from collections.abc import Callable
from functools import partial
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ids
from ..levels.components import connected_parts
from ..levels.contraction import lowest_level
from ..levels.level import Level, compact
from ..levels.score import exact_score
from ..levels.sizes import Sizes
from .layout import Layout, lay_out
from .objective import Objective, blend, clique_objective, modularity_objective
from .projection import is_worth_projecting, projected

# Threads that share a `Prepared` would otherwise each build its layout.
_LAYING_OUT = Lock()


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
    is_dense: bool = False  # then the guides are cheaper to climb on their projections

    def singletons(self) -> Ids:
        """Every node alone."""
        return np.arange(len(self.level.volumes), dtype=np.uint32)

    def under(self, guide: Objective) -> "Problem":
        """Enough of a problem to climb a clique objective alone, which becomes its rule."""
        if not self.is_dense:
            return self._replace(rule=guide)
        level, objective = projected(self.level, guide)
        return self._replace(level=level, layout=lay_out(level), rule=objective, refiner=objective)

    def connected(self, labels: Ids) -> Ids:
        """The partition with every community split into its connected parts, if they must be."""
        if not self.keep_connected:
            return compact(labels)[0]
        return connected_parts(self.level, self.rule.credit, labels)


class Prepared:
    """A hypergraph and a credit table, ready to be searched at any resolution.

    Its pickle leaves out the layout, which is most of its size and is quick to build again.
    """

    def __init__(self, base: Level, sizes: Sizes, credit: Floats) -> None:
        self.level, self.sizes = lowest_level(base), sizes
        # Guides and tolerances assume that a whole edge earns about 1.
        self._scale = float(np.maximum.reduceat(np.abs(credit), sizes.rows) @ sizes.weights) or 1.0
        self._rule = modularity_objective(sizes, credit / self._scale, 1.0)
        self._is_dense = is_worth_projecting(self.level)
        self._layout: Layout | None = None

    def problem(self, resolution: float, threshold: float) -> Problem:
        """The problem of maximising hypergraph modularity."""
        with _LAYING_OUT:
            if self._layout is None:
                self._layout = lay_out(self.level)
        sizes, rule = self.sizes, self._rule._replace(tax=resolution * self._rule.tax)
        guides = {
            "degree": clique_objective(sizes, 1 / (sizes.sizes - 1), resolution),
            "pairs": clique_objective(sizes, 1 / (sizes.sizes - 1) / sizes.sizes, resolution),
        }
        return Problem(
            level=self.level,
            layout=self._layout,
            rule=rule,
            guides=guides,
            refiner=blend(guides["pairs"], rule, 0.5),
            score=partial(exact_score, self.level, sizes, rule.credit, resolution),
            threshold=threshold / self._scale,
            is_dense=self._is_dense,
        )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_layout": None}
