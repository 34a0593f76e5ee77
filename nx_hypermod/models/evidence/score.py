"""The evidence for a partition: the nats that it saves on the edges, less what it costs to state.

Each band of sizes keeps to the communities, avoids them, or is left to chance. One that keeps to
them is a mixture of the kinds of edge in `ratios`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.evidence.mixtures import KINDS, fitted_mixtures
from ...engine.evidence.ratios import Patterns, homes_of, patterns_of
from .chance import SMALL_BANDS, Chance
from .observations import Reading

EM_STEPS = 50


class Evidence(NamedTuple):
    """A partition, and how it fares against chance."""

    nats: float
    labels: Ids
    shares: Floats  # of all degree, by community
    savings: Floats  # by band; 0 where the partition is no help
    mixtures: Floats  # by band, the share of each kind. Unless it keeps, no edge has a home
    avoidance: Floats  # by band, the share of the whole edges due by chance that it lacks


def weigh(readings: Sequence[Reading], labels: Ids) -> Evidence:
    """The evidence for gapless labels by the best reading, less the choice. One community has 0."""
    best = max((_weigh(reading, labels) for reading in readings), key=lambda found: found.nats)
    return best._replace(nats=best.nats - math.log(len(readings)) * (len(best.shares) > 1))


def _weigh(reading: Reading, labels: Ids) -> Evidence:
    edges, chance = reading
    shares = np.bincount(labels, chance.shares).astype(np.float64, copy=False)
    if len(shares) == 1:
        return Evidence(0.0, labels, shares, np.zeros(0), np.zeros((0, KINDS)), np.zeros(0))
    homes = homes_of(labels, chance.strata, chance.volumes, chance.odds)
    patterns = patterns_of(edges, homes, chance.odds)
    counts = np.bincount(patterns.bands, patterns.weights).astype(np.float64, copy=False)
    mixtures, by_keeping = _keeping(patterns, chance, edges.weights)
    avoidance, by_avoiding = _avoiding(patterns, counts, homes.shares.reshape(-1, len(shares)))
    # A band pays for its parameters, or does without.
    by_keeping = np.maximum(by_keeping - np.log1p(counts) / 2, 0)
    by_avoiding = np.maximum(by_avoiding - np.log1p(counts) / 2, 0) * (by_keeping == 0)
    # Sides that hyperedges only cross are no communities.
    if by_avoiding.sum() > by_keeping.sum():
        by_avoiding *= by_keeping.sum() / by_avoiding.sum()
    mixtures[by_keeping == 0], avoidance[by_avoiding == 0] = np.eye(KINDS)[-1], 0
    savings = by_keeping + by_avoiding
    nats = float(savings.sum()) - label_cost(labels)
    return Evidence(nats, labels, shares, savings, mixtures, avoidance)


def _keeping(patterns: Patterns, chance: Chance, weights: Floats) -> tuple[Floats, Floats]:
    """Each band's mixture, by EM from equal shares; and the nats that it saves."""
    tops = patterns.log_ratios.max(axis=1)
    ratios = np.exp(np.maximum(patterns.log_ratios - tops[:, None], -400))
    mixtures = fitted_mixtures(ratios, patterns.weights, patterns.bands, EM_STEPS)
    logs = tops + np.log(np.einsum("ij,ij->i", ratios, mixtures[patterns.bands]))
    savings = np.bincount(patterns.bands, patterns.weights * logs) + patterns.homeless
    savings[0] += _pair_refund(chance, weights[chance.pairs], logs[patterns.rows[chance.pairs]])
    return mixtures, savings + chance.log_distinct


def _pair_refund(chance: Chance, weights: Floats, log_ratios: Floats) -> float:
    """What the partition wastes, beyond chance, on drawing a pair again that was counted once.

    To first order that is half the pair's rate, which cannot truly pass 1.
    """
    rates = chance.pair_rates * np.exp(np.minimum(log_ratios, 100))
    return float((weights * (np.minimum(rates, 1) - np.minimum(chance.pair_rates, 1))).sum()) / 2


def _avoiding(patterns: Patterns, counts: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """Each band's `Evidence.avoidance`, and the nats that it saves. ``shares`` are by stratum.

    With the share f of its edges whole, where ``P = sum p**d`` are due, each saves
    ``f log(f / P) + (1 - f) log((1 - f) / (1 - P))``. Larger edges are seldom due to be whole.
    """
    wholes = np.bincount(patterns.bands, patterns.weights * patterns.is_whole)
    avoidance, savings = np.zeros((2, len(counts)))
    for stratum, band in enumerate(np.flatnonzero(counts[:SMALL_BANDS]).tolist()):
        seen, due = wholes[band] / counts[band], (shares[stratum] ** (band + 2)).sum()
        if seen < due < 1:
            of_wholes = seen * math.log(seen / due) if seen else 0.0
            of_others = (1 - seen) * math.log((1 - seen) / (1 - due))
            avoidance[band], savings[band] = 1 - seen / due, counts[band] * (of_wholes + of_others)
    return avoidance, savings


def label_cost(labels: Ids) -> float:
    """The nats to state k >= 2 communities: their number, their sizes, and who is in each.

    That is ``log[k (k - 1) C(n - 1, k - 1) n! / prod(n_r!) / g!]``. The order of the g communities
    of two or more says nothing. Lone nodes get no such discount, or singletons would be free.
    """
    counts = np.bincount(np.bincount(labels))
    n, k, sizes = len(labels), int(counts.sum()), np.flatnonzero(counts).tolist()
    members = math.lgamma(n + 1) - sum(counts[size] * math.lgamma(size + 1) for size in sizes)
    of_sizes = math.lgamma(n) - math.lgamma(k) - math.lgamma(n - k + 1)
    return float(math.log(k * (k - 1)) + of_sizes + members - math.lgamma(k - counts[1] + 1))
