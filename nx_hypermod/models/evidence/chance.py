"""Chance: each hyperedge is a set of its size, drawn in proportion to the product of nodes' odds.

A large hyperedge runs out of popular nodes, so their degrees understate their odds. The table of
greatest entropy with both margins has node v in hyperedge e with the chance
``x_v y_e / (1 + x_v y_e)`` (Saracco et al. 2015), and the odds are its x.

Small hyperedges run out of popular sets too, as each set is seen once. So the sizes 2, 3 and 4 are
each a *stratum* with degrees and odds of its own, and all larger sizes are a fourth.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.evidence.draws import distinct_draws
from ...engine.evidence.ratios import Observations
from ...engine.levels.level import compact

# The bands that hold one size each, which is the band's number plus 2.
SMALL_BANDS = 3
# A fit ends after so many steps, or once no odds change by this share.
_FITTING_STEPS, _SETTLED = 50, 1e-3
_BINS_PER_DOUBLING = 8


class Chance(NamedTuple):
    """What chance makes of some edges, whatever the partition."""

    shares: Floats  # each node's share of all degree
    strata: Ids  # by edge: its row in the next two
    volumes: Floats  # each node's share of the stratum's degree
    odds: Floats  # and of its odds
    log_distinct: Floats  # by band, the sum of its edges' ``log D(d)``, as in `draws`
    pairs: Offsets  # the edges of two nodes
    pair_rates: Floats  # how often each of those would be drawn


def chance_of(edges: Observations) -> Chance:
    """Fit the margins of each stratum."""
    starts, pins, weights = edges.starts, edges.pins, edges.weights
    strata, count = compact(np.minimum(edges.bands, SMALL_BANDS))
    degrees = _degrees(edges, strata, count)
    totals, sizes = degrees.sum(axis=0), np.add.reduceat(edges.pin_weights, starts[:-1])
    bins, odds, logs = _bins(totals, weights.sum()), np.empty_like(degrees), np.empty_like(sizes)
    for stratum in range(count):
        within = strata == stratum
        degrees[stratum] = _smoothed(degrees[stratum], totals, bins)
        odds[stratum] = _fitted_odds(degrees[stratum], bins, sizes[within], weights[within])
        logs[within] = _log_distinct(odds[stratum], sizes[within])
    volumes, pairs = degrees / degrees.sum(axis=1, keepdims=True), np.flatnonzero(edges.bands == 0)
    ends = volumes[0, pins[starts[pairs]]] * volumes[0, pins[starts[pairs] + 1]]
    return Chance(
        shares=totals / totals.sum(),
        strata=strata,
        volumes=volumes,
        odds=odds,
        log_distinct=np.bincount(edges.bands, weights * logs).astype(np.float64),
        pairs=pairs,
        pair_rates=2 * weights[pairs].sum() * ends,
    )


def _degrees(edges: Observations, strata: Ids, count: int) -> Floats:
    """A row for each stratum."""
    lengths, node_count = np.diff(edges.starts), int(edges.pins.max()) + 1
    cells = np.repeat(strata.astype(np.int64) * node_count, lengths) + edges.pins
    amounts = np.repeat(edges.weights, lengths) * edges.pin_weights
    return np.bincount(cells, amounts, count * node_count).reshape(count, -1).astype(np.float64)


def _smoothed(degrees: Floats, totals: Floats, bins: Offsets) -> Floats:
    """The degrees in a stratum, if the nodes of a bin all spend the same part of theirs there.

    A node's own few hyperedges would be fitted too well. Each bin gets one more membership,
    divided as all are, so that no degree is 0.
    """
    usual = degrees.sum() / totals.sum()
    due = totals * ((np.bincount(bins, degrees) + usual) / (np.bincount(bins, totals) + 1))[bins]
    return due * (degrees.sum() / due.sum())


def _fitted_odds(degrees: Floats, node_bins: Offsets, sizes: Floats, weights: Floats) -> Floats:
    """Each node's x, as a share of their sum. The fit is to the mean margin of each bin."""
    edge_bins = _bins(sizes, len(degrees))
    node_counts, edge_counts = np.bincount(node_bins), np.bincount(edge_bins, weights)
    bin_degrees = np.bincount(node_bins, degrees) / node_counts
    bin_sizes = np.bincount(edge_bins, weights * sizes) / edge_counts
    of_nodes, of_edges = bin_degrees / degrees.sum(), bin_sizes
    for _ in range(_FITTING_STEPS):
        before = of_nodes
        of_nodes = bin_degrees / (edge_counts / (1 / of_edges + of_nodes[:, None])).sum(axis=1)
        if np.abs(of_nodes / before - 1).max() < _SETTLED:
            break
        of_edges = bin_sizes / (node_counts / (1 / of_nodes + of_edges[:, None])).sum(axis=1)
    odds = degrees * (of_nodes / bin_degrees)[node_bins]
    return odds / odds.sum()


def _bins(margins: Floats, most: float) -> Offsets:
    """The gapless bin of each margin. They are finest near 0, and near the most it could be."""
    steps = np.rint(_BINS_PER_DOUBLING * np.log2(margins / (most + 0.5 - margins)))
    return compact((steps - steps.min()).astype(np.int64))[0].astype(np.int64)


def _log_distinct(odds: Floats, sizes: Floats) -> Floats:
    logs = distinct_draws(odds, np.zeros(len(odds), np.uint32), sizes.max(keepdims=True)).logs
    return np.interp(sizes, np.arange(len(logs)), logs)
