"""The evidence near one partition, as a credit table and a tax that the engine can optimise.

It takes every community to have the typical share p, and the members of an edge outside one
community to be strangers to each other. The true evidence then judges what the search finds.
"""

import numpy as np

from ...engine.arrays import Floats
from ...engine.evidence.ratios import NOISE
from ...engine.levels.sizes import Sizes
from ...engine.louvain.objective import Objective, rises_with_count, tax_shares, union_table
from ..priors import OPEN_COUNT, REPELLING
from .observations import size_bands
from .score import Evidence

# Edges are of a kind for each level of noise, or have no home, or are drawn among the cut ones.
HOMELESS, CUT = len(NOISE), len(NOISE) + 1


def surrogate(sizes: Sizes, found: Evidence) -> tuple[Objective, float] | None:
    """The objective, and the nats for each edge that its unit is worth. None if it is flat."""
    if not found.savings.any():
        return None
    share = min(float(np.exp(found.shares @ np.log(found.shares))), 1 - 1e-9)
    bands = np.minimum(size_bands(sizes.sizes), len(found.savings) - 1)
    avoidance = found.avoidance[bands, None]
    mixtures = np.hstack([found.mixtures[bands] * (1 - avoidance), avoidance])
    logs, count = _log_ratios(sizes, mixtures, share), sizes.cells()[1]
    credit = np.where(count > 1, logs - np.repeat(logs[sizes.rows + 1], sizes.sizes + 1), 0.0)
    scale = float(np.maximum.reduceat(np.abs(credit), sizes.rows) @ sizes.weights)
    if not scale > 1e-9:
        return None
    credit /= scale
    tax = np.full(len(tax_shares()), _crowding(sizes, mixtures, share) / (2 * share * scale))
    repels = -np.minimum(credit[sizes.rows + sizes.sizes], 0) @ sizes.weights > REPELLING
    is_superadditive = rises_with_count(sizes, credit) and tax[0] >= 0
    union = union_table(sizes, credit)
    return Objective(
        credit, union, tax, is_superadditive, open_count=OPEN_COUNT * int(repels)
    ), scale


def _log_ratios(sizes: Sizes, mixtures: Floats, share: float) -> Floats:
    """Of an edge with c members together: ``t**d [p (1 + x)**c + 1 - p + (d - c) p x]``, mixed.

    Here ``x = (1 - t) / (t p)``, as in `ratios`. Only the first term can overflow, and the others
    are linear in c, so they are mixed once for each size.
    """
    pulls, mixtures = (1 - NOISE) / (NOISE * share), np.maximum(mixtures, 1e-300)
    log_kinds = np.log(mixtures[:, :HOMELESS]) + sizes.sizes[:, None] * np.log(NOISE)
    kinds, (size, count) = np.exp(log_kinds), sizes.cells()

    def by_cell(by_size: Floats) -> Floats:
        return np.repeat(by_size, sizes.sizes + 1, axis=-1)

    away = by_cell((1 - share) * kinds.sum(axis=1) + mixtures[:, HOMELESS])
    away += (size - count) * by_cell(share * kinds @ pulls)
    away += (count < size) * by_cell(mixtures[:, CUT] / (1 - share ** (sizes.sizes - 1)))
    at_home = by_cell(log_kinds.T + np.log(share)) + np.log1p(pulls)[:, None] * count
    top = np.maximum(at_home.max(axis=0), log_away := np.log(away))
    terms = np.exp(np.maximum(at_home - top, -400))  # as subnormal numbers are slow
    return top + np.log(terms.sum(axis=0) + np.exp(np.maximum(log_away - top, -400)))


def _crowding(sizes: Sizes, mixtures: Floats, share: float) -> float:
    """The K for which the evidence loses ``K sum p log p``. The tax has the same curvature.

    An edge loses ``log p`` for each member after the first that it draws from its home.
    """
    size = sizes.sizes[:, None]
    drawn = (mixtures[:, :HOMELESS] * (size * (1 - NOISE) - 1 + NOISE**size)).sum(axis=1)
    whole = share ** (sizes.sizes - 1)
    avoided = mixtures[:, CUT] * (sizes.sizes - 1) * whole / (1 - whole)
    return float((drawn - avoided) @ sizes.weights)
