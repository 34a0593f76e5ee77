"""Twins, the core and the softened rule."""

import random
from itertools import combinations

import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.models import softening
from nx_hypermod.models.modularity import Modularity
from nx_hypermod.models.rules import checked_rule, credit_table
from nx_hypermod.search import tuning
from nx_hypermod.search.iterated.prepared import prepare
from tests import oracles

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.StrictRuleWarning")


def prepared(edges, rule):
    base, sizes = counted_level(hm.Hypergraph(edges)._incidence)
    return prepare(Modularity(base, sizes, credit_table(checked_rule(rule), sizes)))


def with_leaves(seed):
    """Four groups of shared nodes, and in each hyperedge some nodes of its own."""
    rng = random.Random(seed)
    shared = [
        [*rng.sample(range(e % 4 * 25, e % 4 * 25 + 25), 4), *rng.sample(range(100), e % 5 == 0)]
        for e in range(200)
    ]
    return [{*edge, *((e, i) for i in range(rng.randrange(12)))} for e, edge in enumerate(shared)]


@pytest.mark.parametrize("rule", ["strict", "majority", "linear"])
def test_twins_as_one_node_score_as_well_and_leave_no_move(rule, monkeypatch):
    H = hm.Hypergraph(with_leaves(0))
    assert prepared(with_leaves(0), rule).twins is not None
    found = hm.hyper_louvain(H, rule=rule, seed=0)
    score, labels = hm.hyper_modularity(H, found, rule=rule), hm.to_labels(H, found)
    for node in random.Random(0).sample(list(H), 25):
        for label in {*range(6), -1}:
            assert hm.hyper_modularity(H, labels | {node: label}, rule=rule) < score + 1e-6
    harder = hm.hyper_louvain(H, rule=rule, seed=0, effort=4)
    assert hm.hyper_modularity(H, harder, rule=rule) >= score
    again = hm.hyper_louvain(H, rule=rule, seed=1, initial=harder)
    assert (
        hm.hyper_modularity(H, again, rule=rule)
        >= hm.hyper_modularity(H, harder, rule=rule) - 1e-12
    )
    monkeypatch.setattr(tuning, "FEW_TWINS", 10**9)
    assert score > 0.99 * hm.hyper_modularity(H, hm.hyper_louvain(H, rule=rule, seed=0), rule=rule)


@pytest.mark.parametrize("resolution", [0, 1, 1e6])
def test_one_hyperedge_of_twins(resolution):
    found = hm.clique_louvain([range(900)], resolution=resolution, seed=0)
    assert len(found) == (900 if resolution > 1 else 1)


@pytest.mark.parametrize("seed", range(4))
def test_the_strict_rule_sheds_the_rare_values_of_a_table(seed):
    """Against every choice of up to three hyperedges whose nodes are to be left alone."""
    rng = random.Random(seed)
    rare = [set(rng.sample(range(300), 5)) for _ in range(3)]
    usual = list(set(range(300)).difference(*rare))
    edges = [rng.sample(usual, 120) for _ in range(24)] + [
        [*x, *rng.sample(usual, 40)] for x in rare
    ]
    nodes = {v for edge in edges for v in edge}
    outs = [set().union(*some) for count in range(4) for some in combinations(rare, count)]
    best = max(oracles.modularity(edges, [nodes - out, *({v} for v in out)]) for out in outs)
    assert best > 0.3
    assert hm.hyper_modularity(edges, hm.hyper_louvain(edges, seed=seed)) >= best - 1e-9


@pytest.mark.parametrize("rule", ["majority", "linear"])
@pytest.mark.parametrize("width", [0.6, 0.25])
def test_softened_credit_is_the_mean_under_noise(rule, width):
    sizes = prepared([range(2), range(7), range(40)], rule).model.space.sizes
    credit = credit_table(checked_rule(rule), sizes)
    soft, noise = softening.softened(sizes, credit, width).credit, np.arange(-300, 301)
    for size, row in zip(sizes.sizes, sizes.rows, strict=True):
        chances, counts = np.exp(-abs(noise) / (width * size**0.5)), np.arange(size + 1)
        means = credit[row + np.clip(counts[:, None] + noise, 0, size)] @ chances
        means -= means[0] + counts * (means[1] - means[0])
        if means[-1] > 1e-9:
            assert soft[row : row + size + 1] == pytest.approx(means / means[-1], abs=1.1e-3)
