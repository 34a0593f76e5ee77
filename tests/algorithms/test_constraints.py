"""A count, sizes and fixed nodes, against enumeration."""

import itertools
import random
import re
import warnings
from collections import Counter
from functools import cache, partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_edges
from nx_hypermod.engine.levels.sizes import base_level
from nx_hypermod.search.iterated.constrained_start import core_first_layers
from tests import oracles
from tests.samples import random_edges, random_memberships, weighted_web

pytestmark = pytest.mark.filterwarnings(
    "ignore::nx_hypermod.NoStructureWarning", "ignore::nx_hypermod.SingletonWarning"
)

METHODS = {
    "strict": hm.hyper_louvain,
    "majority": partial(hm.hyper_louvain, rule="majority", resolution=2),
    "clique": hm.clique_louvain,
    "bipartite": hm.bipartite_louvain,
    "auto": hm.blockmodel_communities,
    "all_or_nothing": partial(hm.blockmodel_communities, affinity="all_or_nothing", prior=True),
    "model": partial(hm.blockmodel_communities, model=hm.Blockmodel(beta={2: 1, 3: -1, 4: 2})),
}


def meets(partition, n_communities=None, min_size=None, max_size=None, fixed=None):
    homes, fixed = {v: i for i, c in enumerate(partition) for v in c}, fixed or {}
    return (
        n_communities in (None, len(partition))
        and all((min_size or 1) <= len(c) <= (max_size or len(homes)) for c in partition)
        and all((homes[u] == homes[v]) == (fixed[u] == fixed[v]) for u in fixed for v in fixed)
    )


