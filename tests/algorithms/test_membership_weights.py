"""What each method makes of a weight for each membership."""

import warnings
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from tests import oracles
from tests.samples import random_edges, random_memberships, random_partition

SEARCHES = [hm.blockmodel_communities, hm.clique_louvain, hm.bipartite_louvain]


def weighted(rows, weights=None, unit=1):
    scaled = [{v: a * unit for v, a in row.items()} for row in rows]
    return hm.Hypergraph(
        map(list, rows), nodes=range(12), weights=weights, membership_weights=scaled
    )


def links(G):
    return {frozenset(ends): w for *ends, w in G.edges(data="weight")}


def tons(seed=0):
    """16 ports by 26 goods, all traded, and ten times as much within each of three groups."""
    rng = np.random.default_rng(seed)
    means = np.where(np.arange(16)[:, None] % 3 == np.arange(26) % 3, 10_000, 1000)
    return np.ceil(means * rng.lognormal(0, 0.3, means.shape))


@pytest.mark.parametrize("weighting", ["degree", "count", "pairs"])
@pytest.mark.parametrize("seed", range(6))
def test_the_projection_and_its_modularity_are_their_definitions(seed, weighting):
    rows, weights = random_memberships(seed)
    G = oracles.weighted_projection(rows, weights, range(12), weighting)
    assert links(
        hm.clique_projection(weighted(rows, weights), weighting=weighting)
    ) == pytest.approx(links(G))
    communities = random_partition(seed, G)
    for unit in (1, 1e-200, 1e200):
        H = weighted(rows, weights, unit)
        score = hm.clique_modularity(H, communities, resolution=1.2, weighting=weighting)
        assert score == pytest.approx(nx.community.modularity(G, communities, resolution=1.2))


def test_a_member_may_dwarf_the_others():
    H = weighted([{0: 1e20, 1: 1, 2: 3}])
    expected = {frozenset((0, 1)): 1.25e19, frozenset((0, 2)): 3.75e19, frozenset((1, 2)): 0.375}
    assert links(hm.clique_projection(H)) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_tiny_projections_reach_the_optimum_by_enumeration(seed):
    rows, weights = random_memberships(seed, nodes=7)
    H = hm.Hypergraph(map(list, rows), weights=weights, membership_weights=rows)
    G = oracles.weighted_projection(rows, weights, H)
    best = max(nx.community.modularity(G, c) for c in oracles.partitions(list(G)))
    assert nx.community.modularity(G, hm.clique_louvain(H, seed=seed)) == pytest.approx(
        best, abs=1e-7
    )


@pytest.mark.parametrize("weighting", ["degree", "count", "pairs", "binary"])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore:.*members repeat another")
def test_large_counts_mean_what_their_repeats_do(seed, weighting):
    edges, weights = random_edges(seed)
    listed = hm.Hypergraph([edge * 9 for edge in edges], nodes=range(12), weights=weights)
    H = hm.from_incidence(hm.to_incidence(listed), weights=weights)
    assert H._incidence.are_repeats
    assert (repr(H), dict(H.degree)) == (repr(listed), pytest.approx(dict(listed.degree)))
    assert [sorted(e) for e in H.edges.values()] == [sorted(e) for e in listed.edges.values()]
    ours, theirs = (links(hm.clique_projection(G, weighting=weighting)) for G in (H, listed))
    assert ours == pytest.approx(theirs)
    found = hm.clique_louvain(H, weighting=weighting, seed=seed)
    for score in (hm.hyper_modularity, hm.community_evidence):
        assert score(H, found) == pytest.approx(score(listed, found), abs=1e-4)
    expected = hm.clique_modularity(listed, found, weighting=weighting)
    assert hm.clique_modularity(H, found, weighting=weighting) == pytest.approx(expected)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("unit", [1, 1e6, 1e-6, 1e12])
def test_a_table_gives_its_groups_in_any_unit(search, unit):
    """At 1e6 the repeats would be a thousand times past the limit, if they were spelt out."""
    H = hm.from_incidence(tons() * unit)
    found = search(H, seed=0)
    assert sorted(sorted(c & set(H)) for c in found) == [[*range(i, 16, 3)] for i in range(3)]
    assert found == search(hm.from_incidence(tons(), entries="weights"), seed=0)


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("seed", range(4))
def test_no_unit_matters_where_the_answer_is_in_doubt(search, seed):
    rows = [
        {v: round(a, 1) + 0.5 for v, a in row.items()}
        for row in random_memberships(seed, edges=40)[0]
    ]
    assert len({str(search(weighted(rows, unit=x), seed=seed)) for x in (1, 0.1, 3e-7, 7e9)}) == 1


@pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")
@pytest.mark.parametrize("seed", range(8))
def test_the_default_call_takes_large_counts_as_weights(seed):
    rng = np.random.default_rng(seed)
    table = rng.poisson(tons(seed) * rng.lognormal(0, 2, (16, 26))) * (rng.random((16, 26)) < 0.6)
    counts, weights = (hm.from_incidence(table * unit) for unit in (1, 1e-6))
    assert hm.blockmodel_communities(counts, seed=0) == hm.blockmodel_communities(weights, seed=0)


@pytest.mark.parametrize("vast", [1e17, 1e300])
def test_extreme_ratios_stay_finite(vast):
    H = hm.from_incidence([[1, 1e-9], [vast, vast], [1, 0]], entries="weights")
    assert hm.community_evidence(H, [{0}, {1, 2}]) <= 0
    assert np.isfinite([*links(hm.clique_projection(H)).values()]).all()
    with pytest.warns(hm.NoStructureWarning):
        assert hm.blockmodel_communities(H, seed=0) == [{0, 1, 2}]


def test_the_returned_model_says_that_it_alone_lacks_them():
    with pytest.warns(hm.UnusedWeightsWarning, match="in the returned model"):
        hm.blockmodel_communities(hm.from_incidence(tons() / 7), seed=0, return_model=True)


@pytest.mark.parametrize("search", [*SEARCHES, hm.hyper_louvain, hm.kumar_communities])
def test_equal_weights_give_the_unweighted_result_and_no_warning(search):
    plain = hm.planted_hypergraph(90, 400, group_size=15, p_in=0.6, seed=0)[0]
    rows = [
        {v: 2.5 * count for v, count in row.items()} for row in plain.membership_weights.values()
    ]
    H = hm.Hypergraph(plain.edges, nodes=plain.nodes, membership_weights=rows)
    assert search(H, seed=0) == search(plain, seed=0)


def test_a_lone_node_joins_whom_it_is_most_tied_to():
    rows = [{0: 1, 1: 1}, {2: 1, 3: 1}, {0: 1, 1: 1, 2: 9, 4: 1}]
    H = hm.Hypergraph(map(list, rows), membership_weights=rows)
    assert hm.absorb_singletons(H, [{0, 1}, {2, 3}, {4}]) == [{2, 3, 4}, {0, 1}]
    assert hm.absorb_singletons(H, [{0, 1}, {2, 3}, {4}], weight=None) == [{0, 1, 4}, {2, 3}]


def test_pictures_weigh_members():
    rows = [{0: 1, 1: 1, 2: 1, 3: 9}, {0: 5, 1: 1}, {2: 1, 3: 1}]
    H, halves = hm.Hypergraph(map(list, rows), membership_weights=rows), [{0, 1}, {2, 3}]
    bars = {
        own.get_label(): own.datavalues.tolist()
        for own in hm.draw_edge_profile(H, halves).containers
    }
    assert bars == {"whole": [1, 0], "majority": [0, 1], "split": [0, 0]}
    ax = hm.draw_communities(H, halves, level="communities")
    discs, cores = (
        [path.get_extents().width for path in own.get_paths()]
        for own in ax.collections
        if own.get_gid() in ("communities", "whole")
    )
    assert (np.array(cores) / discs) ** 2 == pytest.approx([6 / 8, 2 / 12], rel=1e-3)
    assert hm.draw_communities(H, halves) is ax


@pytest.mark.parametrize(
    "call",
    [
        hm.hyper_louvain,
        hm.hyper_greedy,
        hm.kumar_communities,
        hm.chung_lu_hypergraph,
        hm.shuffled_hypergraph,
        nx.community.louvain_communities,
        lambda H: hm.flow_community(H, 0),
        lambda H: hm.hyper_modularity(H, [set(H)]),
        lambda H: hm.hyperedge_cut(H, [set(H)]),
        lambda H: hm.fit_blockmodel(H, [set(H)]),
        lambda H: hm.blockmodel_communities(H, affinity="majority"),
        lambda H: hm.clique_louvain(H, weighting="binary"),
        lambda H: hm.clique_projection(H, weighting="binary"),
        lambda H: hm.kpartite_communities(hm.to_networkx(H)),
    ],
)
def test_a_method_with_no_place_for_them_says_so_once(call):
    rows = [
        {u: 1, v: 2 + u} for first in (0, 3) for u, v in combinations(range(first, first + 3), 2)
    ]
    with pytest.warns(hm.UnusedWeightsWarning, match="are unused") as caught:
        call(hm.Hypergraph(map(list, rows), membership_weights=rows))
    assert len(caught) == 1


def test_weight_none_ignores_them_in_silence():
    H = hm.from_incidence(tons(), entries="weights")
    with warnings.catch_warnings(action="error"):
        assert hm.clique_louvain(H, weight=None) == hm.hyper_louvain(H, weight=None) == [set(H)]
