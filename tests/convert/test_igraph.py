import igraph
import networkx as nx
import pytest

import nx_hypermod as hm
from tests.oracles import multisets
from tests.samples import TRIOS, papers_graph, random_edges

INDEX_TRIOS = [{5, 6, 7}, {8, 9, 10}]


@pytest.fixture
def g():
    source = igraph.Graph.from_networkx(papers_graph())
    g = igraph.Graph.Bipartite(source.vs["bipartite"], source.get_edgelist())
    g.vs["name"] = source.vs["_nx_name"]
    return g


def test_type_or_bipartite_marks_the_sides(g):
    assert hm.hyper_louvain(g, seed=0) == INDEX_TRIOS
    assert hm.hyper_louvain(hm.from_igraph(g, label="name"), seed=0) == TRIOS
    converted = igraph.Graph.from_networkx(papers_graph())
    converted.vs["type"] = "something else"
    assert hm.hyper_louvain(converted, seed=0) == INDEX_TRIOS


def test_marks_that_disagree_are_refused(g):
    g.vs["bipartite"] = [not mark for mark in g.vs["type"]]
    with pytest.raises(nx.NetworkXError, match="disagree"):
        hm.from_igraph(g)
    assert hm.from_igraph(g, range(5)).nodes == tuple(range(5))


def test_nodes_as_indices_names_or_vertices(g):
    for nodes in (range(5), ["p1", "p2", "p3", "p4", "p5", "p1"], g.vs.select(type=True)):
        assert hm.from_igraph(g, nodes).nodes == tuple(range(5))


def test_nodes_that_would_be_misread_are_refused(g):
    for stranger in (-1, 11, "z"):
        with pytest.raises(nx.NodeNotFound, match=str(stranger)):
            hm.from_igraph(g, [stranger])
    with pytest.raises(TypeError, match="True or False"):
        hm.from_igraph(g, g.vs["type"])
    g.vs[6]["name"] = "a"
    with pytest.raises(ValueError, match="several vertices"):
        hm.from_igraph(g, ["a"])


def test_labels_must_exist_and_be_distinct(g):
    with pytest.raises(ValueError, match="label='title'"):
        hm.from_igraph(g, label="title")
    g.vs[6]["name"] = "a"
    with pytest.raises(ValueError, match="2 nodes have the name 'a'"):
        hm.from_igraph(g, label="name")
    assert hm.hyper_louvain(g, seed=0) == INDEX_TRIOS
    g.vs[6]["name"] = None
    with pytest.raises(ValueError, match="vertex 6 has no 'name'"):
        hm.from_igraph(g, label="name")


def test_faulty_structure_is_named(g):
    g.add_edge(5, 6)
    with pytest.raises(nx.NetworkXError, match=r"edge \(5, 6\)"):
        hm.from_igraph(g)
    g.add_vertex()
    with pytest.raises(nx.NetworkXError, match=r"vertex 11.*nodes="):
        hm.from_igraph(g)


def test_ordinary_graphs():
    g = igraph.Graph.Famous("Zachary")
    g.es["weight"] = [1 + e % 3 for e in range(g.ecount())]
    clustering = g.community_fastgreedy("weight").as_clustering()
    expected = g.modularity(clustering, "weight")
    assert hm.hyper_modularity(g, clustering) == pytest.approx(expected)
    with pytest.warns(UserWarning, match=r"from_igraph\(G, bipartite=False\)"):
        hm.hyper_louvain(igraph.Graph.Ring(4))
    assert len(hm.from_igraph(igraph.Graph.Ring(4), bipartite=False)) == 4
    with pytest.raises(nx.NetworkXNotImplemented, match="undirected"):
        hm.hyper_louvain(igraph.Graph.Ring(3, directed=True))


def test_multi_edges_direction_and_weights(g):
    g.add_edge("a", "p2")
    g.vs[2]["weight"] = 0.5
    g.to_directed("mutual")
    H = hm.from_igraph(g, label="name")
    assert H.edges["p2"] == ("a", "a", "b")
    assert list(H.weights.values()) == [1, 1, 0.5, 1, 1]


@pytest.mark.parametrize("seed", range(10))
def test_round_trip_keeps_nodes_apart_from_hyperedges_with_the_same_id(seed):
    edges, weights = random_edges(seed)
    H = hm.Hypergraph([*edges, []], weights=[*weights, 1], nodes=["lone"])
    back = hm.from_igraph(hm.to_igraph(H), label="name")
    assert (back.nodes, multisets(back), back.weights) == (H.nodes, multisets(H), H.weights)


def test_round_trip_keeps_attributes(g):
    g["title"] = "papers"
    g.vs[5]["age"] = 30
    g.es[g.get_eid("a", "p1")]["role"] = "first"
    out = hm.to_igraph(hm.from_igraph(g))
    assert out["title"] == "papers"
    assert out.vs.find(name="a").attributes() == {
        "name": "a",
        "age": 30,
        "type": False,
        "_label": 5,
    }
    assert out.es[out.get_eid("a", "p1")]["role"] == "first"
    assert out.es["role"].count(None) == g.ecount() - 1


def test_a_vertex_clustering_is_read_in_the_hypergraphs_labels(g):
    membership = [0, 0, 2, 1, 1, 0, 0, 0, 1, 1, 1]
    named, plain = hm.from_igraph(g, label="name"), hm.Hypergraph([[3, 2], [2, 0], [0, 1]])
    cases = [
        (g, g, membership),
        (named, g, membership),
        (named, g.bipartite_projection(which=0), membership[5:]),
        (papers_graph(), igraph.Graph.from_networkx(papers_graph()), membership),
    ]
    for G, clustered, labels in cases:
        found = hm.to_labels(G, igraph.VertexClustering(clustered, labels))
        assert list(found.values()) == membership[5:]
    clustering = igraph.VertexClustering(hm.to_igraph(plain), [0, 0, 1, 1, 0, 1, 1])
    assert hm.to_labels(plain, clustering) == {3: 0, 2: 0, 0: 1, 1: 1}


@pytest.mark.parametrize("label", ["name", "id"])
def test_a_clustering_of_reordered_vertices_is_matched_by_label(label):
    g = igraph.Graph.Bipartite([0, 1, 0, 0, 1, 0], [(0, 1), (2, 1), (3, 4), (5, 4)])
    g.vs[label] = list("apbcqd")
    H, swapped = hm.from_igraph(g, label=label), g.permute_vertices([3, 1, 2, 0, 4, 5])
    for other in (hm.to_igraph(H), swapped):
        assert hm.hyper_modularity(H, other.connected_components()) == pytest.approx(0.5)
    assert hm.hyper_modularity(g, hm.to_igraph(g).connected_components()) == pytest.approx(0.5)
    if label == "name":  # which identifies the vertices even where they are labelled by index
        assert hm.hyper_modularity(g, swapped.connected_components()) == pytest.approx(0.5)


@pytest.mark.parametrize("names", [None, list("vwxyzabcdef"), list(range(10, -1, -1))])
def test_a_clustering_of_igraphs_own_projection_fits(g, names):
    del g.vs["name"]
    if names:
        g.vs["name"] = names
    nodes, hyperedges = g.bipartite_projection()
    clustering = igraph.VertexClustering(nodes, [0, 0, 1, 1, 1, 1])
    assert hm.to_labels(g, clustering) == {5: 0, 6: 0, 7: 1, 8: 1, 9: 1, 10: 1}
    with pytest.raises(nx.NetworkXError, match="exactly once"):
        hm.to_labels(g, hyperedges.connected_components())
