from math import comb

import igraph
import networkx as nx
import pytest

import nx_hypermod as hm
from tests import oracles
from tests.samples import papers_graph, random_edges, random_partition, shared_edges, shared_labels

PAIR_WEIGHTS = {
    "degree": lambda d: 1 / (d - 1),
    "count": lambda d: 1,
    "pairs": lambda d: 1 / comb(d, 2),
    "binary": lambda d: 1,
}


def literal_projection(edges, weights, weighting):
    G = oracles.projection(edges, weights, PAIR_WEIGHTS[weighting])
    if weighting == "binary":
        nx.set_edge_attributes(G, 1, "weight")
    return G


def pair_weights(G):
    return {frozenset([u, v]): w for u, v, w in G.edges(data="weight")}


@pytest.mark.parametrize("weighting", PAIR_WEIGHTS)
@pytest.mark.parametrize("seed", range(10))
def test_projection_and_modularity_equal_the_literal_ones(seed, weighting):
    edges, weights = random_edges(seed)
    H, expected = (
        hm.Hypergraph(edges, weights=weights),
        literal_projection(edges, weights, weighting),
    )
    G, communities = hm.clique_projection(H, weighting=weighting), random_partition(seed, H)
    assert tuple(G) == H.nodes
    assert pair_weights(G) == pytest.approx(pair_weights(expected))
    assert hm.clique_modularity(
        H, communities, "weight", 1.5, weighting=weighting
    ) == pytest.approx(nx.community.modularity(expected, communities, resolution=1.5), abs=1e-12)
    if weighting == "degree":
        assert dict(G.degree(weight="weight")) == pytest.approx(dict(H.degree))


@pytest.mark.parametrize("weighting", PAIR_WEIGHTS)
@pytest.mark.parametrize("seed", range(6))
def test_louvain_reaches_the_projections_optimum(seed, weighting):
    edges, weights = random_edges(seed, nodes=9, edges=8, largest=4)
    G = literal_projection(edges, weights, weighting)
    pairs, pair_weights = zip(*(((u, v), w) for u, v, w in G.edges(data="weight")), strict=True)
    found = hm.clique_louvain(hm.Hypergraph(edges, weights=weights), seed=seed, weighting=weighting)
    assert nx.community.modularity(G, found) == pytest.approx(
        oracles.best_modularity(pairs, pair_weights)
    )


@pytest.mark.parametrize("weighting", ["degree", "count", "pairs"])
def test_louvain_matches_igraph_where_edges_outgrow_their_tallies(weighting):
    H, _ = hm.planted_hypergraph(900, 150, group_size=150, sizes=[3, 10, 120], p_in=0.7, seed=0)
    g = hm.clique_projection(hm.to_igraph(H), weighting=weighting)
    theirs = hm.clique_modularity(H, g.community_multilevel("weight"), weighting=weighting)
    ours = hm.clique_louvain(H, seed=0, weighting=weighting)
    assert hm.clique_modularity(H, ours, weighting=weighting) > theirs - 1e-3


@pytest.mark.parametrize(
    ("name", "pairs", "degree"), [("louvain", 0.880506, 0.864873), ("cnm", 0.845557, 0.835334)]
)
def test_reference_values_on_dblp(name, pairs, degree):
    edges, labels = shared_edges("dblp"), shared_labels("dblp", f"partition-{name}.txt")
    assert hm.clique_modularity(edges, labels, weighting="pairs") == pytest.approx(pairs, abs=5e-7)
    assert hm.clique_modularity(edges, labels) == pytest.approx(degree, abs=5e-7)


def test_the_projection_keeps_attributes_but_not_marks():
    B = papers_graph()
    B.add_node("lone", bipartite=0, age=3)
    G = hm.clique_projection(B)
    assert (G.nodes["lone"], G.nodes["a"]) == ({"age": 3}, {})
    g = hm.clique_projection(igraph.Graph.from_networkx(B))
    assert g.vs["_nx_name"] == list(G)
    assert g.get_adjacency(attribute="weight").data == nx.to_numpy_array(G).tolist()


def test_a_clustering_of_the_projection_fits_the_bipartite_graph():
    B = igraph.Graph.from_networkx(papers_graph())
    for attribute in ("_nx_name", "name"):
        clustering = igraph.VertexClustering(hm.clique_projection(B), [0, 0, 0, 1, 1, 1])
        assert hm.to_labels(B, clustering) == {5: 0, 6: 0, 7: 0, 8: 1, 9: 1, 10: 1}
        B.vs["name"] = B.vs[attribute]


def test_huge_edges_need_no_projection_or_are_refused():
    H = hm.Hypergraph([range(100_000), range(100_000, 150_000)])
    found = hm.clique_louvain(H, seed=0)
    assert [len(community) for community in found] == [100_000, 50_000]
    assert hm.clique_modularity(H, found, weighting="pairs") == pytest.approx(0.5)
    with pytest.raises(ValueError, match="6,249,925,000 pairs"):
        hm.clique_projection(H)
    with pytest.raises(ValueError, match="20,000,000"):
        hm.clique_louvain(H, weighting="binary")
    with pytest.raises(ValueError, match="max_pairs"):
        hm.clique_projection([[1, 2, 3]], max_pairs=2)


@pytest.mark.parametrize("weighting", PAIR_WEIGHTS)
def test_nothing_to_project(weighting):
    for edges, singletons in (([], []), ([[1], []], [{1}])):
        assert hm.clique_projection(edges, weighting=weighting).size() == 0
        assert hm.clique_louvain(edges, weighting=weighting) == singletons
        assert hm.clique_modularity(edges, singletons, weighting=weighting) == 0


@pytest.mark.parametrize("call", [hm.clique_projection, hm.clique_louvain])
def test_an_unknown_weighting_is_named(call):
    with pytest.raises(ValueError, match="weighting must be"):
        call([[1, 2]], weighting="newman")
