"""What a hyperedge tells its members, against the formula."""

import numpy as np
import pytest

from nx_hypermod.engine.evidence.ratios import Observations
from nx_hypermod.engine.temporal import messages


@pytest.mark.parametrize("seed", range(5))
def test_a_message_is_the_urns_update_from_the_other_members(seed):
    rng, size, width, cohesion, weight = np.random.default_rng(seed), 4, 3, 0.6, 0.8
    counts_for, old = rng.uniform(0.2, 1, size), rng.uniform(0.5, 2, (size, width)).astype("f4")
    chances, rarities = rng.dirichlet(np.ones(width), size), rng.uniform(1, 5, (size, width))
    communities = rng.integers(5, size=(size, width), dtype=np.uint32)  # some are twins
    cavities = chances / old / (chances / old).sum(axis=1, keepdims=True)
    lifts = np.empty((size, width))
    for (member, place), community in np.ndenumerate(communities):
        inside, others = (
            (cavities * (communities == community)).sum(axis=1),
            np.arange(size) != member,
        )
        lifts[member, place] = np.average(inside[others], weights=counts_for[others])
    lifts *= rarities

    starts, has_twins = width * np.arange(size + 1), np.zeros(size, np.bool_)
    messages.find_twins(starts, communities.ravel(), has_twins)
    pins, bands = np.arange(size, dtype=np.uint32), np.zeros(1, np.uint32)
    edges = Observations(np.array([0, size]), pins, counts_for, np.array([weight]), bands)
    by_option = chances.ravel(), communities.ravel(), rarities.ravel()
    beliefs = messages.Beliefs(starts, *by_option, np.array([cohesion]), old, has_twins)
    scratch = messages.Scratch(np.zeros(5), *np.empty((2, size, width)))
    ratios = 1 - cohesion + cohesion * (cavities * lifts).sum(axis=1)
    nats = weight * counts_for @ np.log(ratios) / 2
    assert messages.foretold(edges, (0, 1), beliefs, scratch) == pytest.approx(nats)
    likelihoods, followed = np.ones(size * width), np.zeros(1)
    messages.send(edges, (0, 1), beliefs, scratch, likelihoods, followed)
    expected = 1 + weight * counts_for[:, None] * cohesion * (lifts - 1)
    assert likelihoods == pytest.approx(expected.ravel())
    assert beliefs.messages == pytest.approx(expected)
    assert followed[0] == pytest.approx(weight * counts_for @ (1 - (1 - cohesion) / ratios))
    assert not scratch.counts.any()
