"""The projection as a product of sparse matrices, and its modularity."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.incidence import starts_of
from ...core.splits import count_splits
from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import Level
from .factors import Projection, projection_of, rest_of_row


class Links(NamedTuple):
    """Hyperedge e links nodes u and v by ``factors[e] * members[e, u] * members[e, v]``."""

    members: Any  # a sparse matrix with a row for each hyperedge
    factors: Floats

    def merged(self, labels: Offsets) -> "Links":
        """With the nodes of each label as one."""
        own, count = self.members, int(labels.max(initial=-1)) + 1
        links = new_links(
            own.indptr.copy(), labels[own.indices], own.data.copy(), self.factors, count
        )
        links.members.sum_duplicates()
        return links

    def holders(self) -> Any:
        """With a row for each node, and the factors in it: ``holders @ members`` is the links."""
        from scipy.sparse import diags_array

        return (self.members.T.tocsr() @ diags_array(self.factors)).tocsr()

    def spreading(self, dtype: Any = np.float64) -> tuple[Callable[[Any], Any], Any]:
        """What gives each node the sum of the others' rows, by its links; and the degrees."""
        members, holders = (x.astype(dtype, copy=False) for x in (self.members, self.holders()))
        loops = holders.multiply(members.T).sum(axis=1)[:, None]
        degrees = (holders @ members.sum(axis=1))[:, None] - loops
        return lambda rows: holders @ (members @ rows) - loops * rows, degrees

    def matrix(self) -> Any:
        """Every link, at the cost of the cliques. Its diagonal is not part of the projection."""
        return self.holders() @ self.members


def projected_modularity(projection: Projection, labels: Ids, resolution: float) -> float:
    """The graph modularity of a partition; 0 if there are no links."""
    volumes = np.bincount(labels, projection.degrees(len(labels)))
    if not (total := volumes.sum()) > 0:
        return 0.0
    rows, _, shares = count_splits(projection.rows, labels[projection.pins], projection.shares)
    cut = (projection.factors[rows] * shares * rest_of_row(rows, shares)).sum()
    return float(1 - cut / total - resolution * ((volumes / total) ** 2).sum())


def new_links(
    starts: Offsets, pins: Ids | Offsets, pin_weights: Floats, factors: Floats, node_count: int
) -> Links:
    """From a weight for each pin, and a factor for each hyperedge."""
    from scipy.sparse import csr_array

    entries = pin_weights, pins.astype(np.int64), starts
    return Links(csr_array(entries, shape=(len(factors), node_count)), factors)


def degree_links(edges: CountedEdges, node_count: int) -> Links:
    """Those of the projection that preserves degrees."""
    if edges.pin_weights is None:  # whole numbers keep equal ties exactly equal
        pin_weights, factors = edges.pin_weights_or_ones(), edges.weights / (edges.sizes - 1)
    else:
        projection = projection_of(*edges)
        pin_weights, factors = projection.shares, projection.factors
    return new_links(starts_of(edges.sizes), edges.pins, pin_weights, factors, node_count)


def objective_links(level: Level, credit: Floats) -> Links:
    """Those that a clique objective with this credit pays for."""
    factors, counts = level.weights * credit[level.rows + 2], level.counts.astype(np.float64)
    return new_links(level.starts, level.pins, counts, factors, len(level.volumes))
