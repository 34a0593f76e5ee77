"""Calls that are easy to make by mistake, or with data that has moved on."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xgi

import nx_hypermod as hm
from tests.samples import random_edges, random_memberships

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.NoStructureWarning")

EDGES = [[0, 1, 2], [0, 1], [1, 2], [2, 3], [3, 4, 5], [4, 5], [3, 5]]
SEARCHES = [
    hm.find_communities,
    hm.hyper_louvain,
    hm.clique_louvain,
    lambda G, **options: hm.blockmodel_communities(G, affinity="majority", **options),
]


@pytest.mark.parametrize("gather", [list, tuple, iter, lambda both: dict(enumerate(both, 2020))])
@pytest.mark.parametrize(
    "make",
    [hm.Hypergraph, hm.to_networkx, hm.to_igraph, hm.to_incidence, xgi.Hypergraph, pd.DataFrame],
)
def test_graphs_are_no_hyperedges(make, gather):
    for call in (hm.find_communities, hm.Hypergraph):
        with pytest.raises(TypeError, match=r"hyperedge \d+ is an? .*one for each time.*initial="):
            call(gather([make(EDGES), make(EDGES)]))


@pytest.mark.parametrize("name", ["initial", "fixed"])
@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("old", "shared"),
    [
        ([{0, 1, "x"}, {4, 5}, {"y"}], [{0, 1}, {4, 5}]),
        ({"x": 0, 0: 0, 1: 1, 4: 1, "y": 2}, {0: 0, 1: 1, 4: 1}),
        ({"x": ("a", 9), "y": ("a", 9), 0: ("a", 9), 4: ("b", 9)}, {0: 0, 4: 1}),
        ({"left": (0, 1, "x"), "right": (4, "y")}, [{0, 1}, {4}]),
    ],
)
def test_nodes_that_have_left_are_passed_over_with_one_warning(old, shared, search, name):
    with pytest.warns(hm.MisreadingWarning, match=f"{name} holds 2 nodes .* such as 'x'") as caught:
        found = search(EDGES, seed=0, **{name: old})
    assert [w.category for w in caught].count(hm.MisreadingWarning) == 1
    assert found == search(EDGES, seed=0, **{name: shared})


@pytest.mark.parametrize("name", ["initial", "fixed"])
@pytest.mark.parametrize("search", SEARCHES)
def test_a_partition_that_shares_no_node_is_refused(search, name):
    with pytest.raises(nx.NodeNotFound, match=f"{name} holds '0', .* shares none"):
        search(EDGES, **{name: {str(v): v // 3 for v in range(6)}})
    with pytest.raises(nx.NodeNotFound, match="'E1', which is not a node"):
        search(nx.davis_southern_women_graph(), **{name: {"E1": 0, "E2": 1}})


@pytest.mark.parametrize("seed", range(4))
def test_a_partition_of_the_nodes_gives_each_hyperedge_its_home(seed):
    rows, _ = random_memberships(seed)
    weighted = hm.Hypergraph(map(list, rows), nodes=range(12), membership_weights=rows)
    plain = hm.Hypergraph([*random_edges(seed, nodes=12)[0], []], nodes=range(12))
    groups = [set(range(i, 12, 3)) for i in range(3)]
    for H, G in [(plain, plain), (plain, hm.to_networkx(plain)), (weighted, weighted)]:
        labels = hm.to_labels(G, iter(groups), both_sides=True)
        assert list(labels) == list(hm.to_networkx(H))
        homes = [
            int(np.argmax([sum(x for v, x in own.items() if v in group) for group in groups]))
            for own in H.membership_weights.values()
        ]
        assert list(labels.values()) == [v % 3 for v in range(12)] + homes
    both = hm.to_labels(plain, groups, both_sides=True)
    assert list(both.values()) == hm.to_vertex_clustering(plain, groups).membership


def test_a_partition_that_forgets_only_some_hyperedges_is_refused():
    B = nx.davis_southern_women_graph()
    with pytest.raises(nx.NetworkXError, match="'E2' is in no community"):
        hm.to_labels(B, [{*B.graph["top"], "E1"}], both_sides=True)


def test_a_vast_number_means_no_bound():
    G, vast = nx.union(nx.complete_graph(4), nx.complete_graph(range(4, 9))), 10**30
    assert hm.local_community(G, 0, size=vast) == set(range(4))
    assert hm.local_communities(G, [4], size=vast) == {4: set(range(4, 9))}
    both = [set(range(4, 9)), set(range(4))]
    assert hm.hyper_louvain(G, max_level=vast, seed=0) == both
    assert hm.find_communities(G, max_size=vast, seed=0) == both
    assert hm.hyper_greedy(G, stochastic=True, max_steps=vast, seed=0) == both


def test_one_shuffle_is_refused():
    with pytest.raises(ValueError, match=r"samples .* at least 2, not 1"):
        hm.significance(EDGES, samples=1)


@pytest.mark.parametrize("huge", [1e39, 1e50, 1e300])
@pytest.mark.parametrize("seed", range(4))
def test_a_huge_weight_elsewhere_changes_no_node_s_figures(seed, huge):
    edges, weights = random_edges(seed, nodes=12, edges=30)
    groups = [set(range(i, 12, 4)) for i in range(4)]

    def figures(weight):
        H = hm.Hypergraph([*edges, ["a", "b"]], nodes=range(12), weights=[*weights, weight])
        summary = hm.summarize(H, [*groups, {"a", "b"}])
        inside = [row["inside"] for row in summary.nodes + summary.communities]
        nearest = [row["nearest"] for row in summary.communities]
        return [row["runner_up"] for row in summary.nodes], nearest, inside

    assert figures(huge)[:2] == figures(1)[:2]
    assert figures(huge)[2] == pytest.approx(figures(1)[2])


@pytest.mark.parametrize("unit", [1e39, 2.0**500, 1e-50])
def test_the_unit_of_membership_weights_changes_no_summary(unit, tmp_path):
    rows, _ = random_memberships(0)
    groups = [set(range(i, 12, 3)) for i in range(3)]

    def figures(scale):
        scaled = [{v: x * scale for v, x in row.items()} for row in rows]
        H = hm.Hypergraph(map(list, rows), nodes=range(12), membership_weights=scaled)
        summary = hm.summarize(H, groups)
        summary.to_html(tmp_path / "page.html")
        rankings = [[row[key] for key in ("members", "nearest")] for row in summary.communities]
        return rankings, [row["runner_up"] for row in summary.nodes], hm.local_community(H, 0)

    assert figures(unit) == figures(1)
