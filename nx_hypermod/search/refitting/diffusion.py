"""Spreading the labels of the fixed nodes to the rest, along hyperedges and with no clique.

To an objective, a few fixed nodes are a small cost, which it may pay by leaving them behind. Their
owner means them as samples of their communities, and diffusion takes them so.
"""

import numpy as np

from ...engine.arrays import Flags, Ids, Offsets
from ...models.contract import Problem
from ...models.projection.links import objective_links
from .. import tuning


def can_diffuse(projection: Problem, fixed: Ids) -> bool:
    """Each label is a column of its own, so there must not be too many."""
    work = int(fixed.max()) * (len(projection.space.level.pins) + len(fixed))
    return 0 < work <= tuning.MOST_SPREAD_WORK


def diffused(projection: Problem, fixed: Ids, groups: Ids) -> Ids:
    """For each node, the label whose walks reach it most. The rest are shared out.

    A step follows the links of the projection. ``groups`` are communities
    that were found without the fixed nodes: they carry a label further than links alone do.
    """
    from scipy.sparse import csr_array, diags_array

    level, nodes, held = projection.space.level, np.arange(len(fixed)), np.flatnonzero(fixed)
    spread, degrees = objective_links(level, projection.objective.credit).spreading()
    degrees = np.maximum(degrees, 1e-300)
    by_group = csr_array((degrees[:, 0], (groups.astype(np.int64), nodes)))
    by_group = diags_array(1 / np.maximum(by_group.sum(axis=1), 1e-300)) @ by_group
    sources = np.zeros((len(fixed), int(fixed.max())))
    sources[held, fixed[held] - 1] = (level.volumes[held] > 0) / degrees[held, 0]
    density, share = sources, tuning.SPREAD_BY_GROUP
    for _ in range(tuning.SPREAD_STEPS):
        by_links = spread(density) / degrees
        step = (1 - share) * by_links + share * (by_group @ density)[groups]
        density = sources + tuning.SPREAD_GOING_ON * step
    density /= np.maximum((degrees * density).sum(axis=0), 1e-300)  # a rare label counts as much
    labels = np.where(fixed > 0, fixed - 1, density.argmax(axis=1)).astype(np.uint32)
    is_lost = ~density.any(axis=1) & (fixed == 0)
    return _shared_out(labels, is_lost, groups, np.bincount(fixed)[1:])


def _shared_out(labels: Ids, is_lost: Flags, groups: Ids, fixed_counts: Offsets) -> Ids:
    """Each group of lost nodes joins the community that is smallest for its fixed nodes."""
    sizes, lost = np.bincount(labels[~is_lost]), np.bincount(groups[is_lost], minlength=len(groups))
    homes = np.zeros(len(lost), np.uint32)
    for group in (-lost).argsort(kind="stable")[: np.count_nonzero(lost)].tolist():
        homes[group] = (sizes / fixed_counts).argmin()
        sizes[homes[group]] += lost[group]
    return np.where(is_lost, homes[groups], labels)
