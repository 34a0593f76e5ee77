"""The groups of a partition as hypergraphs of their own, in one problem."""

import numpy as np

from ...core.counted_edges import CountedEdges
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
    width, pin_edges = (
        int(groups.max()) + 1,
        np.repeat(np.arange(len(counted.sizes)), counted.sizes),
    )
    cells = pin_edges * width + groups[counted.pins]
    order, (pieces, sizes) = cells.argsort(kind="stable"), np.unique(cells, return_counts=True)
    order, edges, sizes = (
        order[np.repeat(sizes > 1, sizes)],
        pieces[sizes > 1] // width,
        sizes[sizes > 1],
    )
    return CountedEdges(
        sizes=sizes,
        pins=counted.pins[order],
        weights=counted.weights[edges] * (sizes - 1) / (counted.sizes[edges] - 1),
        pin_weights=None if counted.pin_weights is None else counted.pin_weights[order],
    )
