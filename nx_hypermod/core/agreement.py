"""How far two partitions of the same nodes agree. Labels are gapless."""

import math

import numpy as np

from ..engine.arrays import Flags, Ids, Offsets
from .incidence import places_in_runs
from .splits import Splits, count_splits

# An overlap this many standard deviations, and as many nodes, from its mean is left out of a sum.
_FAR = 40


def adjusted_rand_index(first: Ids, second: Ids) -> float:
    """Of Hubert and Arabie (1985)."""
    own, other = _pairs(np.bincount(first)), _pairs(np.bincount(second))
    by_chance = own * other / max(_pairs(np.array([len(first)])), 1)
    most = (own + other) / 2 - by_chance
    return (_pairs(count_splits(first, second).counts) - by_chance) / most if most > 0 else 1.0


def adjusted_mutual_information(first: Ids, second: Ids) -> float:
    """Of Vinh, Epps and Bailey (2010), over the arithmetic mean of the two entropies."""
    own, other, both = np.bincount(first), np.bincount(second), count_splits(first, second).counts
    if len(own) == len(other) == len(both):
        return 1.0
    if min(len(own), len(other)) == 1 or max(len(own), len(other)) == len(first):
        return 0.0  # every shuffle of the nodes gives the same information
    entropies, by_chance = _entropy(own) + _entropy(other), _expected_information(own, other)
    return (entropies - _entropy(both) - by_chance) / (entropies / 2 - by_chance)


def best_matching(overlaps: Splits) -> Flags:
    """Which overlaps to take for the most nodes in all, with no community in two of them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    if len(overlaps.counts) == 0:
        return np.zeros(0, np.bool_)
    rows, columns = (np.unique(x, return_inverse=True)[1] for x in overlaps[:2])
    # Each row also gets a column of its own, which stands for no match.
    own, width = np.arange(rows.max() + 1), int(columns.max()) + 1
    gains = np.append(overlaps.counts + 1.0, np.ones(len(own)))
    places = np.append(rows, own).astype(np.int32), np.append(columns, own + width).astype(np.int32)
    chosen = min_weight_full_bipartite_matching(csr_array((gains, places)), maximize=True)[1]
    return chosen[rows] == columns


def _pairs(sizes: Offsets) -> float:
    return float(sizes @ (sizes - 1)) / 2


def _entropy(sizes: Offsets) -> float:
    total = int(sizes.sum())
    return math.log(total) - float(sizes @ np.log(sizes)) / total


def _expected_information(own: Offsets, other: Offsets) -> float:
    """The mean over shuffles of the nodes, in which each overlap is hypergeometric.

    It depends only on the two sizes, so each distinct pair of them is summed once.
    """
    from scipy.special import gammaln

    n, expected = int(own.sum()), 0.0
    logs = gammaln(np.arange(n + 1) + 1)
    sizes, repeats = np.unique(other, return_counts=True)
    for a, times in zip(*np.unique(own, return_counts=True), strict=True):
        means = a * sizes / n
        reach = _FAR * (np.sqrt(means) + 1)
        lows = np.maximum(np.maximum(a + sizes - n, 1), means - reach).astype(np.int64)
        counts = np.minimum(np.minimum(a, sizes), means + reach).astype(np.int64) - lows + 1
        b, c = np.repeat(sizes, counts), places_in_runs(lows, counts)
        ways = logs[a] + logs[b] + logs[n - a] + logs[n - b] - logs[n]
        chances = np.exp(ways - logs[c] - logs[a - c] - logs[b - c] - logs[n - a - b + c])
        expected += times * (np.repeat(repeats, counts) * chances) @ (c * np.log(c * n / (a * b)))
    return float(expected) / n
