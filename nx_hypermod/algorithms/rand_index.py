"""How far two partitions differ."""

import numpy as np

from ..engine.arrays import Ids, Offsets


def disagreement(first: Ids, second: Ids) -> float:
    """One less the adjusted Rand index of two partitions."""
    overlaps = np.unique(first.astype(np.int64) * len(first) + second, return_counts=True)[1]
    own, other = _pairs(np.bincount(first)), _pairs(np.bincount(second))
    by_chance = (own + other) / 2 - own * other / max(_pairs(np.array([len(first)])), 1)
    return ((own + other) / 2 - _pairs(overlaps)) / by_chance if by_chance > 0 else 0.0


def _pairs(sizes: Offsets) -> float:
    return float(sizes @ (sizes - 1)) / 2
