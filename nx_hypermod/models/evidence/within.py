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


def problem_within(counted: CountedEdges, groups: Ids) -> Problem | None:
    """`own_modularities`, with each hyperedge cut down so that its links weigh as they did.

    None if no group holds two different members of a hyperedge.
    """
    cut, edges, _ = cut_by(counted, groups)
    if (cut.pins == np.repeat(cut.pins[cut.sizes.cumsum() - 1], cut.sizes)).all():
        return None
    cut = cut._replace(weights=cut.weights * (cut.sizes - 1) / (counted.sizes[edges] - 1))
    level, sizes = damped_level(*cut[:4], len(groups))
    return own_modularities(Space(lowest_level(level), sizes), groups)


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
