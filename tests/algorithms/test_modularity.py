import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from tests import oracles
from tests.samples import RULES, random_edges, random_partition, shared_edges, shared_labels


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(15))
def test_equals_the_literal_definition(seed, rule):
    edges, weights = random_edges(seed)
    H = hm.Hypergraph(edges, weights=weights, nodes=["isolated"])
    communities, resolution = random_partition(seed, H), [1, 0, 0.4, 2.5][seed % 4]
    arguments = edges, communities, weights, rule, resolution
    assert hm.hyper_modularity(H, communities, "weight", resolution, rule=rule) == pytest.approx(
        oracles.modularity(*arguments), abs=1e-12
    )
    assert hm.hyper_modularity(
        H, communities, resolution=resolution, rule=rule, degree_independent=True
    ) == pytest.approx(oracles.degree_independent_modularity(*arguments), abs=1e-12)
    assert hm.hyper_modularity(H, communities, None, rule=rule) == pytest.approx(
        oracles.modularity(edges, communities, rule=rule), abs=1e-12
    )


@pytest.mark.parametrize("rule", ["strict", "majority", "linear", 3])
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(5))
def test_equals_networkx_on_graphs(seed, kind, rule):
    rng, G = random.Random(seed), kind([(0, 0)])
    G.add_weighted_edges_from((*rng.choices(range(15), k=2), rng.random()) for _ in range(50))
    communities = random_partition(seed, G)
    for weight in ("weight", None):
        assert hm.hyper_modularity(G, communities, weight, 1.7, rule=rule) == pytest.approx(
            nx.community.modularity(G, communities, weight, 1.7), abs=1e-12
        )


@pytest.mark.parametrize("rule", ["strict", "majority", "linear"])
def test_degree_tax_is_the_mean_credit_under_the_null_model(rule):
    edges, weights = random_edges(3, largest=5)
    H = hm.Hypergraph(edges * 40, weights=weights * 40)
    communities = random_partition(1, H, 2)
    earned = hm.hyper_modularity(H, communities, resolution=0, rule=rule)
    tax = earned - hm.hyper_modularity(H, communities, rule=rule)
    samples = [
        hm.hyper_modularity(hm.chung_lu_hypergraph(H, seed=s), communities, "weight", 0, rule=rule)
        for s in range(300)
    ]
    error = np.std(samples) / np.sqrt(len(samples))
    assert abs(np.mean(samples) - tax) < 4 * error < 0.01


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("louvain", [0.861294808, 0.909179513, 0.895678828, 0.859934148, 0.118110]),
        ("cnm", [0.867055849, 0.817718481, 0.834053013, 0.865484497, 0.089895]),
    ],
)
def test_reference_values_on_dblp(name, expected):
    edges, labels = shared_edges("dblp"), shared_labels("dblp", f"partition-{name}.txt")
    found = [hm.hyper_modularity(edges, labels, rule=r) for r in ("strict", "majority", "linear")]
    found.append(hm.hyper_modularity(edges, labels, degree_independent=True))
    assert found == pytest.approx(expected[:4], abs=1e-9)
    assert hm.hyperedge_cut(edges, labels) == pytest.approx(expected[4], abs=5e-7)


def test_fractional_weights_are_not_rounded():
    H = hm.Hypergraph([[1, 2], [2, 3], [3, 4]], weights=[Fraction(1, 3), 0.5, Fraction(1, 3)])
    assert hm.hyper_modularity(H, [{1, 2}, {3, 4}]) == pytest.approx(1 / 14, abs=1e-15)


@pytest.mark.parametrize("scale", [1e-320, 1e-200, 1e308])
def test_the_scale_of_the_weights_does_not_matter(scale):
    edges, halves = [[1, 2, 3], [3, 4], [4, 5, 6]], [{1, 2, 3}, {4, 5, 6}]
    H = hm.Hypergraph(edges, weights=[scale] * 3)
    assert hm.hyper_modularity(H, halves) == pytest.approx(oracles.modularity(edges, halves))
    assert hm.hyperedge_cut(H, halves) == pytest.approx(1 / 3)
    assert hm.hyper_louvain(H, seed=0) == halves


def test_a_custom_rule_sees_each_majority_once_as_plain_integers():
    calls = Counter()

    def rule(d, c):
        calls[d, c, type(d), type(c)] += 1
        return 1

    hm.hyper_modularity([[1, 2, 3], [2, 3, 4], [1, 4]], [{1, 2, 3, 4}], rule=rule)
    assert calls == {(2, 2, int, int): 1, (3, 2, int, int): 1, (3, 3, int, int): 1}


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"rule": "Strict"}, ValueError, "rule must be 'strict'"),
        ({"rule": -1}, ValueError, "rule must be"),
        ({"rule": float("nan")}, ValueError, "rule must be"),
        ({"rule": None}, TypeError, "rule must be"),
        ({"rule": True}, TypeError, "rule must be"),
        ({"rule": lambda d, c: None}, ValueError, r"rule\(2, 2\) returned None"),
        ({"rule": lambda d, c: float("inf")}, ValueError, "not a finite number"),
        ({"resolution": -1}, ValueError, "resolution"),
        ({"resolution": float("nan")}, ValueError, "resolution"),
        ({"resolution": "1"}, TypeError, "resolution"),
        ({"weight": [1.0]}, TypeError, "weight must be the name"),
        ({"weight": len}, TypeError, "weight must be the name"),
        ({"weight": 2}, TypeError, "weight must be the name"),
        ({"weight": 0.5}, TypeError, "weight must be the name"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        hm.hyper_modularity([[1, 2]], [{1, 2}], **arguments)
    with pytest.raises(error, match=message):
        hm.hyper_louvain([[1, 2]], **arguments)


def test_one_community_scores_zero_however_large_its_edges():
    assert hm.hyper_modularity([range(100_000)], [range(100_000)]) == 0
