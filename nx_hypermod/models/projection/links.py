"""What the methods ask of the projection of hyperedges whose members have amounts."""

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import count_splits
from ...engine.arrays import Floats, Ids
from .factors import Projection, projection_of, rest_of_row


def projected_modularity(projection: Projection, labels: Ids, resolution: float) -> float:
    """The graph modularity of a partition; 0 if there are no links."""
    volumes = np.bincount(labels, projection.degrees(len(labels)))
    if not (total := volumes.sum()) > 0:
        return 0.0
    rows, _, shares = count_splits(projection.rows, labels[projection.pins], projection.shares)
    cut = (projection.factors[rows] * shares * rest_of_row(rows, shares)).sum()
    return float(1 - cut / total - resolution * ((volumes / total) ** 2).sum())


def link_factors(edges: CountedEdges) -> tuple[Floats, Floats]:
    """A number for each pin and each hyperedge, whose products are the "degree" links."""
    if edges.pin_weights is None:
        return edges.pin_weights_or_ones(), edges.weights / (edges.sizes - 1)
    projection = projection_of(*edges)
    return projection.shares, projection.factors
