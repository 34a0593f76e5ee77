from collections import Counter
from itertools import combinations, product

import networkx as nx
import pytest

import nx_hypermod as hm
from tests.samples import random_edges


def memberships(edges):
    return Counter(v for edge in edges for v in edge)


@pytest.mark.parametrize("seed", range(10))
def test_margins_stay_and_no_member_is_newly_repeated(seed):
    edges, weights = random_edges(seed)
    H = hm.Hypergraph({f"e{i}": e for i, e in enumerate(edges)}, nodes=["lone"], weights=weights)
    shuffled = hm.shuffled_hypergraph(H, seed=seed)
    assert (shuffled.nodes, shuffled.weights) == (H.nodes, H.weights)
    assert shuffled.edges != H.edges
    assert shuffled.edges == hm.shuffled_hypergraph(H, seed=seed).edges
    assert memberships(shuffled.edges.values()) == memberships(edges)
    assert list(H.edges.values()) == list(map(tuple, edges))
    for key, before in H.edges.items():
        after = shuffled.edges[key]
        assert len(after) == len(before)
        assert all(count <= max(before.count(v), 1) for v, count in Counter(after).items())
        assert after == before or (len(before) > 1 and H.weights[key] > 0)


@pytest.mark.parametrize("edges", [["abc", "ab", "cd", "de"], ["ab", "ab", "cd", "ce"]])
def test_every_hypergraph_with_these_margins_is_as_likely(edges):
    """Equal hyperedges may appear only where the data has some."""
    every = [
        option
        for option in product(*(combinations("abcde", len(edge)) for edge in edges))
        if memberships(option) == memberships(edges)
        and (len(set(option)) == 4 or len(set(edges)) < 4)
    ]
    H = hm.Hypergraph(map(list, edges))
    samples = (
        hm.shuffled_hypergraph(H, seed=seed).edges.values() for seed in range(30 * len(every))
    )
    counts = Counter(tuple(tuple(sorted(edge)) for edge in sample) for sample in samples)
    assert set(counts) == set(every)
    chi_squared = sum((count - 30) ** 2 / 30 for count in counts.values())
    assert chi_squared < len(every) + 4 * (2 * len(every)) ** 0.5


def test_weighted_degrees_stay_where_weights_are_shared():
    edges = random_edges(0, edges=40)[0]
    H = hm.Hypergraph(edges, weights=[1 + e % 3 for e in range(len(edges))])
    shuffled = hm.shuffled_hypergraph(H, seed=0)
    assert (dict(shuffled.degree), shuffled.edges == H.edges) == (dict(H.degree), False)


def test_the_weights_of_a_complete_graph_go_every_way_that_keeps_the_degrees():
    """The heavy pairs are a perfect matching, and six nodes have 15 of those."""
    pairs = [*combinations(range(6), 2)]
    H, counts = hm.Hypergraph(pairs, weights=[9 if u + v == 5 else 1 for u, v in pairs]), Counter()
    for seed in range(450):
        shuffled = hm.shuffled_hypergraph(H, seed=seed)
        edges = {e: tuple(sorted(members)) for e, members in shuffled.edges.items()}
        assert (sorted(edges.values()), dict(shuffled.degree)) == (pairs, dict(H.degree))
        counts[frozenset(edges[e] for e in edges if H.weights[e] == 9)] += 1
    assert len(counts) == 15
    assert sum((count - 30) ** 2 / 30 for count in counts.values()) < 36.1  # the 0.1% point


def test_a_simple_graph_stays_simple_and_keeps_its_nodes_attributes():
    G = nx.karate_club_graph()
    shuffled = hm.shuffled_hypergraph(G, seed=0)
    assert dict(nx.Graph(list(shuffled.edges.values())).degree) == dict(G.degree)
    assert shuffled.node_attrs[0]["club"] == "Mr. Hi"


@pytest.mark.parametrize("edges", [[], [[]], [[1]], [[1, 2, 3]]])
def test_nothing_to_swap(edges):
    assert list(hm.shuffled_hypergraph(edges).edges.values()) == list(map(tuple, edges))
