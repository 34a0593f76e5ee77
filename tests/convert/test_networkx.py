import copy
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from tests.oracles import multisets
from tests.samples import TRIOS, papers_graph, random_edges

PAPERS = {
    "p1": tuple("abc"),
    "p2": tuple("ab"),
    "p3": tuple("cd"),
    "p4": tuple("def"),
    "p5": tuple("ef"),
}


@pytest.mark.parametrize("mark", [int, bool, np.int64, np.bool_, float])
def test_marks_decide_the_sides_whichever_came_first(mark):
    G = papers_graph()
    for _, row in G.nodes(data=True):
        row["bipartite"] = mark(row["bipartite"])
    assert dict(hm.from_networkx(G).edges) == PAPERS
    assert hm.hyper_louvain(G, seed=0) == TRIOS


def test_nodes_overrides_marks_and_the_other_side_gives_the_dual():
    G = papers_graph()
    dual = hm.from_networkx(G, (paper for paper in [*PAPERS, "p1"]))
    assert dual.nodes == tuple(PAPERS)
    assert dict(dual.edges) == {author: tuple(G[author]) for author in "abcdef"}
    assert set().union(*hm.hyper_louvain(G, nodes=set(PAPERS))) == set(PAPERS)
    with pytest.raises(nx.NodeNotFound, match="'z'"):
        hm.from_networkx(G, ["a", "z"])
    with pytest.raises(TypeError, match="string"):
        hm.from_networkx(G, "abcdef")


def test_an_unmarked_graph_is_ordinary():
    H = hm.from_networkx(nx.MultiGraph([(1, 2, {"weight": 3}), (1, 2), (2, 2)]))
    assert dict(H.edges) == {(1, 2, 0): (1, 2), (1, 2, 1): (1, 2), (2, 2, 0): (2, 2)}
    assert list(H.weights.values()) == [3, 1, 1]


@pytest.mark.parametrize("call", [hm.from_networkx, hm.hyper_louvain, hm.to_incidence])
def test_two_colourable_graphs_warn_once_at_the_callers_line(call):
    with pytest.warns(UserWarning, match="nodes=.*bipartite=False") as caught:
        call(nx.path_graph(4))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("seed", range(20))
def test_the_warning_is_for_two_colourable_graphs_alone(seed, recwarn):
    G = nx.gnm_random_graph(10, seed % 12, seed)
    hm.from_networkx(G)
    assert len(recwarn) == (nx.is_bipartite(G) and len(G.edges) > 0)


def test_bipartite_argument():
    assert len(hm.from_networkx(nx.path_graph(4), bipartite=False)) == 4
    assert len(hm.from_networkx(papers_graph(), bipartite=False)) == 11
    with pytest.raises(nx.NetworkXError, match="nodes="):
        hm.from_networkx(nx.path_graph(4), bipartite=True)
    with pytest.raises(ValueError, match="bipartite=False"):
        hm.from_networkx(nx.path_graph(4), [0, 2], bipartite=False)


@pytest.mark.parametrize("attributes", [{}, *({"bipartite": m} for m in ("author", "0", 2, [0]))])
def test_a_missing_or_foreign_mark_is_named(attributes):
    G = papers_graph()
    G.add_node("z", **attributes)
    with pytest.raises(nx.NetworkXError, match=r"vertex 'z'.*nodes="):
        hm.hyper_louvain(G)
    assert hm.hyper_louvain(G, nodes=[*"abcdefz"], seed=0) == [*TRIOS, {"z"}]


@pytest.mark.parametrize("edge", [("a", "b"), ("p1", "p2"), ("a", "a")])
def test_an_edge_within_a_side_is_named(edge):
    G = papers_graph()
    G.add_edge(*edge)
    with pytest.raises(nx.NetworkXError, match=f"'{edge[0]}', '{edge[1]}'"):
        hm.from_networkx(G)


def test_parallel_edges_are_multiplicities():
    G = papers_graph(nx.MultiGraph)
    G.add_edge("p2", "a")
    assert hm.from_networkx(G).edges["p2"] == ("a", "a", "b")


def test_directed_membership_counts_either_way_and_a_two_way_pair_once():
    G = papers_graph(nx.DiGraph)
    G.remove_edge("a", "p1")
    G.add_edges_from([("p1", "a"), ("p1", "b")])
    assert dict(hm.from_networkx(G).edges) == PAPERS
    M = nx.MultiDiGraph(G)
    M.add_edge("p1", "b")
    assert hm.from_networkx(M).edges["p1"] == tuple("abbc")


def test_a_directed_ordinary_graph_is_refused():
    with pytest.raises(nx.NetworkXNotImplemented, match=r"to_undirected\(\)"):
        hm.hyper_louvain(nx.DiGraph([(1, 2)]))


def test_weights_come_from_hyperedge_vertices():
    G = papers_graph()
    nx.set_node_attributes(
        G, {"p1": Fraction(1, 4), "p2": None, "p3": 50, "p4": 0, "a": "x"}, "weight"
    )
    nx.set_node_attributes(G, {"p5": 7}, "cost")
    assert list(hm.from_networkx(G).weights.values()) == [0.25, 1, 50, 0, 1]
    assert list(hm.from_networkx(G, weight="cost").weights.values()) == [1, 1, 1, 1, 7]
    for form in (G, hm.from_networkx(G)):
        assert hm.hyperedge_cut(form, TRIOS) == pytest.approx(50 / 52.25)
        assert hm.hyperedge_cut(form, TRIOS, weight=None) == pytest.approx(1 / 5)
        assert hm.hyperedge_cut(form, TRIOS, weight="cost") == pytest.approx(1 / 11)


