import networkx as nx
import pytest

import nx_hypermod as hm
from tests import oracles


def literal_factors(edges, communities):
    k = len(communities)
    return [
        (len(edge) + k) / len(edges) * sum(1 / (sum(v in c for v in edge) + 1) for c in communities)
        for edge in edges
    ]


@pytest.mark.parametrize("seed", range(4))
def test_the_result_is_a_fixed_point_of_the_reweighting(seed):
    H, _ = hm.planted_hypergraph(60, 70, group_size=15, sizes=[2, 4, 9], p_in=0.5, seed=seed)
    edges = list(H.edges.values())
    found = hm.kumar_communities(edges, seed=seed)
    G = oracles.projection(edges, literal_factors(edges, found))
    best = max(
        nx.community.modularity(G, nx.community.louvain_communities(G, seed=s)) for s in range(5)
    )
    assert nx.community.modularity(G, found) >= best - 1e-3
    assert found == hm.kumar_communities(edges, seed=seed)


def test_each_round_averages_with_the_formula(monkeypatch):
    from nx_hypermod.algorithms import kumar

    edges, seen, real = [[1, 2, 3], [1, 3], [3, 4], [4, 5, 6, 6], [4, 6]], [], kumar.best_labels
    monkeypatch.setattr(
        kumar, "best_labels", lambda p, *rest: seen.append(p.weights) or real(p, *rest)
    )
    given = [2, 1, 0.5, 1, 1]
    found = hm.kumar_communities(hm.Hypergraph([*edges, [7]], weights=[*given, 1]), seed=0)
    assert found == [{1, 2, 3}, {4, 5, 6}, {7}]
    factors, targets = [1] * 5, literal_factors(edges, found[:2])
    assert 3 < len(seen) < 10
    for weights in seen[1:]:
        factors = [(f + t) / 2 for f, t in zip(factors, targets, strict=True)]
        expected = [w * f for w, f in zip(given, factors, strict=True)]
        assert weights[:5] / weights[0] == pytest.approx([x / expected[0] for x in expected])


def test_nothing_to_reweight():
    assert hm.kumar_communities([]) == []
    assert hm.kumar_communities([[1], [2]]) == [{1}, {2}]
