"""The chance D(c) that c draws from a community, each by the nodes' odds, are all different.

``D(c) = c! e_c / e_1**c``, where ``e_c`` sums the product of the odds over all sets of c members.
The tables are built from the ratios ``e_c / e_(c-1)``, which cannot overflow.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..jit import helper, kernel, span
from ..levels.level import coarse_labels, compact

# The exact ratios take a step for each member and each count, so later ones are approximated.
EXACT_DRAWS = 64
# There, odds whose logs are this close are taken together.
_GRAIN = 0.03
_NEWTON_STEPS = 50


class Draws(NamedTuple):
    """``log D(c)`` for community r is ``logs[starts[r] + c]``."""

    starts: Offsets
    logs: Floats


class _Bins(NamedTuple):
    """The members of each community, in bins of like odds."""

    starts: Offsets  # by community
    sizes: Offsets
    odds: Floats  # the mean


def distinct_draws(odds: Floats, labels: Ids, most: Floats) -> Draws:
    """For gapless labels, and up to so many draws from each community, which is more than 0."""
    lengths = np.minimum(np.ceil(most).astype(np.int64), np.bincount(labels)) + 1
    draws = Draws(np.concatenate([[0], lengths.cumsum()]), np.zeros(lengths.sum()))
    _exact_ratios(odds, labels, draws, np.zeros(len(lengths), np.int64))
    if (is_large := lengths > EXACT_DRAWS + 1).any():
        members = np.flatnonzero(is_large[labels])
        _approximate_ratios(_binned(odds[members], labels[members], len(lengths)), draws)
    _ratios_to_logs(draws)
    return draws


def _binned(odds: Floats, labels: Ids, count: int) -> _Bins:
    steps = (np.log(odds / odds.min()) / _GRAIN).astype(np.int64)
    places, bin_count = compact(compact(labels)[0] * (steps.max() + 1) + steps)
    starts = coarse_labels(labels, places, bin_count).searchsorted(np.arange(count + 1))
    sizes = np.bincount(places)
    return _Bins(starts, sizes, np.bincount(places, odds) / sizes)


@kernel
def _exact_ratios(odds: Floats, labels: Ids, draws: Draws, seen: Offsets) -> None:
    """Add the members one by one. With one of odds x, ``e_c`` gains ``x e_(c-1)``."""
    ratios = draws.logs
    for node in range(len(odds)):
        community, x = labels[node], odds[node]
        first, last = draws.starts[community], draws.starts[community + 1] - 1
        seen[community] += 1
        below = ratios[first + 1]
        ratios[first + 1] += x
        end = min(last, first + min(seen[community], EXACT_DRAWS)) + 1
        for at in range(np.uint64(first + 2), np.uint64(end)):
            ratios[at], below = below * (ratios[at] + x) / (below + x), ratios[at]


@kernel
def _approximate_ratios(bins: _Bins, draws: Draws) -> None:
    """By the saddle point: ``1 / (t + t sum q (1 - q)**2 / (sum q (1 - q))**2)``.

    The tilt t is that at which the chances ``q = x t / (1 + x t)`` sum to ``c - 1``.
    """
    for community in range(len(draws.starts) - 1):
        first = draws.starts[community]
        for at in range(first + EXACT_DRAWS + 1, draws.starts[community + 1]):
            tilt, variance, skew = 1 / draws.logs[at - 1], 1.0, 0.0
            for _ in range(_NEWTON_STEPS):
                mean, variance, skew = _moments(bins, community, tilt)
                step = (at - first - 1 - mean) / variance
                tilt *= math.exp(min(max(step, -1.0), 1.0))
                if abs(step) < 1e-3:
                    break
            draws.logs[at] = 1 / (tilt + tilt * skew / variance**2)


@helper
def _moments(bins: _Bins, community: int, tilt: float) -> tuple[float, float, float]:
    """The sums of q, of ``q (1 - q)`` and of ``q (1 - q)**2``."""
    mean, variance, skew = 0.0, 0.0, 0.0
    for place in span(bins.starts, community):
        absent = 1 / (1 + bins.odds[place] * tilt)
        members = bins.sizes[place] * bins.odds[place] * tilt * absent
        mean += members
        variance += members * absent
        skew += members * absent**2
    return mean, variance, skew


@kernel
def _ratios_to_logs(draws: Draws) -> None:
    for community in range(len(draws.starts) - 1):
        first, last = draws.starts[community], draws.starts[community + 1]
        total = draws.logs[first + 1]
        for at in range(first + 1, last):
            draws.logs[at] = draws.logs[at - 1] + math.log((at - first) * draws.logs[at] / total)


@helper
def log_distinct(draws: Draws, community: int, count: float) -> float:
    """``log D(count)``, interpolated if the members count for fractions."""
    first, last = draws.starts[community], draws.starts[community + 1] - 1
    below = min(first + int(count), last - 1)
    return draws.logs[below] + (first + count - below) * (draws.logs[below + 1] - draws.logs[below])
