"""The evidence for a partition: the nats that it saves on the edges, less what it costs to state.

Each band of sizes keeps to the communities, avoids them, or is left to chance. One that keeps to
them is a mixture of the kinds of edge in `ratios`.
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.blockmodel.majorities import log_factorials
from ...engine.evidence.mixtures import KINDS, fitted_mixtures
from ...engine.evidence.ratios import Observations, Patterns, homes_of, patterns_of
from ...engine.levels.level import coarse_labels
from ...engine.threads import side_by_side
from .chance import SMALL_BANDS, Chance
from .observations import Reading
from .regions import sums

EM_STEPS = 50

# Every partition of one hypergraph asks for the same table.
_log_factorials = lru_cache(maxsize=4)(log_factorials)


class Evidence(NamedTuple):
    """A partition, and how it fares against chance."""

    by_region: Floats  # in nats
    labels: Ids
    shares: Floats  # of its region's degree, by community
    savings: Floats  # by band; 0 where the partition is no help
    mixtures: Floats  # by band, the share of each kind. Unless it keeps, no edge has a home
    avoidance: Floats  # by band, the share of the whole edges due by chance that it lacks

    @property
    def nats(self) -> float:
        """Of all the regions."""
        return float(self.by_region.sum())


def weigh(readings: Sequence[Reading], labels: Ids) -> Evidence:
    """The evidence for gapless labels, by each region's best reading. One community has 0.

    No community may lie in two regions. The parameters are those of the best reading overall.
    """
    weighed = by_each_reading(readings, labels)
    if len(weighed) == 1:
        return weighed[0]
    best = max(weighed, key=lambda found: found.nats)
    return best._replace(by_region=np.max([found.by_region for found in weighed], axis=0))


def by_each_reading(readings: Sequence[Reading], labels: Ids) -> list[Evidence]:
    """`weigh`, for each reading alone."""
    runs = [partial(_weigh, reading, labels) for reading in readings]
    return side_by_side(runs, len(readings[0].edges.pins))


def _weigh(reading: Reading, labels: Ids) -> Evidence:
    edges, chance, cost = reading
    shares = sums(chance.shares, labels)
    if len(shares) == len(cost):
        nothing = np.zeros(0)
        return Evidence(0 * cost, labels, shares, nothing, np.zeros((0, KINDS)), nothing)
    regions = coarse_labels(chance.regions, labels, len(shares))
    homes = homes_of(labels, chance.strata, chance.volumes, chance.odds)
    patterns = patterns_of(edges, homes, chance.odds)
    counts = sums(patterns.weights, patterns.bands)
    mixtures, by_keeping = _keeping(patterns, chance, edges)
    due = _wholes_due(homes.shares.reshape(-1, len(shares)), regions, counts, chance.band_count)
    avoidance, by_avoiding = _avoiding(patterns, counts, due)
    # A band pays for its parameters, or does without.
    by_keeping = np.maximum(by_keeping - np.log1p(counts) / 2, 0)
    by_avoiding = np.maximum(by_avoiding - np.log1p(counts) / 2, 0) * (by_keeping == 0)
    # Sides that hyperedges only cross are no communities.
    of_bands = np.arange(len(counts)) // chance.band_count
    kept, avoided = sums(by_keeping, of_bands), sums(by_avoiding, of_bands)
    by_avoiding *= (np.minimum(kept, avoided) / np.maximum(avoided, 1e-300))[of_bands]
    mixtures[by_keeping == 0], avoidance[by_avoiding == 0] = np.eye(KINDS)[-1], 0
    savings = by_keeping + by_avoiding
    nats = sums(savings, of_bands) - label_costs(np.bincount(labels), regions) - cost
    nats[np.bincount(regions) == 1] = 0
    return Evidence(nats, labels, shares, savings, mixtures, avoidance)


def _keeping(patterns: Patterns, chance: Chance, edges: Observations) -> tuple[Floats, Floats]:
    """Each band's mixture, by EM from equal shares; and the nats that it saves."""
    mixtures = fitted_mixtures(patterns.ratios, patterns.weights, patterns.bands, EM_STEPS)
    mixed = np.einsum("ij,ij->i", patterns.ratios, mixtures.take(patterns.bands, axis=0))
    logs = patterns.log_units + np.log(mixed)
    savings = sums(patterns.weights * logs, patterns.bands) + patterns.homeless
    refunds = _pair_refunds(chance, np.exp(np.minimum(logs, 100))[patterns.rows[chance.pairs]])
    refunds *= edges.weights[chance.pairs]
    savings += sums(refunds, edges.bands[chance.pairs], len(savings))
    return mixtures, savings + chance.log_distinct


def _pair_refunds(chance: Chance, ratios: Floats) -> Floats:
    """What the partition wastes, beyond chance, on drawing a pair again that was counted once.

    To first order that is half the pair's rate, which cannot truly pass 1.
    """
    return (np.minimum(chance.pair_rates * ratios, 1) - np.minimum(chance.pair_rates, 1)) / 2


def _wholes_due(shares: Floats, regions: Ids, counts: Floats, band_count: int) -> Floats:
    """By band, ``P = sum p**d``, from shares by stratum. It is 0 for larger edges, as few are."""
    due = np.zeros((int(regions.max()) + 1, band_count))
    bands = np.flatnonzero(np.bincount(np.flatnonzero(counts) % band_count)[:SMALL_BANDS])
    for stratum, band in enumerate(bands.tolist()):
        due[:, band] = sums(shares[stratum] ** (band + 2), regions)
    return due.ravel()[: len(counts)]


def _avoiding(patterns: Patterns, counts: Floats, due: Floats) -> tuple[Floats, Floats]:
    """Each band's `Evidence.avoidance`, and the nats that it saves.

    With the share f of its edges whole, where P are due, each saves
    ``f log(f / P) + (1 - f) log((1 - f) / (1 - P))``.
    """
    wholes = sums(patterns.weights * patterns.is_whole, patterns.bands)
    avoidance, savings = np.zeros((2, len(counts)))
    if len(bands := np.flatnonzero((wholes < due * counts) & (due < 1))):
        seen, due = wholes[bands] / counts[bands], due[bands]
        of_wholes = seen * np.log(np.maximum(seen, 1e-300) / due)
        of_others = (1 - seen) * np.log((1 - seen) / (1 - due))
        avoidance[bands], savings[bands] = 1 - seen / due, counts[bands] * (of_wholes + of_others)
    return avoidance, savings


def label_cost(labels: Ids) -> float:
    """`label_costs`, for the gapless labels of one region."""
    sizes = np.bincount(labels)
    return float(label_costs(sizes, np.zeros(len(sizes), np.uint32))[0])


def label_costs(sizes: Offsets, regions: Ids) -> Floats:
    """By region, the nats to state k >= 2 communities: their number, sizes, and who is in each.

    That is ``log[k (k - 1) C(n - 1, k - 1) n! / prod(n_r!) / g!]``. The order of the g communities
    of two or more says nothing. Lone nodes get no such discount, or singletons would be free.
    """
    n, k, g = (np.bincount(regions, x).astype(np.int64) for x in (sizes, None, sizes > 1))
    logs = _log_factorials(int(n.max()))
    members = logs[n] - sums(logs[sizes], regions)
    of_sizes = logs[n - 1] - logs[k - 1] - logs[n - k]
    return np.log(np.maximum(k * (k - 1), 1)) + of_sizes + members - logs[g]
