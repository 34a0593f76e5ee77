import copy
import itertools
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import nx_hypermod as hm
from tests.samples import random_memberships


def test_nodes_edges_and_container_methods():
    H = hm.Hypergraph({"x": [3, 1, 1], "y": [], "z": [2]}, nodes=[9, 1])
    assert H.nodes == tuple(H) == (9, 1, 3, 2)
    assert len(H) == 4
    assert dict(H.edges) == {"x": (3, 1, 1), "y": (), "z": (2,)}
    assert [9 in H, "x" in H, [] in H] == [True, False, False]
    assert repr(H) == "<Hypergraph with 4 nodes and 3 hyperedges of size 0 to 3>"
    assert repr(hm.Hypergraph([])) == "<Hypergraph with 0 nodes and 0 hyperedges>"


def test_degree_sums_weight_times_multiplicity_over_real_edges():
    H = hm.Hypergraph([[1, 1, 2], [2, 3], [3]], weights=[0.5, 2, 7])
    assert dict(H.degree) == dict(H.degree()) == {1: 1, 2: 2.5, 3: 2}
    assert H.degree[2] == H.degree(2) == 2.5
    assert dict(H.degree(weight=None)) == {1: 2, 2: 2, 3: 1}
    with pytest.raises(nx.NodeNotFound, match="4"):
        H.degree(4)


def test_repeats_are_kept_or_merged():
    edges = [[2, 1, 1, 2], [1, 1]]
    assert dict(hm.Hypergraph(edges).edges) == {0: (2, 1, 1, 2), 1: (1, 1)}
    assert dict(hm.Hypergraph(edges, repeats="merge").edges) == {0: (2, 1), 1: (1,)}
    with pytest.raises(ValueError, match="repeats"):
        hm.Hypergraph(edges, repeats="drop")


def test_equal_hyperedges_both_count():
    halves = [{1, 2}, {3}]
    doubled = hm.Hypergraph([[1, 2], [2, 3]], weights=[2, 1])
    twice = hm.Hypergraph([[1, 2], [2, 1], [2, 3]])
    assert hm.hyper_modularity(twice, halves) == pytest.approx(hm.hyper_modularity(doubled, halves))
    assert hm.hyperedge_cut(twice, halves) == pytest.approx(1 / 3)


def test_is_immutable_and_detached_from_its_input():
    edges, weights = [[1, 2]], np.array([2.0])
    H = hm.Hypergraph(edges, weights=weights)
    edges[0].append(3)
    weights[0] = 5
    assert (H.edges[0], H.weights[0]) == ((1, 2), 2)
    with pytest.raises(AttributeError, match="immutable"):
        H.nodes = ()
    with pytest.raises(TypeError):
        H.edges[0] = ()
    with pytest.raises(TypeError):
        H.node_attrs[1]["colour"] = "red"