@pytest.mark.parametrize("weight", [-1, float("nan"), float("inf"), "3"])
def test_a_bad_weight_names_its_hyperedge(weight):
    G = papers_graph()
    G.nodes["p3"]["weight"] = weight
    with pytest.raises((ValueError, TypeError), match="hyperedge 'p3'"):
        hm.hyper_louvain(G)
    assert hm.hyper_louvain(G, weight=None, seed=0) == TRIOS
    with pytest.raises((ValueError, TypeError), match=r"hyperedge \(1, 1\)"):
        hm.hyper_louvain(nx.Graph([(1, 1, {"weight": weight})]))


def test_varying_weights_on_bipartite_edges_warn_until_they_are_used():
    G = papers_graph()
    nx.set_edge_attributes(G, 2, "weight")
    assert dict(hm.from_networkx(G).edges) == PAPERS
    G.edges["a", "p2"]["weight"] = 3
    G.edges["a", "p1"]["weight"] = 0
    with pytest.warns(UserWarning, match='multiplicity="weight".*weight=None'):
        hm.hyper_louvain(G)
    assert dict(hm.from_networkx(G, weight=None).edges) == PAPERS
    H = hm.from_networkx(G, multiplicity="weight")
    assert (H.edges["p1"], H.edges["p2"]) == (tuple("bbcc"), tuple("aaabb"))
    assert hm.from_networkx(hm.to_networkx(H)).edges == H.edges
    with pytest.raises(ValueError, match="multiplicity='wieght'"):
        hm.from_networkx(G, multiplicity="wieght")


@pytest.mark.parametrize("count", [0.5, -1, "2", float("nan"), float("inf")])
def test_a_bad_multiplicity_names_its_edge(count):
    G = papers_graph()
    G.edges["c", "p3"]["n"] = count
    with pytest.raises(ValueError, match=r"edge \('p3', 'c'\)"):
        hm.from_networkx(G, multiplicity="n")


def test_multiplicity_limits():
    G = papers_graph()
    G.edges["c", "p3"]["n"] = 10**12
    with pytest.raises(ValueError, match="the limit is"):
        hm.hyper_louvain(hm.from_networkx(G, multiplicity="n"))
    with pytest.raises(ValueError, match="needs a bipartite graph"):
        hm.from_networkx(nx.complete_graph(3), multiplicity="n")


def test_round_trip_keeps_isolates_small_edges_and_attributes():
    G = papers_graph()
    G.graph["name"] = "papers"
    G.add_nodes_from([("lone", {"bipartite": 0, "age": None}), ("empty", {"bipartite": 1})])
    G.add_nodes_from([("solo", {"bipartite": 1, "year": 1999}), ("g", {"bipartite": 0})])
    G.add_edge("g", "solo", role="first")
    before = copy.deepcopy(G)
    H = hm.from_networkx(G)
    assert (H.edges["empty"], H.edges["solo"]) == ((), ("g",))
    assert (H.attrs, H.node_attrs["lone"]) == ({"name": "papers"}, {"age": None})
    assert H.edge_attrs["solo"] == {"year": 1999}
    assert hm.hyper_louvain(G, seed=0) == [*TRIOS, {"lone"}, {"g"}]
    assert nx.utils.graphs_equal(G, before)
    G.nodes["solo"]["year"] = hm.to_networkx(H).nodes["solo"]["year"] = 2000
    assert nx.utils.graphs_equal(hm.to_networkx(H), before)


@pytest.mark.parametrize("seed", range(10))
def test_round_trip_keeps_nodes_apart_from_hyperedges_with_the_same_id(seed):
    edges, weights = random_edges(seed)
    H = hm.Hypergraph(edges, weights=weights, nodes=[("edge", 0)])
    G = hm.to_networkx(H)
    back = hm.from_networkx(G)
    assert len(G) == len(H) + len(edges)
    assert (back.nodes, multisets(back), back.weights) == (H.nodes, multisets(H), H.weights)


def test_an_export_keeps_attributes_whose_names_it_needs():
    G = nx.Graph([("a", "p")])
    G.add_nodes_from([("a", {"bipartite": "author"}), ("p", {"weight": "heavy", "cost": 2})])
    out = hm.to_networkx(hm.from_networkx(G, ["a"], weight="cost"))
    assert out.nodes["a"] == {"bipartite": 0, "_bipartite": "author"}
    assert out.nodes["p"] == {"bipartite": 1, "weight": 2, "_weight": "heavy", "cost": 2}


def test_views_are_read_as_what_they_show():
    G = papers_graph()
    assert dict(hm.from_networkx(G.subgraph(["b", "p2", "a"])).edges) == {"p2": ("a", "b")}
    assert (
        dict(hm.from_networkx(papers_graph(nx.DiGraph).to_undirected(as_view=True)).edges) == PAPERS
    )


def test_a_projection_that_kept_its_marks_is_told_the_way_out():
    G = nx.bipartite.projected_graph(papers_graph(), list("abcdef"))
    with pytest.raises(nx.NetworkXError, match="bipartite=False"):
        hm.hyper_louvain(G)


def test_a_mask_is_not_the_nodes_0_and_1():
    with pytest.raises(TypeError, match="True or False"):
        hm.from_networkx(nx.Graph([(0, 2), (1, 2)]), [False, False, True])
    with pytest.raises(TypeError, match="True or False"):
        hm.hyper_conductance([[0, 1, 2], [2, 3]], np.array([False, False, True, True]))
    assert hm.hyper_conductance([[True, False]], [True]) == 1
