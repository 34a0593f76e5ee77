"""Answers of the default method that a person would insist on."""

import random
import warnings
from collections import Counter

import numpy as np
import pytest

import nx_hypermod as hm
from tests.oracles import adjusted_rand

SEEDS = pytest.mark.parametrize("seed", range(3))


def planted(seed, nodes=120, edges=900, group_size=30, p_in=0.6, **options):
    H, groups = hm.planted_hypergraph(
        nodes, edges, group_size=group_size, p_in=p_in, seed=seed, **options
    )
    return [list(edge) for edge in H.edges.values()], groups


def moved(edges, by):
    return [[v + by for v in edge] for edge in edges]


def among(communities, nodes):
    return sorted(sorted(part) for community in communities if (part := community & set(nodes)))


def baskets(seed, products, count, lift):
    """Popularity follows Zipf's law, and is lifted within one of three groups."""
    rng, ranks = np.random.default_rng(seed), np.arange(products)
    odds = np.where(ranks % 3 == rng.integers(3, size=(count, 1)), lift, 1) / (ranks + 1)
    orders = np.argsort(rng.exponential(size=odds.shape) / odds)
    return [order[: rng.integers(2, 8)].tolist() for order in orders]


def passes_for_structure(G):
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = hm.find_communities(G, seed=0)
    assert [w.category for w in caught] == [hm.NoStructureWarning] * (found.evidence <= 0)
    return not caught


@pytest.mark.parametrize("shape", [(40, 60), (30, 90), (90, 30), (15, 400)])
@pytest.mark.parametrize("is_counted", [False, True])
def test_uneven_margins_are_no_structure(shape, is_counted):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        odds = np.outer(*(rng.lognormal(0, 2, length) for length in shape)) / 4
        table = rng.poisson(odds) if is_counted else rng.random(shape) < odds / (1 + odds)
        assert not passes_for_structure(hm.from_incidence(table))


@SEEDS
def test_running_out_of_popular_sets_is_no_structure(seed):
    assert not passes_for_structure(baskets(seed, 25, 8000, lift=1))
    contacts = np.random.default_rng(seed).lognormal(0, 1, 70)
    assert not passes_for_structure(
        hm.chung_lu_hypergraph(contacts, {2: 25_000, 3: 1500}, seed=seed)
    )


@SEEDS
@pytest.mark.parametrize(
    "other", [{"nodes": 30, "edges": 150, "group_size": 10}, {"edges": 9000}, {"sizes": [8, 12]}]
)
def test_an_unrelated_component_changes_nothing(other, seed):
    edges = planted(seed, nodes=400, edges=2600, group_size=50, p_in=0.35)[0]
    alone = hm.find_communities(edges, seed=seed)
    both = hm.find_communities([*edges, *moved(planted(seed, **other)[0], 400)], seed=seed)
    assert len(alone) > 4
    assert all(community in both for community in alone)


@SEEDS
def test_components_with_no_groups_of_their_own_stay_whole(seed):
    edges, groups = planted(seed)
    blob = moved(planted(seed, nodes=40, edges=400, group_size=40)[0], 200)
    found = hm.find_communities([*edges, *blob, [300, 301], [301, 302], [302, 303]], seed=seed)
    assert among(found, range(304)) == among(
        [*groups, set(range(200, 240)), set(range(300, 304))], range(304)
    )


@pytest.mark.parametrize("rest", [[[200]], [[200, 200]], [[200, 200], [201], [202, 202, 202]]])
def test_nodes_that_meet_only_themselves_stay_alone(rest):
    edges, groups = planted(0)
    assert hm.find_communities(edges + rest, seed=0) == groups + list(map(set, rest))


def test_more_components_than_are_searched_alone_all_have_their_groups():
    edges, groups = planted(0, nodes=20, edges=150, group_size=10, p_in=0.95)
    found = hm.find_communities([e for i in range(24) for e in moved(edges, 20 * i)], seed=0)
    assert among(found, range(480)) == sorted(
        sorted(g) for i in range(24) for g in moved(groups, 20 * i)
    )


