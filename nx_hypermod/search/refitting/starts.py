"""Partitions to start inference from. Each is one Louvain pass on some projection."""

from collections.abc import Callable

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.levels.level import compact
from ...engine.levels.sizes import Sizes
from ...engine.louvain.objective import Objective, clique_objective
from ...models.blockmodel.observed import Observed
from ..leiden import leiden_iteration
from ..moves import move_nodes

_TOLERANCE = 3e-4
# A size gets a start of its own if it holds this share of the weight.
_LARGE_SHARE = 0.2


def starting_objectives(sizes: Sizes, fewest: bool) -> list[Objective]:
    """The objectives of the starts beside `clique_louvain`'s."""
    by_degree = 1 / (sizes.sizes - 1)
    if fewest:
        return [clique_objective(sizes, by_degree / sizes.sizes, 4.0)]
    # Modularity merges groups that are many and small, and splits one that is most of the data.
    projections: list[tuple[Floats, float]] = [(by_degree, x) for x in (2.0, 4.0, 0.4)]
    if len(sizes.sizes) > 1:
        # Large hyperedges may be noise, and one size may contradict another.
        projections.append((by_degree / sizes.sizes**2, 1.5))
        large = sizes.sizes[sizes.weights >= _LARGE_SHARE]
        # One size alone is sparse, and modularity would split it too finely.
        projections += [(1.0 * (sizes.sizes == size), 0.5) for size in large]
    return [clique_objective(sizes, *projection) for projection in projections]


def climbed_start(
    observed: Observed, objective: Objective, rng: np.random.Generator, on_level: Callable[[], None]
) -> Ids:
    """One pass from singletons."""
    problem = observed.problem(objective)
    labels = leiden_iteration(problem, [objective], problem.singletons(), rng, _TOLERANCE, on_level)
    moved = move_nodes(problem.level, problem.layout, objective, labels, rng, _TOLERANCE)
    return compact(moved.labels)[0]
