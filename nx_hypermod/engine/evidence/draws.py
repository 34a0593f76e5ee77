"""The chance D(c) that c draws from a community, each by the nodes' odds, are all different.

``D(c) = c! e_c / e_1**c``, where ``e_c`` sums the product of the odds over all sets of c members.
The tables are built from the ratios ``e_c / e_(c-1)``, which cannot overflow.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..jit import helper, kernel

# The exact ratios take a step for each member and each count, so later ones are approximated.
EXACT_DRAWS = 64
# Of that approximation, in logs: odds this close are taken together, and the tilt has such steps.
_GRAIN = 0.05


class Draws(NamedTuple):
    """``log D(c)`` for community r is ``logs[starts[r] + c]``."""

    starts: Offsets
    logs: Floats


def distinct_draws(odds: Floats, labels: Ids, most: Floats) -> Draws:
    """For gapless labels, and up to so many draws from each community, which is more than 0."""
    lengths = np.minimum(np.ceil(most).astype(np.int64), np.bincount(labels)) + 1
    draws = Draws(np.concatenate([[0], lengths.cumsum()]), np.zeros(lengths.sum()))
    _exact_ratios(odds, labels, draws, np.zeros(len(lengths), np.int64))
    if len(large := np.flatnonzero(lengths > EXACT_DRAWS + 1)):
        members = np.split(odds[labels.argsort(kind="stable")], np.bincount(labels).cumsum())
        for community in large.tolist():
            first, last = draws.starts[community : community + 2]
            counts = np.arange(EXACT_DRAWS + 1, last - first)
            draws.logs[first + counts] = _approximate_ratios(members[community], counts)
    _ratios_to_logs(draws)
    return draws


def _approximate_ratios(odds: Floats, counts: Offsets) -> Floats:
    """By the saddle point: ``1 / (t + t sum q (1 - q)**2 / (sum q (1 - q))**2)``.

    The tilt t is that at which the chances ``q = x t / (1 + x t)`` sum to ``c - 1``.
    """
    bins = (np.log(odds / odds.min()) / _GRAIN).astype(np.int64)
    sizes = np.bincount(bins)
    sizes, means = sizes[sizes > 0], np.bincount(bins, odds)[sizes > 0] / sizes[sizes > 0]
    log_tilts = np.arange(-math.log(odds.sum()), math.log((1 / odds).sum()) + 1, _GRAIN)
    tilted = np.exp(log_tilts)[:, None] * means
    absent = 1 / (1 + tilted)
    members = sizes * tilted * absent
    skews = (members * absent**2).sum(axis=1) / (members * absent).sum(axis=1) ** 2
    logits = np.log(members.sum(axis=1) / (sizes * absent).sum(axis=1))
    wanted = np.log((counts - 1) / (len(odds) + 1 - counts))
    return np.exp(-np.interp(wanted, logits, log_tilts + np.log1p(skews)))


@kernel
def _exact_ratios(odds: Floats, labels: Ids, draws: Draws, seen: Offsets) -> None:
    """Add the members one by one. With one of odds x, ``e_c`` gains ``x e_(c-1)``."""
    ratios = draws.logs
    for node in range(len(odds)):
        community, x = labels[node], odds[node]
        first, last = draws.starts[community], draws.starts[community + 1] - 1
        seen[community] += 1
        for at in range(min(last, first + min(seen[community], EXACT_DRAWS)), first + 1, -1):
            ratios[at] = ratios[at - 1] * (ratios[at] + x) / (ratios[at - 1] + x)
        ratios[first + 1] += x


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
