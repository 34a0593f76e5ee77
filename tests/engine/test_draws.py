"""The chance that draws by odds are all different."""

from fractions import Fraction
from itertools import product
from math import comb, factorial, log, prod

import numpy as np
import pytest

from nx_hypermod.engine.evidence.draws import EXACT_DRAWS, distinct_draws


def logs_for(odds):
    return distinct_draws(odds, np.zeros(len(odds), np.uint32), np.array([len(odds)], float)).logs


@pytest.mark.parametrize("seed", range(3))
def test_it_is_the_chance_by_enumeration(seed):
    odds, labels = np.random.default_rng(seed).lognormal(0, 2, 9), np.arange(9, dtype="u4") // 4
    draws = distinct_draws(odds, labels, np.array([4, 2.5, 3]))
    for community, most in enumerate([4, 3, 1]):
        shares = odds[labels == community] / odds[labels == community].sum()
        for count in range(most + 1):
            ways = (way for way in product(range(len(shares)), repeat=count))
            chance = sum(prod(shares[list(way)]) for way in ways if len(set(way)) == count)
            assert draws.logs[draws.starts[community] + count] == pytest.approx(log(chance))


@pytest.mark.parametrize(("spread", "error"), [(0, 0.01), (0.5, 0.1), (2, 0.1)])
def test_many_draws_are_near_the_exact_fractions(spread, error):
    odds, sums = np.ceil(np.random.default_rng(0).lognormal(6, spread, 300)), [1]
    for x in map(int, odds):
        sums = [a + x * b for a, b in zip([*sums, 0], [0, *sums], strict=True)]
    chances = [Fraction(factorial(c) * e, sums[1] ** c) for c, e in enumerate(sums)]
    errors = logs_for(odds) - [log(x.numerator) - log(x.denominator) for x in chances]
    assert np.abs(errors[: EXACT_DRAWS + 1]).max() < 1e-9
    assert np.abs(errors).max() < error


@pytest.mark.parametrize("hubs", [60, 64, 70, 150])
def test_a_gulf_between_the_odds_is_crossed(hubs):
    """The hubs are drawn first, so the sets of c are those of the rest, of ``c - hubs``."""
    odds, count = np.repeat([1e12, 1], [hubs, 200]), hubs + 100
    expected = log(factorial(count) * comb(200, 100)) + hubs * log(1e12) - count * log(odds.sum())
    assert logs_for(odds)[count] == pytest.approx(expected, abs=2)
