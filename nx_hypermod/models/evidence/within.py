"""The groups of a partition as hypergraphs of their own, in one problem."""

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import count_splits
from ...engine.arrays import Ids
from ...engine.levels.contraction import lowest_level
from ..contract import Problem, plain_problem
from ..projection.objectives import degree_objective
from ..space import Space
from .observations import damped_level


def problem_within(counted: CountedEdges, groups: Ids) -> Problem | None:
    """The sum of the groups' own clique modularities, each weighted by its volume V.

    A part of volume v pays the tax ``v**2 / V``, which is the engine's if v is taken over
    ``sqrt(V)``. None if no group holds two different members of a hyperedge.
    """
    cut = _cut(counted, groups)
    if (cut.pins == np.repeat(cut.pins[cut.sizes.cumsum() - 1], cut.sizes)).all():
        return None
    level, sizes = damped_level(*cut[:4], len(groups))
    roots = np.sqrt(np.bincount(groups, level.volumes))
    volumes = level.volumes / np.maximum(roots, 1e-150)[groups]
    # The engine's volumes sum to 1, so their total goes into the resolution.
    space = Space(lowest_level(level._replace(volumes=volumes / volumes.sum())), sizes)
    return plain_problem(space, degree_objective(sizes)).at(float(volumes.sum()) ** 2)


def _cut(counted: CountedEdges, groups: Ids) -> CountedEdges:
    """Each hyperedge's members in each group, weighted so that their links weigh as they did."""
    pin_edges = np.repeat(np.arange(len(counted.sizes)), counted.sizes)
    pin_groups = groups[counted.pins]
    edges, _, sizes = count_splits(pin_edges, pin_groups)
    order = np.lexsort((pin_groups, pin_edges))[np.repeat(sizes > 1, sizes)]
    edges, sizes = edges[sizes > 1], sizes[sizes > 1]
    return CountedEdges(
        sizes=sizes,
        pins=counted.pins[order],
        weights=counted.weights[edges] * (sizes - 1) / (counted.sizes[edges] - 1),
        pin_weights=None if counted.pin_weights is None else counted.pin_weights[order],
    )
