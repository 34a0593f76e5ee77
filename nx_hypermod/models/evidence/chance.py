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
from ...engine.evidence.odds import Margins, fit_odds
from ...engine.evidence.ratios import Observations
from ...engine.jit import edge_batches
from ...engine.levels.level import coarse_labels, compact
from .regions import Regions, maxima, shares_within, sums

# The bands that hold one size each, which is the band's number plus 2.
SMALL_BANDS = 3
# A fit ends after so many steps, or once no odds change by this share.
_FITTING_STEPS, _SETTLED = 50, 1e-3
_BINS_PER_DOUBLING = 8


class Chance(NamedTuple):
    """What chance makes of some edges, whatever the partition. A share is of the node's region."""

    regions: Ids  # by node
    band_count: int  # the bands of each region follow those of the last
    shares: Floats  # each node's share of all degree
    strata: Ids  # by edge: its row in the next two
    volumes: Floats  # each node's share of the stratum's degree
    odds: Floats  # and of its odds
    log_distinct: Floats  # by band, the sum of its edges' ``log D(d)``, as in `draws`
    pairs: Offsets  # the edges of two nodes
    pair_rates: Floats  # how often each of those would be drawn


def chance_of(edges: Observations, regions: Regions, band_count: int) -> Chance:
    """Fit the margins of each stratum, in each region."""
    starts, pins, weights, bands = edges.starts, edges.pins, edges.weights, edges.bands % band_count
    strata, count = compact(np.minimum(bands, SMALL_BANDS))
    degrees = _degrees(edges, strata, count)
    totals, sizes = degrees.sum(axis=0), np.add.reduceat(edges.pin_weights, starts[:-1])
    bins = _bins(totals, sums(weights, regions.of_edges), regions.of_nodes)
    volumes, odds, logs = np.empty_like(degrees), np.empty_like(degrees), np.empty_like(sizes)
    for stratum in range(count):
        within = strata == stratum
        own = regions._replace(of_edges=regions.of_edges[within])
        smoothed = _smoothed(degrees[stratum], totals, bins, own.of_nodes)
        volumes[stratum] = shares_within(smoothed, own.of_nodes)
        odds[stratum] = _fitted_odds(smoothed, bins, sizes[within], weights[within], own)
        logs[within] = _log_distinct(odds[stratum], sizes[within], own)
    pairs = np.flatnonzero(bands == 0)
    ends = volumes[0, pins[starts[pairs]]] * volumes[0, pins[starts[pairs] + 1]]
    return Chance(
        regions=regions.of_nodes,
        band_count=band_count,
        shares=shares_within(totals, regions.of_nodes),
        strata=strata,
        volumes=volumes,
        odds=odds,
        log_distinct=sums(weights * logs, edges.bands),
        pairs=pairs,
        pair_rates=2 * sums(weights, edges.bands)[edges.bands[pairs]] * ends,
    )


def _degrees(edges: Observations, strata: Ids, count: int) -> Floats:
    """A row for each stratum."""
    lengths, node_count = np.diff(edges.starts), int(edges.pins.max()) + 1
    degrees = np.zeros(count * node_count)
    for first, last in edge_batches(edges.starts):  # which bounds the memory
        own, pins = slice(first, last), slice(edges.starts[first], edges.starts[last])
        cells = np.repeat(strata[own] * np.int64(node_count), lengths[own]) + edges.pins[pins]
        amounts = np.repeat(edges.weights[own], lengths[own]) * edges.pin_weights[pins]
        np.add.at(degrees, cells, amounts)
    return degrees.reshape(count, -1)


def _smoothed(degrees: Floats, totals: Floats, bins: Ids, regions: Ids) -> Floats:
    """The degrees in a stratum, if the nodes of a bin all spend the same part of theirs there.

    A node's own few hyperedges would be fitted too well. Each bin gets one more membership,
    divided as all are, so that no degree is 0. A region that lacks the stratum keeps its totals.
    """
    degrees = np.where(sums(degrees, regions)[regions] > 0, degrees, totals)
    in_all = sums(degrees, regions)[regions]
    usual = in_all / sums(totals, regions)[regions]
    due = totals * (sums(degrees, bins)[bins] + usual) / (sums(totals, bins)[bins] + 1)
    return shares_within(due, regions) * in_all


def _fitted_odds(
    degrees: Floats, node_bins: Ids, sizes: Floats, weights: Floats, regions: Regions
) -> Floats:
    """Each node's x, as a share of their sum. The fit is to the mean margin of each bin."""
    edge_bins = _bins(sizes, np.bincount(regions.of_nodes).astype(np.float64), regions.of_edges)
    nodes = _margins(degrees, np.ones(len(degrees)), node_bins, regions.of_nodes, regions.number)
    edges = _margins(sizes, weights, edge_bins, regions.of_edges, regions.number)
    nodes.odds[:] /= np.repeat(sums(degrees, regions.of_nodes), np.diff(nodes.starts))
    fit_odds(nodes, edges, _FITTING_STEPS, _SETTLED)
    return shares_within(degrees * (nodes.odds / nodes.means)[node_bins], regions.of_nodes)


def _margins(values: Floats, weights: Floats, bins: Ids, regions: Ids, number: int) -> Margins:
    counts = sums(weights, bins)
    means = sums(weights * values, bins) / counts
    starts = coarse_labels(regions, bins, len(counts)).searchsorted(np.arange(number + 1))
    return Margins(starts, counts, means, means.copy())


def _bins(margins: Floats, most: Floats, regions: Ids) -> Ids:
    """The gapless bin of each margin, in order of region.

    They are finest near 0, and near the ``most`` that a margin could be in its region.
    """
    steps = np.rint(_BINS_PER_DOUBLING * np.log2(margins / (most[regions] + 0.5 - margins)))
    bins, count = compact((steps - steps.min()).astype(np.int64))
    return compact(regions * np.int64(count) + bins)[0]


def _log_distinct(odds: Floats, sizes: Floats, regions: Regions) -> Floats:
    most = np.maximum(maxima(sizes, regions.of_edges, regions.number), 1)
    starts, logs = distinct_draws(odds, regions.of_nodes, most)
    places = np.minimum(starts[regions.of_edges] + sizes, starts[1:][regions.of_edges] - 1)
    return np.interp(places, np.arange(len(logs)), logs)
