import igraph
import pytest

import nx_hypermod as hm
from tests.samples import TRIOS, papers_graph


def test_hyperedges_join_their_plurality_and_the_score_is_the_hypergraphs():
    g = igraph.Graph.from_networkx(papers_graph())
    g.add_vertex(bipartite=1)
    communities = [set(), {5}, {6, 7, 8}, {9, 10}]
    clustering = hm.to_vertex_clustering(g, iter(communities), rule="linear", resolution=2)
    assert clustering.graph is g
    assert clustering.membership == [1, 0, 1, 2, 2, 0, 1, 1, 1, 2, 2, 0]
    assert [len(members) for members in clustering] == clustering.sizes() == [3, 5, 4]
    expected = hm.hyper_modularity(g, communities, resolution=2, rule="linear")
    assert clustering.modularity == clustering.q == expected
    assert hm.hyper_modularity(g, clustering, resolution=2, rule="linear") == expected


def test_names_and_other_forms():
    g = igraph.Graph.from_networkx(papers_graph())
    named = hm.to_vertex_clustering(g, TRIOS, label="_nx_name")
    converted = hm.to_vertex_clustering(papers_graph(), TRIOS)
    assert named.membership == [0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1]
    assert converted.membership == [0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1]
    assert (
        hm.hyper_modularity(papers_graph(), converted) == converted.modularity == named.modularity
    )


def test_ordinary_and_empty_graphs():
    g = igraph.Graph.Famous("Zachary")
    clustering = hm.to_vertex_clustering(g, hm.hyper_louvain(g, seed=0))
    assert clustering.modularity == pytest.approx(g.modularity(clustering.membership))
    assert list(hm.to_vertex_clustering(igraph.Graph(), [])) == []


@pytest.mark.filterwarnings("ignore:::igraph")
def test_it_plots():
    from matplotlib.figure import Figure

    g, ax = hm.to_igraph(papers_graph()), Figure().subplots()
    plot = igraph.plot(hm.to_vertex_clustering(g, [{0, 1, 2}, {3, 4, 5}]), target=ax)
    assert len({tuple(colour) for colour in plot.get_vertices().get_facecolor()}) == 2
