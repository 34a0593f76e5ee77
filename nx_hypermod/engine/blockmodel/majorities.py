"""Blockmodels in which an edge's class is the count c of its majority community, or 0 for none.

Tables are laid out by `Sizes`. ``least`` gives, for each size, the smallest count that has a class
of its own: ``d // 2 + 1`` for the majority affinity, and d for all-or-nothing. Chances are kept as
logs, since ``p**d`` underflows long before edges stop being real.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..jit import edge_batches, helper, kernel
from ..levels.level import Level
from ..levels.sizes import Sizes

_TERMS_PER_CALL = 20_000_000
# The log of a term too small to matter beside the largest, or beside one edge's weight.
_NEGLIGIBLE = -60.0
# The log of a tax that no credit can outweigh. The cap keeps sums finite.
_PROHIBITIVE = 60.0


class Cells(NamedTuple):
    """Some places of a table, with what a binomial term needs to know of each."""

    places: Offsets
    sizes: Offsets
    counts: Offsets
    log_ways: Floats  # log C(d, c)


class Shares(NamedTuple):
    """Communities' shares p of all volume."""

    log_inside: Floats  # log p
    log_outside: Floats  # log(1 - p)


def paid_cells(sizes: Sizes, least: Offsets) -> Cells:
    """The counts that have a class of their own."""
    return _cells(sizes, np.flatnonzero(sizes.cells()[1] >= np.repeat(least, sizes.sizes + 1)))


def class_weights(level: Level, sizes: Sizes, least: Offsets, labels: Ids) -> Floats:
    """The weight of the edges in each class."""
    by_count = np.zeros(sizes.rows[-1] + sizes.sizes[-1] + 1)
    members = np.zeros(len(labels), np.uint32)
    for first, last in edge_batches(level.starts):
        _weigh_by_largest_count(level, labels, first, last, members, by_count)
    paid = paid_cells(sizes, least).places
    weights = np.zeros_like(by_count)
    weights[paid], by_count[paid] = by_count[paid], 0
    weights[sizes.rows] = np.add.reduceat(by_count, sizes.rows)
    return weights


def class_log_chances(sizes: Sizes, least: Offsets, volumes: Floats) -> Floats:
    """The log of the chance of each class, if members are drawn in proportion to volume.

    A count c has ``sum_C P(Bin(d, p_C) = c)``. Class 0 has the rest, computed as the lower tail of
    the largest community less the upper tails of the others: ``1 - sum`` would cancel.
    """
    volumes = np.sort(volumes[volumes > 0]) / volumes.sum()
    chances = np.full(sizes.rows[-1] + sizes.sizes[-1] + 1, -np.inf)
    if len(volumes) == 1:
        chances[sizes.rows + sizes.sizes] = 0.0
        return chances
    paid, every = paid_cells(sizes, least), _cells(sizes, np.arange(len(chances)))
    shares, repeats = np.unique(volumes[:-1], return_counts=True)
    others = Shares(np.log(shares), np.log1p(-shares))
    for batch in _batches(paid, len(shares)):
        _sum_over_shares(batch, others, np.log(repeats), chances)
    upper = np.logaddexp.reduceat(chances, sizes.rows)

    rest = volumes[:-1].sum()
    largest = every.log_ways + every.counts * np.log1p(-rest)
    largest += (every.sizes - every.counts) * np.log(rest)
    chances[paid.places] = np.logaddexp(chances[paid.places], largest[paid.places])
    largest[paid.places] = -np.inf
    lower = np.logaddexp.reduceat(largest, sizes.rows)
    chances[sizes.rows] = lower + np.log(np.maximum(-np.expm1(upper - lower), 1e-16))
    # Some community must reach `least` if there are too few to share the members out.
    chances[sizes.rows[len(volumes) * (least - 1) < sizes.sizes]] = -np.inf
    return chances


def class_tax(sizes: Sizes, least: Offsets, log_ratios: Floats, shares: Floats) -> Floats:
    """``sum_d W_d sum_c (ratio(d, c) - ratio(d, 0)) P(Bin(d, p) = c)`` for each share p."""
    baseline = np.repeat(log_ratios[sizes.rows], sizes.sizes + 1)
    gaps = log_ratios - baseline
    paid = paid_cells(sizes, least).places
    cells = _cells(sizes, paid[gaps[paid] != 0])
    log_rates = np.log(np.repeat(sizes.weights, sizes.sizes + 1)) + np.maximum(log_ratios, baseline)
    log_rates[cells.places] += np.log(-np.expm1(-np.abs(gaps[cells.places])))
    logs = Shares(np.log(shares), np.log(np.maximum(1 - shares, 1e-300)))
    tax = np.zeros(len(shares))
    for batch in _batches(cells, len(shares)):
        _sum_over_cells(batch, logs, log_rates, np.sign(gaps), tax)
    return tax


def _cells(sizes: Sizes, places: Offsets) -> Cells:
    size, count = (column[places] for column in sizes.cells())
    factorials = log_factorials(int(sizes.sizes[-1]))
    return Cells(
        places, size, count, factorials[size] - factorials[count] - factorials[size - count]
    )


def log_factorials(largest: int) -> Floats:
    """``log n!`` for n from 0 to ``largest``."""
    return np.fromiter(map(math.lgamma, range(1, largest + 2)), np.float64, largest + 1)


def _batches(cells: Cells, share_count: int) -> list[Cells]:
    step = _TERMS_PER_CALL // share_count + 1
    firsts = range(0, len(cells.places), step)
    return [Cells._make(column[first : first + step] for column in cells) for first in firsts]


@helper
def _log_binomial(cells: Cells, cell: int, shares: Shares, share: int) -> float:
    """``log C(d, c) + c log p + (d - c) log(1 - p)``."""
    inside, outside = cells.counts[cell], cells.sizes[cell] - cells.counts[cell]
    log_term = inside * shares.log_inside[share] + outside * shares.log_outside[share]
    return cells.log_ways[cell] + log_term


@kernel
def _sum_over_shares(cells: Cells, shares: Shares, log_repeats: Floats, log_sums: Floats) -> None:
    for cell in range(len(cells.places)):
        top = -np.inf
        for share in range(len(log_repeats)):
            top = max(top, _log_binomial(cells, cell, shares, share) + log_repeats[share])
        total = 0.0
        for share in range(len(log_repeats)):
            log_term = _log_binomial(cells, cell, shares, share) + log_repeats[share] - top
            if log_term > _NEGLIGIBLE:
                total += math.exp(log_term)
        log_sums[cells.places[cell]] = top + math.log(total)


@kernel
def _sum_over_cells(
    cells: Cells, shares: Shares, log_rates: Floats, signs: Floats, sums: Floats
) -> None:
    for cell in range(len(cells.places)):
        place = cells.places[cell]
        for share in range(len(sums)):
            log_term = log_rates[place] + _log_binomial(cells, cell, shares, share)
            if log_term > _NEGLIGIBLE + 2 * shares.log_inside[share]:  # tables hold tax / p**2
                sums[share] += signs[place] * math.exp(min(log_term, _PROHIBITIVE))


@kernel
def _weigh_by_largest_count(
    level: Level, labels: Ids, first: int, last: int, members: Ids, weights: Floats
) -> None:
    for edge in range(first, last):
        largest = 0
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            community = labels[level.pins[pin]]
            members[community] += level.counts[pin]
            largest = max(largest, members[community])
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            members[labels[level.pins[pin]]] = 0
        weights[level.rows[edge] + largest] += level.weights[edge]
