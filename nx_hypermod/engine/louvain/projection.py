"""The clique projection of a hypergraph that has few nodes and many large edges.

A sweep from singletons costs the square of each edge's size. Where that is far more than the square
of the number of nodes, a clique objective is cheaper to climb on the projection itself.
"""

import numpy as np

from ..arrays import Floats
from ..jit import edge_batches, kernel
from ..levels.level import Level
from .layout import TALLY_CAPACITY
from .objective import Objective

_MAX_NODES = 2048
_WORTH_PROJECTING = 4

# A link earns 1 when its two ends are together.
LINK_CREDIT, _LINK_UNION = np.array([0.0, 0.0, 1.0]), np.array([0.0, 1.0, 0.0])


def is_worth_projecting(level: Level) -> bool:
    """Whether the projection is much the smaller, and quick to build."""
    if len(level.volumes) > _MAX_NODES or level.is_fractional or len(level.balances):
        return False
    sizes = np.diff(level.starts)
    visits = int(sizes @ np.minimum(sizes, TALLY_CAPACITY))
    is_smaller = visits > _WORTH_PROJECTING * len(level.volumes) ** 2
    return is_smaller and int(sizes @ sizes) < _WORTH_PROJECTING * visits


def projected(level: Level, guide: Objective) -> tuple[Level, Objective]:
    """A level of links, and an objective on it that differs from a clique one by a constant."""
    node_count = len(level.volumes)
    ties = np.zeros((node_count, node_count))
    for first, last in edge_batches(level.starts):
        _add_ties(level, guide.credit, first, last, ties)
    ties = np.triu(ties + ties.T)
    pairs = np.argwhere(ties)
    links = Level(
        starts=2 * np.arange(len(pairs) + 1),
        pins=pairs.astype(np.uint32).ravel(),
        counts=np.ones(2 * len(pairs), np.uint32),
        rows=np.zeros(len(pairs), np.uint32),
        weights=ties[pairs[:, 0], pairs[:, 1]],
        volumes=level.volumes,
    )
    return links, guide._replace(credit=LINK_CREDIT, union=_LINK_UNION)


@kernel
def _add_ties(level: Level, credit: Floats, first: int, last: int, ties: Floats) -> None:
    """Each pair of members earns what two together do: ``credit(d, 2)``."""
    for edge in range(first, last):
        pair_weight = level.weights[edge] * credit[level.rows[edge] + 2]
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            row, weight = ties[level.pins[pin]], pair_weight * level.counts[pin]
            for other in range(np.uint64(level.starts[edge]), np.uint64(pin)):
                row[level.pins[other]] += weight * level.counts[other]
