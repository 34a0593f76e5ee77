"""The default method, beyond what it shares with the named affinities."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from tests import oracles

quiet = pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("sizes", [{2: 300, 3: 200, 6: 50}, {2: 170}, {2: 9000}, {40: 30}])
def test_noise_gets_a_warning_and_the_projection(sizes, seed):
    H = hm.chung_lu_hypergraph([1 + 30 / (v + 1) for v in range(300)], sizes, seed=seed)
    with pytest.warns(hm.NoStructureWarning, match="better than chance") as caught:
        assert hm.blockmodel_communities(H, seed=3) == hm.clique_louvain(H, seed=3)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("density", [0.5, 0.8])
def test_a_table_of_coin_flips_gets_a_warning(density):
    table = np.random.default_rng(0).random((50, 1000)) < density
    with pytest.warns(hm.NoStructureWarning):
        hm.blockmodel_communities(hm.from_incidence(table), seed=0)


@pytest.mark.parametrize("seed", range(4))
def test_a_nested_table_gets_a_warning(seed):
    """Its busy nodes are together in the small hyperedges only because the margins say so."""
    rng = np.random.default_rng(seed)
    log_odds = rng.normal(-2, 1.5, (200, 1)) + rng.normal(0, 1.5, 200)
    table = rng.logistic(size=log_odds.shape) < log_odds
    with pytest.warns(hm.NoStructureWarning):
        hm.blockmodel_communities(hm.from_incidence(table), seed=0)


@pytest.mark.parametrize("hubs", ["a", "ab", "abcde"])
def test_a_node_in_every_hyperedge_merges_no_groups(hubs):
    H, groups = hm.planted_hypergraph(100, 1500, group_size=25, p_in=0.9, seed=0)
    found = hm.blockmodel_communities([[*edge, *hubs] for edge in H.edges.values()], seed=0)
    assert sorted(sorted(c - set(hubs)) for c in found) == sorted(map(sorted, groups))


def test_repeating_noise_does_not_make_it_structure():
    edges = list(hm.chung_lu_hypergraph([1] * 100, {2: 200, 3: 100}, seed=0).edges.values())
    repeats = [edge for i, edge in enumerate(edges) for _ in range(1 + i % 7 * 20)]
    with pytest.warns(hm.NoStructureWarning):
        hm.blockmodel_communities(repeats, seed=0)


def test_bursts_of_repeats_do_not_split_groups():
    H, groups = hm.planted_hypergraph(120, 1500, group_size=30, p_in=0.6, seed=0)
    rng = random.Random(0)
    repeats = [edge for edge in H.edges.values() for _ in range(int(rng.paretovariate(0.8)) % 900)]
    assert oracles.adjusted_rand(hm.clique_louvain(repeats, seed=0), groups) < 0.8
    assert oracles.adjusted_rand(hm.blockmodel_communities(repeats, seed=0), groups) > 0.95


@pytest.mark.parametrize("weight", ["weight", None])
@pytest.mark.parametrize("G", [nx.karate_club_graph(), nx.davis_southern_women_graph()])
def test_small_classics_have_two_communities_and_no_warning(G, weight):
    assert len(hm.blockmodel_communities(G, seed=0, weight=weight)) == 2


def test_weights_alone_can_show_the_groups():
    pairs = list(combinations(range(30), 2))
    H = hm.Hypergraph(pairs, weights=[10 if u // 10 == v // 10 else 1 for u, v in pairs])
    assert hm.blockmodel_communities(H, seed=0) == [set(range(i, i + 10)) for i in (0, 10, 20)]


@quiet
def test_two_heavy_pairs_are_not_cut():
    edges = [["a", "b"]] * 9 + [["c", "d"]] * 9 + [["b", "c"]]
    for seed in range(5):
        assert hm.blockmodel_communities(edges, seed=seed) == [{"a", "b"}, {"c", "d"}]


@quiet
@pytest.mark.parametrize("seed", range(150))
def test_it_never_cuts_for_no_gain(seed):
    """A result that cuts anything has more modularity than one community, which has 0."""
    rng = random.Random(seed)
    n = rng.randint(3, 9)
    edges = [rng.sample(range(n), rng.randint(2, 3)) for _ in range(rng.randint(1, 25))]
    H = hm.Hypergraph(edges, weights=rng.choices([0.1, 1, 1, 9, 100], k=len(edges)))
    found = hm.blockmodel_communities(H, seed=seed)
    if hm.hyperedge_cut(H, found) > 0:
        assert nx.community.modularity(hm.clique_projection(H), found) > 0
        assert hm.hyperedge_cut(H, found) < 1 or max(map(len, edges)) > 2


@pytest.mark.parametrize("is_given", [False, True])
def test_the_sides_of_a_bipartite_graph_are_not_communities(is_given):
    edges = list(nx.bipartite.random_graph(30, 30, 0.3, seed=0).edges)
    initial = [range(30), range(30, 60)] if is_given else None
    with pytest.warns(hm.NoStructureWarning):
        found = hm.blockmodel_communities(edges, initial=initial, seed=0)
    assert hm.clique_modularity(edges, found) > 0


def test_sparse_data_does_not_collapse_to_its_components():
    edges = hm.planted_hypergraph(2000, 2000, sizes=[2, 3], p_in=0.4, seed=0)[0].edges.values()
    with pytest.warns(hm.NoStructureWarning):
        found = hm.blockmodel_communities(
            [*edges, *[[-v, -v - 1] for v in range(1, 40, 2)] * 7], seed=0
        )
    assert len(found[0]) < 400


def test_nodes_of_one_hyperedge_join_it():
    H, groups = hm.planted_hypergraph(120, 600, group_size=30, p_in=1, seed=0)
    edges = [[*edge, ("guest", i)] for i, edge in enumerate(H.edges.values())]
    edges += [[0, "leaf"], ["x", "y", "z"], ["hub", "p"], ["hub", "q"], ["self", "self"]]
    found = hm.blockmodel_communities(edges, seed=0)
    assert sorted(sorted(c & set(H)) for c in found[:4]) == sorted(map(sorted, groups))
    assert found[4:] == [{"x", "y", "z"}, {"hub", "p", "q"}, {"self"}]
    assert hm.hyperedge_cut(edges, found) == 0


@quiet
def test_vast_hyperedges_of_twins_stay_whole():
    edges = [range(30_000), range(29_999, 50_000)]
    for initial in (None, {v: v // 25_000 for v in range(50_000)}):
        found = hm.blockmodel_communities(edges, initial=initial, seed=0)
        assert sorted(map(len, found)) in ([20_000, 30_000], [20_001, 29_999])


@pytest.mark.parametrize("seed", range(3))
def test_effort_never_loses_and_threads_and_units_change_nothing(seed):
    edges = hm.planted_hypergraph(400, 1300, group_size=25, p_in=0.45, seed=seed)[0].edges
    H, scaled = (hm.Hypergraph(edges, weights=[x * (1 + e % 3) for e in edges]) for x in (1, 1e-7))
    merits = []
    for effort in (1, 4):
        found = hm.blockmodel_communities(H, seed=seed, effort=effort)
        assert found == hm.blockmodel_communities(scaled, seed=seed, effort=effort, n_jobs=2)
        merits.append(hm.community_evidence(H, found))
    assert merits[1] >= 0.99 * merits[0]
    assert merits[0] > hm.community_evidence(H, hm.clique_louvain(H, seed=seed))


@pytest.mark.parametrize(
    "options", [{"affinity": "majority"}, {"model": hm.Blockmodel({2: 1, 3: 1, 4: 1})}]
)
def test_the_papers_methods_take_effort_too(options):
    H, groups = hm.planted_hypergraph(120, 1500, group_size=30, p_in=0.6, seed=0)
    assert hm.blockmodel_communities(H, effort=2, seed=0, **options) == groups
    with pytest.raises(ValueError, match="effort argument"):
        hm.blockmodel_communities(H, effort=0, **options)
