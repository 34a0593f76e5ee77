"""The clique projection of a hypergraph that has few nodes and many large edges.

A sweep from singletons costs the square of each edge's size. Where that is more than the square
of the number of nodes, a clique objective is cheaper to optimise on the projection itself.
"""

import numpy as np

from ...engine.levels.level import Level
from ...engine.levels.links import link_matrix
from ...engine.levels.sizes import Sizes
from ...engine.louvain.layout import TALLY_CAPACITY
from ...engine.louvain.objective import Objective

_MAX_NODES = 2048  # the links are summed in a dense matrix, which is then 32 MB
_MOST_SWEEPS = 4  # what building the links may cost

LINKS = Sizes(np.array([2]), np.array([0]), np.ones(1))
# A link earns 1 when its two ends are together.
LINK_CREDIT, _LINK_UNION = np.array([0.0, 0.0, 1.0]), np.array([0.0, 1.0, 0.0])


def is_worth_projecting(level: Level) -> bool:
    """Whether the projection is much the smaller, and quick to build."""
    if len(level.volumes) > _MAX_NODES or level.has_shares or len(level.balances):
        return False
    sizes = np.diff(level.starts)
    visits = int(sizes @ np.minimum(sizes, TALLY_CAPACITY))
    is_smaller = visits > len(level.volumes) ** 2
    return is_smaller and int(sizes @ sizes) < _MOST_SWEEPS * visits


def projected(level: Level, guide: Objective) -> tuple[Level, Sizes, Objective]:
    """A level of links, and an objective on it that differs from a clique one by a constant."""
    ties = link_matrix(level, guide.credit).ravel()
    places = np.flatnonzero(ties != 0).astype(np.uint32)
    links = Level(
        starts=2 * np.arange(len(places) + 1),
        pins=np.column_stack(np.divmod(places, np.uint32(len(level.volumes)))).ravel(),
        counts=np.ones(2 * len(places), np.uint32),
        rows=np.zeros(len(places), np.uint32),
        weights=ties[places],
        volumes=level.volumes,
    )
    return links, LINKS, guide._replace(credit=LINK_CREDIT, union=_LINK_UNION)
