"""The links of a projection, as a dense matrix."""

import numpy as np

from ..arrays import Floats
from ..jit import edge_batches, kernel
from .level import Level


def link_matrix(level: Level, credit: Floats) -> Floats:
    """The upper triangle of the link weights, for the credit table of a clique objective."""
    links = np.zeros((len(level.volumes), len(level.volumes)))
    for first, last in edge_batches(level.starts):
        _add_links(level, credit, first, last, links)
    return links


@kernel
def _add_links(level: Level, credit: Floats, first: int, last: int, links: Floats) -> None:
    """Each pair of members earns what two together do: ``credit(d, 2)``."""
    for edge in range(first, last):
        pair_weight = level.weights[edge] * credit[level.rows[edge] + 2]
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            node, weight = level.pins[pin], pair_weight * level.counts[pin]
            for other in range(np.uint64(level.starts[edge]), np.uint64(pin)):
                lower, upper = min(node, level.pins[other]), max(node, level.pins[other])
                links[lower, upper] += weight * level.counts[other]
