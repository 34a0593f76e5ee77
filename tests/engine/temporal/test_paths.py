"""The kernels along a node's path, against sums over every path."""

import itertools

import numpy as np
import pytest

from nx_hypermod.engine.temporal.options import Options
from nx_hypermod.engine.temporal.paths import Chain, Posterior, backward, best_runs, forward

TIMES, LABELS = 3, 3


def enumerated(keeps, visits, shares, likelihoods):
    """At each time a node may redraw its label, and may be a visitor under another."""
    found = Posterior(*np.zeros((2, TIMES, LABELS)), *np.zeros((2, TIMES)))
    labels = range(LABELS)
    states = [
        (own, shown, redraws, is_visitor)
        for own, shown, redraws, is_visitor in itertools.product(labels, labels, (0, 1), (0, 1))
        if is_visitor or own == shown
    ]
    for path in itertools.product(states, repeat=TIMES):
        chance = 1.0
        for t, (own, shown, redraws, is_visitor) in enumerate(path):
            chance *= (
                (1 - keeps[t]) * shares[t, own] if redraws else keeps[t] * (own == path[t - 1][0])
            )
            chance *= visits[t] * shares[t, shown] if is_visitor else 1 - visits[t]
            chance *= likelihoods[t, shown]
        for t, (own, shown, redraws, is_visitor) in enumerate(path if chance else ()):
            found.lasting[t, own] += chance
            found.momentary[t, shown] += chance
            found.redrawn[t] += chance * redraws * (t > 0)
            found.visiting[t] += chance * is_visitor
    return [x.ravel() / found.lasting[0].sum() for x in found]


@pytest.mark.parametrize("seed", range(3))
def test_the_posterior_is_the_sum_over_all_paths(seed):
    rng = np.random.default_rng(seed)
    keeps, visits = np.append(0, rng.random(TIMES - 1)), rng.random(TIMES) / 2 * (seed > 0)
    shares, likelihoods = rng.dirichlet(np.ones(LABELS), TIMES), rng.lognormal(size=(TIMES, LABELS))
    expected = enumerated(keeps, visits, shares, likelihoods)
    # Two nodes have this same path, and neither may hear of the other.
    count, labels = 2 * TIMES, np.arange(LABELS, dtype=np.uint32)
    options = Options(LABELS * np.arange(count + 1), np.tile(labels, count))
    *chain, heard = (np.tile(x.ravel(), 2) for x in (keeps, visits, shares, likelihoods))
    found = Posterior(*np.zeros((2, count * LABELS)), *np.zeros((2, count)))
    forward(options, Chain(*chain), heard, 0, count, found)
    backward(options, Chain(*chain), heard, 0, count, found, np.empty(len(heard)))
    for ours, literal in zip(found, expected, strict=True):
        assert ours == pytest.approx(np.tile(literal, 2))


@pytest.mark.parametrize("seed", range(10))
def test_the_best_runs_beat_every_other_choice(seed):
    rng = np.random.default_rng(seed)
    gains, cost, is_on = rng.normal(size=12), 2 * rng.random(), np.empty(12, np.bool_)
    best_runs(np.array([0, 1, 5, 12]), gains, cost, is_on, np.empty(12))
    for series in (slice(0, 1), slice(1, 5), slice(5, 12)):
        choices = np.array(list(itertools.product((0, 1), repeat=len(gains[series]))))
        worths = choices @ gains[series] - cost * abs(np.diff(choices)).sum(axis=1)
        assert is_on[series].tolist() == choices[worths.argmax()].tolist()
