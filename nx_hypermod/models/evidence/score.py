"""The evidence for a partition: the nats that it saves on the edges, less what it costs to state.

Each band of sizes is a mixture of kinds of edge: one for each level of noise in `ratios`, then
chance, then chance among the edges that are cut. The last lets one band avoid the communities
that another keeps to.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Flags, Floats, Ids, Offsets
from ...engine.evidence.mixtures import CHANCE, CUT, KINDS, fitted_mixtures
from ...engine.evidence.ratios import Patterns, patterns_of
from .observations import Reading

EM_STEPS = 50


class Evidence(NamedTuple):
    """A partition, and how it fares against chance."""

    nats: float
    labels: Ids
    shares: Floats  # of all degree, by community
    savings: Floats  # by band; 0 where the partition is no help
    mixtures: Floats  # the share of each kind, by band


def weigh(readings: Sequence[Reading], labels: Ids) -> Evidence:
    """The evidence for gapless labels by the best reading, less the choice. One community has 0."""
    best = max((_weigh(reading, labels) for reading in readings), key=lambda found: found.nats)
    return best._replace(nats=best.nats - math.log(len(readings)) * (len(best.shares) > 1))


def _weigh(reading: Reading, labels: Ids) -> Evidence:
    edges = reading.edges
    shares = np.bincount(labels, edges.volumes).astype(np.float64, copy=False)
    if len(shares) == 1:
        return Evidence(0.0, labels, shares, np.zeros(0), np.zeros((0, KINDS)))
    patterns = patterns_of(edges, labels, shares)
    log_ratios = np.zeros((len(patterns.weights), KINDS))
    log_ratios[:, :CHANCE] = patterns.log_ratios
    log_ratios[:, CUT] = _log_cut_ratios(patterns, shares, np.bincount(labels))
    mixtures, logs = _fitted(patterns, log_ratios)
    savings = np.bincount(patterns.bands, patterns.weights * logs).astype(np.float64, copy=False)
    savings[0] += _pair_refund(reading, patterns, logs)
    # A band pays for its mixture, or does without.
    savings = np.maximum(savings - np.log1p(np.bincount(patterns.bands, patterns.weights)) / 2, 0)
    saved = max(float(savings.sum()) - reading.saturation.nats(labels, edges.volumes), 0.0)
    return Evidence(saved - label_cost(labels), labels, shares, savings, mixtures)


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


def _avoiding_bands(patterns: Patterns, shares: Floats) -> Flags:
    """Those whose members lie together less often than by chance, if another's do more often."""
    excess = np.bincount(patterns.bands, patterns.weights * (patterns.together - shares @ shares))
    return (excess < -1e-9) & (excess > 1e-9).any()


def _log_cut_ratios(patterns: Patterns, shares: Floats, counts: Offsets) -> Floats:
    """The ratio is ``1 / (1 - P(whole))`` for a cut edge in a band that avoids, and else 0."""
    logs = np.full(len(patterns.weights), -np.inf)
    cut = _avoiding_bands(patterns, shares)[patterns.bands] & (patterns.together < 1 - 1e-9)
    if cut.any():
        sizes, rows = np.unique(patterns.lengths[cut], return_inverse=True)
        wholes = np.array([_chance_of_whole(size, shares, counts) for size in sizes.tolist()])
        logs[cut] = -np.log(np.maximum(1 - wholes, 1e-16))[rows]
    return logs


def _chance_of_whole(size: int, shares: Floats, counts: Offsets) -> float:
    """``sum p**d``, less for drawing distinct nodes: by ``prod (1 - i / n_r) / (1 - i / n)``."""
    possible = (counts >= size) & (size * np.log(shares) > -30)  # the others add nothing
    shares, drawn = shares[possible], np.arange(size)
    crowding = np.log1p(-drawn / counts[possible, None]) - np.log1p(-drawn / counts.sum())
    return float(np.exp(size * np.log(shares) + crowding.sum(axis=1)).sum())


def _pair_refund(reading: Reading, patterns: Patterns, logs: Floats) -> float:
    """What the partition wastes, beyond chance, on drawing a pair again that was counted once.

    To first order that is half the pair's rate, which cannot truly pass 1.
    """
    rates = reading.pair_rates * np.exp(np.minimum(logs, 100))[patterns.rows[reading.pairs]]
    gains = np.minimum(rates, 1) - np.minimum(reading.pair_rates, 1)
    return float((reading.edges.weights[reading.pairs] * gains).sum()) / 2


def _fitted(patterns: Patterns, log_ratios: Floats) -> tuple[Floats, Floats]:
    """Each band's mixture, by EM from equal shares; and each pattern's log ratio under it."""
    tops = log_ratios.max(axis=1)
    ratios = np.exp(np.maximum(log_ratios - tops[:, None], -400))
    mixtures = fitted_mixtures(ratios, patterns.weights, patterns.bands, EM_STEPS)
    return mixtures, tops + np.log(np.einsum("ij,ij->i", ratios, mixtures[patterns.bands]))
