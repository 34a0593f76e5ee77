"""The groups of a partition as hypergraphs of their own, in one problem."""

import numpy as np

from ...core.counted_edges import CountedEdges
from ...engine.arrays import Ids
from ...engine.levels.contraction import lowest_level
from ..contract import Problem, plain_problem
from ..projection.objectives import degree_objective
from ..space import Space
from .observations import damped_level
from .regions import cut_by


def space_of(counted: CountedEdges, node_count: int) -> Space | None:
    """With every node, and the hyperedges as the evidence weighs them. None if none joins two."""
    if (counted.pins == np.repeat(counted.pins[counted.sizes.cumsum() - 1], counted.sizes)).all():
        return None
    level, sizes = damped_level(*counted[:4], node_count)
    return Space(lowest_level(level), sizes)


def space_within(counted: CountedEdges, groups: Ids) -> Space | None:
    """With each hyperedge cut down to each group, so that its links weigh as they did."""
    cut, edges, _ = cut_by(counted, groups)
    weights = cut.weights * (cut.sizes - 1) / (counted.sizes[edges] - 1)
    return space_of(cut._replace(weights=weights), len(groups))


def own_modularities(space: Space, regions: Ids) -> Problem:
    """The sum of the regions' own clique modularities, each weighted by its volume V.

    A part of volume v pays the tax ``v**2 / V``, which is the engine's if v is taken over
    ``sqrt(V)``.
    """
    roots = np.sqrt(space.shares(regions))
    volumes = space.level.volumes / np.maximum(roots, 1e-150)[regions]
    # The engine's volumes sum to 1, so their total goes into the resolution.
    space = Space(space.level._replace(volumes=volumes / volumes.sum()), space.sizes)
    return plain_problem(space, degree_objective(space.sizes)).at(float(volumes.sum()) ** 2)
