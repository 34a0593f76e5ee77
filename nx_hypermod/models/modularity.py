"""Everything that the passes of one search share. They only read it."""

from collections.abc import Callable
from functools import partial
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.components import connected_parts
from ..engine.levels.contraction import contract, lowest_level
from ..engine.levels.level import Level, coarse_labels, compact
from ..engine.levels.quartets import QUARTET
from ..engine.levels.score import exact_score
from ..engine.levels.sizes import Sizes
from ..engine.levels.twins import twins_of
from ..engine.louvain.layout import TALLY_CAPACITY, Layout, lay_out
from ..engine.louvain.objective import Objective, blend, clique_objective, modularity_objective
from .projection.dense import is_worth_projecting, projected
from .softening import softened

# Threads that share a `Prepared` would otherwise each build its layout.
_LAYING_OUT = Lock()
# Twins are searched as one node if that saves this share of the pins, and this many nodes.
_WORTH_CONDENSING, _FEW_TWINS = 0.05, 500
# The tallies of rough sweeps. Later passes make good what they miss; a single climb would keep
# their bias. A rule that pays only majorities needs the least of their tail.
_ROUGH_CAPACITY, _MAJORITY_CAPACITY = 16, 8
_WIDTHS = 0.6, 0.25  # of the softened rules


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
    # The next three are for data whose members are mostly in large edges.
    condensed: "Condensed | None" = None
    softened: tuple[Objective, ...] = ()  # ever closer to the rule
    has_core: bool = False  # then `core_and_rest` is worth a try

    def singletons(self) -> Ids:
        """Every node alone."""
        return np.arange(len(self.level.volumes), dtype=np.uint32)

    def under(self, guide: Objective) -> "Problem":
        """Enough of a problem to climb a clique objective alone, which becomes its rule."""
        if not self.is_dense:
            return self._replace(rule=guide)
        level, objective = projected(self.level, guide)
        return self._replace(level=level, layout=lay_out(level), rule=objective, refiner=objective)

    def thorough(self) -> "Problem":
        """With full tallies in every sweep, for the last few thousandths of the score."""

        def full(objective: Objective) -> Objective:
            return objective._replace(rough_capacity=TALLY_CAPACITY)

        inner = self.condensed
        return self._replace(
            rule=full(self.rule),
            guides={name: full(guide) for name, guide in self.guides.items()},
            refiner=full(self.refiner),
            softened=tuple(map(full, self.softened)),
            condensed=None if inner is None else Condensed(inner.problem.thorough(), inner.twins),
        )

    def connected(self, labels: Ids) -> Ids:
        """The partition with every community split into its connected parts, if they must be."""
        if not self.keep_connected:
            return compact(labels)[0]
        return connected_parts(self.level, self.rule.credit, labels)


class Condensed(NamedTuple):
    """The same problem, with each set of twins as one node."""

    problem: Problem
    twins: Ids

    def coarse(self, labels: Ids) -> Ids:
        """Gapless labels for that problem. Twins that were apart follow one of their number."""
        return compact(coarse_labels(labels, self.twins, len(self.problem.level.volumes)))[0]


class Prepared:
    """A hypergraph and a credit table, ready to be searched at any resolution.

    Its pickle leaves out the layouts, which are most of its size and are quick to build again.
    """

    def __init__(self, base: Level, sizes: Sizes, credit: Floats) -> None:
        self.level, self.sizes = lowest_level(base), sizes
        # Guides and tolerances assume that a whole edge earns about 1.
        self._scale = float(np.maximum.reduceat(np.abs(credit), sizes.rows) @ sizes.weights) or 1.0
        self._rule = modularity_objective(sizes, credit / self._scale, 1.0)
        self._levels, self._twins = [self.level], np.zeros(0, np.uint32)
        self._layouts: list[Layout] = []
        self._softened: list[Objective] = []
        self._has_core, self._capacity = False, _ROUGH_CAPACITY
        members = sizes.weights * sizes.sizes
        if members[sizes.sizes > QUARTET].sum() > members.sum() / 2:
            self._prepare_for_large_edges()

    def _prepare_for_large_edges(self) -> None:
        level, rule, (size, count) = self.level, self._rule, self.sizes.cells()
        if (node_count := len(level.volumes)) > _FEW_TWINS:
            twins = twins_of(level.starts, level.pins, level.counts, node_count)
            left = int(twins.max()) + 1
            if node_count - left > max(_WORTH_CONDENSING * len(level.pins), _FEW_TWINS):
                self._levels, self._twins = [level, contract(level, twins, left)], twins
        if rule.superadditive and not rule.credit[2 * count <= size].any():
            self._has_core, self._capacity = not rule.credit[count < size].any(), _MAJORITY_CAPACITY
            if not self._has_core:
                self._softened = [softened(self.sizes, rule.credit, width) for width in _WIDTHS]

    def problem(self, resolution: float, threshold: float) -> Problem:
        """The problem of maximising hypergraph modularity."""
        with _LAYING_OUT:
            self._layouts = self._layouts or [lay_out(level) for level in self._levels]

        def ready(objective: Objective) -> Objective:
            return objective._replace(tax=resolution * objective.tax, rough_capacity=self._capacity)

        sizes, rule = self.sizes, ready(self._rule)
        guides = {
            "degree": ready(clique_objective(sizes, 1 / (sizes.sizes - 1), 1.0)),
            "pairs": ready(clique_objective(sizes, 1 / (sizes.sizes - 1) / sizes.sizes, 1.0)),
        }
        whole, *smaller = (
            Problem(
                level=level,
                layout=layout,
                rule=rule,
                guides=guides,
                refiner=blend(guides["pairs"], rule, 0.5),
                score=partial(exact_score, level, sizes, rule.credit, resolution),
                threshold=threshold / self._scale,
                is_dense=is_worth_projecting(level),
                softened=tuple(map(ready, self._softened)),
                has_core=self._has_core,
            )
            for level, layout in zip(self._levels, self._layouts, strict=True)
        )
        return whole._replace(condensed=Condensed(smaller[0], self._twins)) if smaller else whole

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_layouts": []}