def test_lazy_groups_are_read_as_they_come():
    groups = (group for _, group in itertools.groupby(range(6), lambda v: v // 3))
    assert list(hm.Hypergraph(groups).edges.values()) == [(0, 1, 2), (3, 4, 5)]


def test_arrays_and_series_are_collections():
    assert hm.Hypergraph(np.array([[5, 6], [6, 7]])).nodes == (5, 6, 7)
    series = pd.Series([[1, 2], [2, 3]], index=["x", "y"])
    H = hm.Hypergraph(series, weights=pd.Series([4, 3], index=["y", "x"]))
    assert dict(H.weights) == {"x": 3, "y": 4}


def test_weights_of_any_real_type():
    weights = [Fraction(1, 4), Decimal("0.5"), None, 0, np.float32(2), True]
    H = hm.Hypergraph([[1, 2]] * 6, weights=weights)
    assert list(H.weights.values()) == [0.25, 0.5, 1, 0, 2, 1]


@pytest.mark.parametrize("weight", [-1, float("nan"), float("inf"), 10**400, "2", 1j, [1]])
def test_a_bad_weight_names_its_hyperedge(weight):
    with pytest.raises((ValueError, TypeError), match="hyperedge 'y'"):
        hm.Hypergraph({"x": [1, 2], "y": [2, 3]}, weights={"y": weight})


@pytest.mark.parametrize(
    ("edges", "arguments", "error", "message"),
    [
        (["ab", "cd"], {}, TypeError, "hyperedge 0 is the string 'ab'"),
        ({"x": b"ab"}, {}, TypeError, "hyperedge 'x' is the string"),
        ("edges.txt", {}, TypeError, "string 'edges.txt'"),
        ([1, 2], {}, TypeError, "hyperedge 0 is 1, not a collection"),
        (None, {}, TypeError, "not a collection"),
        ([[1, 2], [1, [2]]], {}, TypeError, "hyperedge 1 holds an item that cannot be a label"),
        ([{1: 2, 3: 4}], {}, TypeError, "hyperedge 0 is a mapping"),
        ([[1, 2], [1, None]], {}, ValueError, "hyperedge 1 holds the missing value None"),
        ([[1, float("nan")]], {}, ValueError, "missing value nan"),
        ([[1, pd.NA]], {}, ValueError, "missing value <NA>"),
        ([[1, 2]], {"nodes": "ab"}, TypeError, "nodes is the string"),
        ([[1, 2]], {"weights": [1, 2]}, ValueError, "2 weights for 1 hyperedges"),
        ([[1, 2]], {"weights": {"x": 2}}, ValueError, "names 'x'"),
        ([[1, 2]], {"weights": "weight"}, TypeError, "weights must be"),
        ({(1, 2), (2, 3)}, {"weights": [1, 2]}, TypeError, "no order"),
        (nx.grid_2d_graph(2, 2), {}, TypeError, "from_networkx"),
        (nx.MultiGraph([(1, 2)]).edges, {}, TypeError, "keys or data"),
        (nx.Graph([(1, 2)]).edges(data="weight", default=5), {}, TypeError, "keys or data"),
        (sp.eye_array(2), {}, TypeError, "from_incidence"),
        (pd.DataFrame([[1, 2]]), {}, TypeError, "data frame"),
        (hm.Hypergraph([[(1, 2), (3, 4)]]), {}, TypeError, "already a Hypergraph"),
    ],
)
def test_what_would_be_misread_is_refused(edges, arguments, error, message):
    with pytest.raises(error, match=message):
        hm.Hypergraph(edges, **arguments)


def stored_example():
    G = nx.MultiGraph(name="club")
    G.add_nodes_from([("a", {"age": 3}), (1, {}), (("t", 2), {})], bipartite=0)
    G.add_nodes_from([("x", {"weight": 0.5}), ("empty", {})], bipartite=1)
    G.add_edges_from([("a", "x", {"role": "chair"}), ("a", "x"), (1, "x")])
    return G


@pytest.mark.parametrize(
    "restore",
    [
        lambda H: pickle.loads(pickle.dumps(H)),
        copy.deepcopy,
        lambda _: pickle.loads((Path(__file__).parent / "hypergraph-format-1.pickle").read_bytes()),
    ],
)
def test_pickles_open_whole(restore):
    H = restore(hm.from_networkx(stored_example()))
    assert nx.utils.graphs_equal(hm.to_networkx(H), stored_example())
    assert hm.to_labels(H, [{"a", 1, "x"}, {("t", 2)}]) == {"a": 0, 1: 0, ("t", 2): 1}
    assert not H._incidence.pins.flags.writeable


def test_a_pickle_from_a_later_release_says_so():
    H = hm.Hypergraph([])
    with pytest.raises(ValueError, match="upgrade"):
        H.__setstate__(H.__getstate__() | {"format": 99})


@pytest.mark.parametrize("seed", range(5))
def test_a_subgraph_cuts_each_hyperedge_down(seed):
    rows, weights = random_memberships(seed)
    H = hm.Hypergraph(map(list, rows), nodes=range(12), weights=weights, membership_weights=rows)
    chosen = [9, 2, 5, 11, 2, 0]
    part = H.subgraph(iter(chosen))
    expected = {
        e: kept
        for e, own in H.membership_weights.items()
        if (kept := {v: x for v, x in own.items() if v in chosen})
    }
    assert part.nodes == (0, 2, 5, 9, 11)
    assert list(part.membership_weights.items()) == list(expected.items())
    assert part.weights == {e: H.weights[e] for e in expected}
    assert pickle.loads(pickle.dumps(part)).membership_weights == expected


def test_a_subgraph_keeps_repeats_and_attributes():
    B = nx.MultiGraph(title="t")
    B.add_nodes_from([(v, {"bipartite": 0, "age": i}) for i, v in enumerate("abc")])
    B.add_nodes_from([(e, {"bipartite": 1, "year": e}) for e in (1, 2, 3)])
    B.add_edges_from(
        [(v, e, {"role": f"{v}{e}"}) for v, e in zip("abccb", (1, 2, 2, 2, 3), strict=True)]
    )
    part = hm.from_networkx(B).subgraph({"b", "c"})
    assert nx.utils.graphs_equal(hm.to_networkx(part), B.subgraph(["b", "c", 2, 3]))
    assert [row["home"] for row in hm.summarize(part, [{"b", 2}, {"c", 3}]).edges] == [0, 1]
    counts = hm.from_incidence([[9, 0], [20, 1], [0, 30]]).subgraph([2])
    assert dict(counts.edges) == {1: (2,) * 30}


def test_a_subgraph_of_nothing_and_of_strangers():
    H = hm.Hypergraph([[0, 1], [1, 2]])
    assert (H.subgraph([]).nodes, dict(H.subgraph([]).edges)) == ((), {})
    with pytest.raises(nx.NodeNotFound, match="'1' is not a node"):
        H.subgraph([0, "1"])
    with pytest.raises(TypeError, match="True or False"):
        H.subgraph([True, False, True])
