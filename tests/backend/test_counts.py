"""Constraints as extra keywords, and NetworkX's functions that take a count."""

from itertools import combinations

import networkx as nx
import pytest

import nx_hypermod as hm
from tests.samples import random_edges

community = nx.community


def test_constraints_are_extra_keywords():
    B, constraints = nx.davis_southern_women_graph(), {"n_communities": 3, "max_size": 6, "seed": 0}
    expected = hm.hyper_louvain(B, **constraints)
    assert community.louvain_communities(B, **constraints, backend="hypermod") == expected
    assert community.louvain_communities(hm.from_networkx(B), **constraints) == expected
    with nx.config.backend_priority(algos=["hypermod"]):
        assert community.louvain_communities(B, **constraints) == expected


@pytest.mark.parametrize("size", [None, 0, 2, 5, 7])
@pytest.mark.parametrize("seed", range(4))
def test_a_bisection_keeps_its_sizes_and_cuts_least(seed, size):
    edges, weights = random_edges(seed, nodes=9, edges=12, largest=3)
    H = hm.Hypergraph(edges, weights=weights, nodes=range(9))
    start = None if size is None else (set(range(size)), set(range(size, 9)))
    first, second = community.kernighan_lin_bisection(H, start, seed=seed)
    assert (len(first), first | second, first & second) == (
        4 if size is None else size,
        set(H),
        set(),
    )
    cuts = [hm.hyperedge_cut(H, [side, set(H) - set(side)]) for side in combinations(H, len(first))]
    assert hm.hyperedge_cut(H, [first, second]) == pytest.approx(min(cuts))


def test_fluid_communities_are_k_of_the_nodes():
    B = nx.davis_southern_women_graph()
    found = list(community.asyn_fluidc(B, 3, seed=0, backend="hypermod"))
    assert (len(found), set().union(*found)) == (3, set(B.graph["top"]))


def test_their_errors_and_plain_graphs_are_networkxs():
    G, H = nx.karate_club_graph(), hm.Hypergraph([[1, 2]])
    for function, *given in ((community.kernighan_lin_bisection,), (community.asyn_fluidc, 3)):
        ours = function(G, *given, seed=0, backend="hypermod")
        assert list(ours) == list(function(G, *given, seed=0))
    for k in (0, 3, 1.5):
        with pytest.raises(nx.NetworkXError, match="k must be"):
            community.asyn_fluidc(H, k)
    for start in ([{1}], [{1}, {1, 2}]):
        with pytest.raises(nx.NetworkXError, match="partition must"):
            community.kernighan_lin_bisection(H, start)
