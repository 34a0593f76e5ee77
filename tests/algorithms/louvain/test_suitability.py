import random

import networkx as nx
import pytest

import nx_hypermod as hm
from tests.oracles import adjusted_rand


def with_strays(share):
    """Hyperedges of 15 members from one of four groups, of which a share are from anywhere."""
    rng = random.Random(0)
    groups = [range(i, i + 50) for i in range(0, 200, 50)]
    edges = (rng.sample(groups[i % 4], 15) for i in range(200))
    return hm.Hypergraph(
        {rng.randrange(200) if rng.random() < share else v for v in e} for e in edges
    )


@pytest.mark.parametrize(
    "search",
    [
        hm.hyper_louvain,
        hm.hyper_louvain_partitions,
        lambda H, seed: hm.hyper_louvain(H, seed=seed, effort=3, n_jobs=2),
        nx.community.louvain_communities,
    ],
)
def test_it_warns_where_hyperedges_are_seldom_whole(search):
    with pytest.warns(hm.StrictRuleWarning, match="call find_communities") as caught:
        search(with_strays(0.3), seed=0)
    assert len(caught) == 1


def test_its_advice_works():
    for method in (hm.find_communities, hm.clique_louvain):
        assert (
            adjusted_rand(method(with_strays(0.3), seed=0), {v: v // 50 for v in range(200)}) > 0.9
        )


def test_it_is_silent_where_the_rule_suits_or_is_not_used():
    assert len(hm.hyper_louvain(with_strays(0), seed=0)) <= 4
    assert len(hm.hyper_louvain(with_strays(0.3), rule="linear", seed=0)) <= 4
    assert len(hm.hyper_louvain(nx.davis_southern_women_graph(), seed=0)) == 4
    assert len(hm.hyper_louvain(nx.gnm_random_graph(200, 2000, seed=0), seed=0)) > 1