@SEEDS
def test_names_order_and_the_unit_of_weight_change_nothing_of_substance(seed):
    edges, rng = planted(seed, p_in=0.5)[0], random.Random(seed)
    weights = rng.choices([1, 2, 7], k=len(edges))
    found = hm.find_communities(hm.Hypergraph(edges, weights=weights), seed=seed)
    doubled = hm.find_communities(hm.Hypergraph(edges, weights=[2 * w for w in weights]), seed=seed)
    assert (doubled, doubled.evidence) == (found, pytest.approx(found.evidence))
    order = rng.sample(range(len(edges)), len(edges))
    renamed = hm.Hypergraph(
        [[f"n{v}" for v in edges[e][::-1]] for e in order], weights=[weights[e] for e in order]
    )
    same = [{f"n{v}" for v in community} for community in found]
    assert hm.community_evidence(renamed, same) == pytest.approx(found.evidence)
    assert adjusted_rand(hm.find_communities(renamed, seed=seed + 1), same) > 0.95


@SEEDS
@pytest.mark.parametrize(("length", "feet"), [(80, [0]), (15, [0]), (80, [0, 1, 2]), (40, [0, 59])])
@pytest.mark.parametrize("copies", [1, 3])
def test_a_hyperedge_with_a_foot_in_a_group_drags_no_one_in(length, feet, copies, seed):
    edges, groups = planted(seed, nodes=60, edges=150, sizes=[5], p_in=1)
    strangers = set(range(100, 100 + length))
    found = hm.find_communities([*edges, *[[*feet, *strangers]] * copies], seed=seed)
    assert strangers in [community - set(feet) for community in found]
    others = set(range(60)) - set(feet)
    assert among(found, others) == among(groups, others)


@SEEDS
def test_nor_do_several_that_overlap(seed):
    edges, groups = planted(seed, nodes=60, edges=150, sizes=[5], p_in=1)
    found = hm.find_communities([*edges, [0, *range(100, 180)], range(120, 190)], seed=seed)
    assert not any(c & set(range(1, 60)) and max(c) >= 100 for c in found)
    assert among(found, range(1, 60)) == among(groups, range(1, 60))


@pytest.mark.parametrize(("hosts", "guests"), [(1, 1), (1, 3), (3, 5), (20, 20)])
def test_a_few_newcomers_join_their_hosts(hosts, guests):
    edges, groups = planted(0, nodes=60, edges=150, sizes=[5], p_in=1)
    newcomers = set(range(100, 100 + guests))
    found = hm.find_communities([*edges, [*sorted(groups[0])[:hosts], *newcomers]], seed=0)
    assert found == [groups[0] | newcomers, groups[1]]


@SEEDS
@pytest.mark.parametrize("count", [4, 6, 10])
def test_a_count_above_the_natural_one_divides_the_groups(count, seed):
    found = hm.find_communities(baskets(seed, 150, 6000, lift=4), n_communities=count, seed=seed)
    assert len(found[0]) <= 55
    assert len(found[-1]) > 50 // count
    assert sum(max(Counter(v % 3 for v in c).values()) for c in found) >= 145


@SEEDS
def test_a_count_divides_the_group_that_has_parts_and_merges_the_nearest(seed):
    """Of four groups, the first two share many hyperedges."""
    edges, groups = planted(seed, edges=1200, p_in=0.95)
    rng, near = random.Random(seed), sorted(groups[0] | groups[1])
    merged = [set(near), *groups[2:]]
    for shared, natural in ((150, groups), (4000, merged)):
        data = edges + [rng.sample(near, 4) for _ in range(shared)]
        assert adjusted_rand(hm.find_communities(data, seed=seed), natural) == 1
        assert adjusted_rand(hm.find_communities(data, n_communities=3, seed=seed), merged) == 1
        assert adjusted_rand(hm.find_communities(data, n_communities=4, seed=seed), groups) > 0.9


@pytest.mark.parametrize("change", [-4, -1, 1, 3])
@SEEDS
def test_a_count_near_the_natural_one_leaves_most_communities_alone(change, seed):
    edges = planted(seed, p_in=0.9)[0] + [[v, v + 1] for v in range(200, 220, 2)]
    free = hm.find_communities(edges, seed=seed)
    found = hm.find_communities(edges, n_communities=len(free) + change, seed=seed)
    finer, coarser = (found, free) if change > 0 else (free, found)
    assert all(any(part <= whole for whole in coarser) for part in finer)
    assert all(community in found for community in (free[4:] if change > 0 else free[:4]))


@pytest.mark.parametrize(
    "asked",
    [
        {"n_communities": 1},
        {"n_communities": 60},
        {"max_size": 2},
        {"fixed": {v: v % 2 for v in range(120)}},
    ],
)
def test_a_constraint_that_spoils_the_groups_gets_a_warning(asked):
    with pytest.warns(hm.NoStructureWarning, match="With no constraints there are 4 communities"):
        assert hm.find_communities(planted(0)[0], seed=0, **asked).evidence <= 0
