"""The two exact terms of a score: the credit earned, and the credit expected by chance."""

import numpy as np

from ..arrays import Floats, Ids
from ..jit import edge_batches, helper, kernel
from .level import WHOLE_EDGE, Level
from .quartets import QUARTET, only, quartet, quartet_places
from .sizes import Sizes

# Binomial terms this small, beside the largest, are left out.
_NEGLIGIBLE = 1e-24
_SUMS_PER_CALL = 500_000
# From so many sums on, equal shares are worth finding, to be summed once.
_WORTH_SORTING = 1000


def earned_credit(level: Level, credit: Floats, labels: Ids) -> float:
    """``sum_e w_e sum_C credit(d_e, members of e in C)``, for labels below the node count."""
    return float(credit_by_community(level, credit, labels).sum())


def credit_by_community(level: Level, credit: Floats, labels: Ids) -> Floats:
    """Each community's term of `earned_credit`."""
    members, totals = np.zeros(len(labels), np.uint32), np.zeros(len(labels))
    for first, last in edge_batches(level.starts):
        _add_credit(level, credit, labels, first, last, members, totals)
    return totals


def expected_credit(sizes: Sizes, credit: Floats, shares: Floats) -> Floats:
    """``sum_d W_d E credit(d, Binomial(d, p))`` for each share p."""
    expected = np.zeros(len(shares))
    step = _SUMS_PER_CALL // len(sizes.sizes) + 1
    for first in range(0, len(shares), step):
        batch = slice(first, first + step)
        _expected_credit(sizes, credit, shares[batch], expected[batch])
    return expected


def expected_total(sizes: Sizes, credit: Floats, shares: Floats) -> float:
    """The degree tax: `expected_credit` summed over the communities' shares."""
    if len(sizes.sizes) * len(shares) < _WORTH_SORTING:
        return float(expected_credit(sizes, credit, shares).sum())
    distinct, repeats = np.unique(shares, return_counts=True)
    return float((expected_credit(sizes, credit, distinct) * repeats).sum())


def exact_score(
    level: Level, sizes: Sizes, credit: Floats, resolution: float, labels: Ids
) -> float:
    """Earned credit less ``resolution`` times expected credit, over the level's edges."""
    volumes = np.bincount(labels, level.volumes).astype(np.float64)
    # Divided again, as p**d magnifies d times the rounding of a share that should be 1.
    tax = expected_total(sizes, credit, volumes / volumes.sum())
    return earned_credit(level, credit, labels) - resolution * tax


@kernel
def _add_credit(
    level: Level, credit: Floats, labels: Ids, first: int, last: int, members: Ids, totals: Floats
) -> None:
    pins = level.pins
    for edge in range(np.uint64(first), np.uint64(last)):
        start, end = level.starts[edge], level.starts[edge + np.uint64(1)]
        row, weight = level.rows[edge], level.weights[edge]
        if end - start == 2 and not level.has_shares:
            i, j = np.uint64(start), np.uint64(start + 1)
            a, b = labels[pins[i]], labels[pins[j]]
            totals[a] += weight * credit[row + level.counts[i] + only(a == b, level.counts[j])]
            totals[b] += weight * credit[row + only(a != b, level.counts[j])]
            continue
        if end - start <= QUARTET and not level.has_shares:
            i, j, k, m = places = quartet_places(start, end)
            a, b, c, d = labels[pins[i]], labels[pins[j]], labels[pins[k]], labels[pins[m]]
            four = quartet(level.counts, places, a, b, c, d)
            for community, count in (
                (a, four.in_a),
                (b, four.in_b),
                (c, four.in_c),
                (d, four.in_d),
            ):
                totals[community] += weight * credit[row + count]
            continue
        for pin in range(np.uint64(start), np.uint64(end)):
            members[labels[pins[pin]]] += level.counts[pin]
        for pin in range(np.uint64(start), np.uint64(end)):
            community = labels[pins[pin]]
            if level.has_shares:  # with each member's pair with itself, which is a constant
                earned = credit[row + 2] * (members[community] / WHOLE_EDGE) ** 2 / 2
            else:
                earned = credit[row + members[community]]
            totals[community] += weight * earned
            members[community] = 0  # so that it counts once: no members earn no credit


@kernel
def _expected_credit(sizes: Sizes, credit: Floats, shares: Floats, expected: Floats) -> None:
    for j in range(len(sizes.sizes)):
        row, size = sizes.rows[j], sizes.sizes[j]
        least = _least_paid(credit, row, size)
        # A share too small to reach f, the least paid count: P(c >= f) <= (e d p / f)**f
        negligible = least / (np.e * size) * _NEGLIGIBLE ** (1 / least)
        for i in range(len(shares)):
            if shares[i] <= negligible:
                continue
            if least == size:
                mean = credit[row + size] * min(shares[i], 1.0) ** float(size)
            else:
                mean = _binomial_mean(credit, row, size, shares[i])
            expected[i] += sizes.weights[j] * mean


@helper
def _least_paid(credit: Floats, row: int, size: int) -> int:
    least = 1
    while least < size and credit[row + least] == 0:
        least += 1
    return least


@helper
def _binomial_mean(credit: Floats, row: int, size: int, share: float) -> float:
    """``E credit(d, Binomial(d, p))``, summed outwards from the mode so nothing overflows.

    Neighbouring terms have the ratio ``P(c + 1) / P(c) = (d - c) / (c + 1) * p / (1 - p)``.
    """
    if share >= 1.0:
        return credit[row + size]
    odds = share / (1.0 - share)
    mode = int((size + 1) * share)
    mass, mean = 1.0, credit[row + mode]
    term, count = 1.0, mode
    while count < size and term > _NEGLIGIBLE:
        term *= odds * (size - count) / (count + 1)
        count += 1
        mass += term
        mean += term * credit[row + count]
    term, count = 1.0, mode
    while count > 0 and term > _NEGLIGIBLE:
        term *= count / (odds * (size - count + 1))
        count -= 1
        mass += term
        mean += term * credit[row + count]
    return mean / mass
