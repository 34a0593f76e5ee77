"""Grouping alike nodes: the leading eigenvectors of what they share, then k-means.

From one block, no move of a node or of one type's communities pays: the structure of a type shows
only once the others are divided too. These groups divide them all at once.
"""

from typing import Any

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.kpartite.relation import Relation
from ...engine.levels.level import compact
from ...engine.numbering.rows import distinct_rows
from .. import tuning
from ..embedding import of_unit_length


def partner_matrices(relation: Relation) -> list[Any]:
    """For each type, how often each node is in a tuple with each node of the other types."""
    from scipy.sparse import hstack

    kinds = range(len(relation.members))
    return [
        hstack([_counts(relation, t, relation.members[u]) for u in kinds if u != t], format="csr")
        for t in kinds
    ]


def rest_matrices(relation: Relation) -> list[Any] | None:
    """For each type, which nodes complete each rest of a tuple; None if few rests are shared.

    They show structure that no two types have alone, as where the third is the parity of two.
    """
    matrices = []
    for kind, sizes in enumerate(relation.sizes):
        rests = distinct_rows(relation.members[:kind] + relation.members[kind + 1 :])[0]
        sharers = np.bincount(rests)
        if sharers @ (sharers - 1) < 2 * len(sizes):
            return None
        matrices.append(_counts(relation, kind, rests)[:, sharers > 1])
    return matrices


def _counts(relation: Relation, kind: int, columns: Ids) -> Any:
    from scipy.sparse import csr_array

    shape = len(relation.sizes[kind]), int(columns.max()) + 1
    return csr_array((np.ones(len(columns), np.float32), (relation.members[kind], columns)), shape)


def clusters(points: Floats, count: int, rng: np.random.Generator) -> Ids:
    """At most ``count`` groups of points that lie in like directions, by k-means++."""
    points = of_unit_length(points)
    centres: list[Floats] = []
    distances = np.full(len(points), 4.0)
    while len(centres) < count and distances.sum() > 1e-9:
        centres.append(points[rng.choice(len(points), p=distances / distances.sum())])
        distances = np.minimum(distances, ((points - centres[-1]) ** 2).sum(axis=1))
    means = np.array(centres)
    for _ in range(tuning.LLOYD_ITERATIONS):
        labels = compact((points @ means.T - (means**2).sum(axis=1) / 2).argmax(axis=1))[0]
        means = np.column_stack([np.bincount(labels, axis) for axis in points.T])
        means /= np.bincount(labels)[:, None]
    return labels