def random_constraints(rng, nodes, combination, count):
    """Some that a hidden partition meets, if barely. Each bit of `combination` asks for one."""
    labels = [*range(count), *rng.choices(range(count), k=len(nodes) - count)]
    if rng.random() < 0.5:
        labels = [i % count for i in range(len(nodes))]
    rng.shuffle(labels)
    sizes, pins = (
        Counter(labels).values(),
        rng.sample(range(len(nodes)), rng.randint(1, len(nodes) // 2)),
    )
    constraints = {
        "n_communities": count,
        "min_size": min(sizes),
        "max_size": max(sizes),
        "fixed": {nodes[i]: f"label {labels[i]}" for i in pins},
    }
    return {
        name: constraints[name] for bit, name in enumerate(constraints) if combination >> bit & 1
    }


def vertices_of(H, name):
    return list(hm.to_networkx(H)) if name == "bipartite" else list(H)


def three_groups():
    """With enough evidence for the default method, and with a leaf and two isolates."""
    H = hm.planted_hypergraph(15, 120, group_size=5, p_in=0.95, seed=0)[0]
    return hm.Hypergraph(
        [*(e for e in H.edges.values() if len(set(e)) == len(e)), [0, 15]], nodes=range(18)
    )


@pytest.mark.parametrize("name", METHODS)
def test_every_combination_is_met_for_every_count(name):
    H = hm.Hypergraph(random_edges(0, 9, 7, 4)[0], nodes=[99]) if name != "auto" else three_groups()
    nodes = vertices_of(H, name)
    for count in range(1, len(nodes) + 1):
        for combination in range(1, 16):
            if name != "clique" and (count + combination) % 3:  # each still comes at many counts
                continue
            constraints = random_constraints(
                random.Random(16 * count + combination), nodes, combination, count
            )
            found = METHODS[name](H, seed=count, **constraints)
            assert Counter(v for c in found for v in c) == Counter(nodes)
            assert meets(found, **constraints), constraints


@pytest.mark.parametrize("seed", range(30))
def test_constraints_are_met_on_larger_and_odder_data(seed):
    rng = random.Random(seed)
    rows, weights = random_memberships(seed, 150, 90)
    H = rng.choice(
        [
            hm.planted_hypergraph(600, 2500, group_size=30, seed=seed)[0],
            hm.Hypergraph([[v, v + 1, v + 2] for v in range(0, 300, 3)] + [range(200, 300)]),
            hm.Hypergraph(map(list, rows), weights=weights, membership_weights=rows),
            hm.Hypergraph([], nodes=range(40)),
        ]
    )
    name = rng.choice(["auto", "auto", "clique"] + ["strict"] * ("membership" not in repr(H)))
    count = rng.choice([2, 7, len(H) // 3, len(H) // 2, len(H) - 1])
    constraints = random_constraints(rng, H.nodes, rng.randint(1, 15), count)
    found = METHODS[name](H, seed=seed, **constraints)
    assert nx.community.is_partition(H, found)
    assert meets(found, **constraints)


def shortfall(seed, name):
    """How far the result is below the optimum; or None, where both agree that there is none."""
    rng = random.Random(seed)
    if name == "bipartite":
        G = weighted_web(seed, rows=4, columns=3, links=8)
        score = partial(oracles.barber, G)
    else:
        edges, weights = random_edges(seed, nodes=7, edges=9, largest=4)
        G = hm.Hypergraph(edges, weights=weights, nodes=range(7))
        rule, resolution = ("majority", 2) if name == "majority" else ("strict", 1)
        worth = cache(
            partial(
                oracles.community_worth,
                oracles.counted(edges, weights),
                rule=rule,
                resolution=resolution,
            )
        )

        def score(partition):
            return sum(worth(frozenset(c)) for c in partition)

        if name == "clique":
            score = partial(nx.community.modularity, oracles.projection(edges, weights))
            G = hm.Hypergraph(edges, weights=weights)
    constraints = {
        "n_communities": rng.choice([None, rng.randint(1, 8), rng.randint(2, 4)]),
        "min_size": rng.choice([None, rng.randint(1, 4)]),
        "max_size": rng.choice([None, rng.randint(2, 6)]),
        "fixed": {v: rng.randrange(3) for v in rng.sample(list(G), rng.choice([0, 2, 4]))},
    }
    feasible = [p for p in oracles.partitions(list(G)) if meets(p, **constraints)]
    if not feasible:
        with pytest.raises(ValueError, match="size=|fixed=|n_communities="):  # noqa: RUF043
            METHODS[name](G, seed=seed, **constraints)
        return None
    found = METHODS[name](G, seed=seed, **constraints)
    assert meets(found, **constraints)
    return max(map(score, feasible)) - score(found)


@pytest.mark.parametrize("name", ["strict", "majority", "clique", "bipartite"])
def test_tiny_inputs_nearly_always_reach_the_optimum_and_are_refused_just_when_they_must_be(name):
    results = [shortfall(seed, name) for seed in range(50)]
    shortfalls = [x for x in results if x is not None]
    assert 25 < len(shortfalls) < 50
    assert sum(x > 1e-9 for x in shortfalls) <= 1
    assert max(shortfalls) < 0.03


@pytest.mark.parametrize(
    ("constraints", "error", "message"),
    [
        ({"n_communities": 7}, ValueError, "6 nodes can make at most 6 communities"),
        ({"n_communities": 2, "max_size": 2}, ValueError, "6 nodes need 3 communities"),
        ({"min_size": 4, "max_size": 5}, ValueError, "at most 1 community, but .* need 2"),
        ({"min_size": 3, "max_size": 2}, ValueError, "min_size=3 is above max_size=2"),
        ({"min_size": 7}, ValueError, "cannot be met with 6 nodes"),
        ({"fixed": {1: 0, 2: 0, 3: 0}, "max_size": 2}, ValueError, "keeps 3 nodes with 1"),
        ({"fixed": {1: 0, 2: 1}, "n_communities": 1}, ValueError, "fixed= need 2 communities"),
        ({"fixed": {9: 0}}, nx.NodeNotFound, "fixed holds 9"),
        ({"fixed": [{1}, {1, 2}]}, nx.NetworkXError, "node 1 is listed 2 times"),
        ({"n_communities": 0}, ValueError, "positive integer"),
        ({"max_size": 2.5}, ValueError, "positive integer"),
        ({"n_communities": 2, "max_level": 1}, ValueError, "max_level="),
    ],
)
def test_what_cannot_be_met_says_why(constraints, error, message):
    with pytest.raises(error, match=message):
        hm.hyper_louvain([[1, 2, 3], [4, 5, 6]], **constraints)


def test_the_general_affinities_refuse():
    with pytest.raises(ValueError, match="need one of the affinities 'auto'"):
        hm.blockmodel_communities([[1, 2]], affinity="pairwise", n_communities=1)


def test_the_southern_women_fall_into_their_two_circles():
    G = nx.davis_southern_women_graph()
    for method in (hm.blockmodel_communities, hm.clique_louvain):
        assert min(map(len, method(G, n_communities=2, seed=0))) >= 8


@pytest.mark.parametrize("name", ["strict", "clique", "auto"])
def test_hundreds_of_components_are_spread_and_left_whole(name):
    rng, edges, start = random.Random(0), [], 0
    for _ in range(300):
        nodes = range(start, start := start + rng.randint(3, 9))
        edges += [list(nodes), *(rng.sample(nodes, 2) for _ in nodes)]
    found = METHODS[name](edges, n_communities=6, seed=0)
    assert hm.hyperedge_cut(edges, found) == 0
    assert len(found[0]) < 1.5 * len(found[-1])


@pytest.mark.parametrize("count", [2, 4, 8, 16])
def test_a_count_merges_or_splits_planted_groups_and_makes_no_tiny_ones(count):
    H, groups = hm.planted_hypergraph(400, 4000, group_size=50, p_in=0.9, seed=0)
    found = hm.blockmodel_communities(H, n_communities=count, seed=0)
    finer, coarser = (groups, found) if count <= 8 else (found, groups)
    strays = sum(min(len(part - whole) for whole in coarser) for part in finer)
    assert strays == 0
    assert len(found[-1]) >= min(400 / count, 50) // 3


@pytest.mark.parametrize("name", ["strict", "clique", "auto"])
def test_newcomers_join_and_no_one_else_moves(name):
    H, groups = hm.planted_hypergraph(200, 2000, group_size=50, p_in=0.9, seed=0)
    new = {min(group) for group in groups}
    old = {v: i for i, group in enumerate(groups) for v in group - new}
    old[max(groups[0])] = 1  # wrongly, but it must stay
    expected = [{v for v in old if old[v] == i} | group & new for i, group in enumerate(groups)]
    for form in (old, pd.Series(old).reindex(H.nodes), [c - new for c in expected]):
        found = METHODS[name](H, fixed=form, initial=form, seed=0)
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    assert METHODS[name](H, initial=old, seed=0) == groups


@pytest.mark.parametrize("name", ["strict", "clique", "auto", "bipartite"])
def test_constraints_that_do_not_bind_and_threads_change_nothing(name):
    H, method = hm.planted_hypergraph(300, 2500, group_size=30, seed=1)[0], METHODS[name]
    assert method(H, seed=0, max_size=10**6, min_size=1) == method(H, seed=0)
    constraints = {"n_communities": 4, "fixed": {0: "a", 1: "b"}, "effort": 2, "seed": 0}
    assert method(H, n_jobs=2, **constraints) == method(H, **constraints)


@pytest.mark.parametrize("seed", range(5))
def test_a_start_that_meets_the_constraints_is_never_worsened(seed):
    H = hm.planted_hypergraph(120, 400, group_size=17, seed=seed)[0]
    constraints = {"n_communities": 5, "max_size": 24}
    start = hm.hyper_louvain(H, effort=3, seed=0, **constraints)
    found = hm.hyper_louvain(H, initial=start, seed=seed, **constraints)
    assert hm.hyper_modularity(H, found) >= hm.hyper_modularity(H, start) - 1e-12


@pytest.mark.parametrize("seed", range(5))
def test_a_largest_size_alone_leaves_communities_connected(seed):
    G = nx.gnm_random_graph(200, 400, seed)
    found = hm.hyper_louvain(G, max_size=7, seed=seed)
    assert all(nx.is_connected(G.subgraph(community)) for community in found)


def test_equal_sizes_find_a_planted_cut():
    H, groups = hm.planted_hypergraph(800, 4000, group_size=100, seed=0)
    found = hm.hyper_louvain(H, resolution=0, n_communities=8, max_size=100, seed=0)
    assert hm.hyperedge_cut(H, found) <= hm.hyperedge_cut(H, groups) + 1e-12
    assert np.unique(list(map(len, found))).tolist() == [100]


def triples_within(count, size):
    groups = [range(size * i, size * i + size) for i in range(count)]
    return [list(edge) for group in groups for edge in itertools.combinations(group, 3)]


@pytest.mark.parametrize(
    "affinity", ["all_or_nothing", "majority", "clique", "pairwise", "group_number"]
)
def test_nodes_left_out_of_a_start_are_placed_before_a_model_is_fitted(affinity):
    edges = [*triples_within(2, 5), [4, 5]]
    for initial in ({0: 0}, iter([{0}])):
        found = hm.blockmodel_communities(edges, affinity=affinity, initial=initial, seed=0)
        assert found == [set(range(5)), set(range(5, 10))]


def test_components_with_no_pin_are_shared_among_the_pinned_communities():
    pins = {0: "a", 5: "b", 10: "c", 15: "d"}
    found = hm.blockmodel_communities(triples_within(200, 5), n_communities=4, fixed=pins, seed=0)
    assert [len(community) for community in found] == [250] * 4


@pytest.mark.parametrize("find", [hm.clique_louvain, hm.hyper_louvain, hm.blockmodel_communities])
def test_groups_just_below_the_least_size_merge_and_are_not_broken_up(find):
    ring = triples_within(10, 6) + [[6 * i, (6 * i + 7) % 60] for i in range(10)]
    found = find(ring, min_size=7, seed=0)
    assert all(any(set(range(i, i + 6)) <= c for c in found) for i in range(0, 60, 6))


@pytest.mark.parametrize("least", [11, 10**30])
def test_a_least_size_above_the_whole_is_refused(least):
    with pytest.raises(ValueError, match=f"min_size={least} cannot be met with 10 nodes"):
        hm.clique_louvain(triples_within(2, 5), min_size=least)


def test_layers_put_the_core_first():
    core = [[0, 1], [1, 2], [0, 2]] * 3
    incidence = hm.Hypergraph([[3, 4, 5, 0], *core])._incidence
    level = base_level(*counted_edges(incidence)[:3], len(incidence.nodes))[0]
    assert dict(zip(incidence.nodes, core_first_layers(level, 3), strict=True)) == {
        v: v // 3 for v in range(6)
    }


@pytest.mark.parametrize("name", ["strict", "clique", "bipartite", "all_or_nothing"])
def test_a_count_that_is_met_with_singletons_gets_advice_that_works(name):
    H = hm.planted_hypergraph(60, 900, group_size=20, p_in=1, seed=0)[0]
    with pytest.warns(hm.SingletonWarning, match="min_size=") as caught:
        found = METHODS[name](H, n_communities=6, seed=0)
    assert (len(found[-1]), [warning.filename for warning in caught]) == (1, [__file__])
    least = int(re.search(r"min_size=(\d+)", str(caught[0].message))[1])
    with warnings.catch_warnings(action="error"):
        assert len(METHODS[name](H, n_communities=6, min_size=least, seed=0)[-1]) >= least > 1


@pytest.mark.parametrize(
    "asked",
    [{"n_communities": 3}, {"n_communities": 11}, {"n_communities": 4, "fixed": [{0}, {1}]}],
)
def test_a_node_that_is_isolated_fixed_or_bound_to_be_alone_gets_no_warning(asked):
    H = hm.Hypergraph([*triples_within(2, 5), [10]])
    with warnings.catch_warnings(action="error"):
        assert len(hm.clique_louvain(H, seed=0, **asked)[-1]) == 1
