import gc
import pickle

import networkx as nx
import pandas as pd
import pytest
from networkx.algorithms.community.quality import NotAPartition

import nx_hypermod as hm
from tests.samples import TRIOS, papers_graph

LABELS = dict(zip("abcdef", [0, 0, 0, 1, 1, 1], strict=True))


@pytest.mark.parametrize(
    "make",
    [
        lambda: (iter(trio) for trio in TRIOS),
        lambda: [{*"abc", "p1", "p2"}, {*"def", "p4"}, {"p3"}, set()],
        lambda: {"p1": "left"} | {v: ["left", "right"][label] for v, label in LABELS.items()},
        lambda: dict(reversed(LABELS.items())),
        lambda: pd.Series(LABELS),
        lambda: {0: TRIOS[0], 1: TRIOS[1]}.values(),
    ],
)
def test_forms_of_partition(make):
    for G in (papers_graph(), hm.from_networkx(papers_graph())):
        assert hm.to_labels(G, make()) == LABELS
        assert hm.hyper_modularity(G, make()) == hm.hyper_modularity(G, TRIOS)


@pytest.mark.parametrize(
    "call",
    [
        hm.hyper_modularity,
        hm.hyperedge_cut,
        hm.absorb_singletons,
        hm.to_labels,
        hm.summarize,
        hm.overlapping_communities,
    ],
)
@pytest.mark.parametrize(
    ("communities", "message"),
    [
        ([{"a", "b"}], "'c' is in no community"),
        ([], "'a' is in no community"),
        ([{"a", "b"}, {"b", "c"}], "'b' is listed 2 times"),
        ([["a", "a", "b", "c"]], "'a' is listed 2 times"),
        ([{"a", "b", "c", 1}], "1 is not a node"),
        ({"a": 0, "b": 0}, "'c' is in no community"),
        ({"a": 0, "b": 0, "c": None}, "'c' is in no community"),
    ],
)
def test_a_faulty_partition_names_the_node(call, communities, message):
    with pytest.raises(NotAPartition, match=message):
        call([["a", "b", "c"]], communities)


@pytest.mark.parametrize(
    ("initial", "message"), [([{"a", "b"}, {"b"}], "'b' is listed 2 times"), ([{1}], "holds 1")]
)
def test_a_start_may_omit_nodes_but_not_repeat_or_invent_them(initial, message):
    with pytest.raises(NotAPartition, match=message):
        hm.hyper_louvain([["a", "b", "c"]], initial=initial)


@pytest.mark.parametrize("communities", [["ab", "c"], [0, 0, 1], 3])
def test_other_shapes_are_refused(communities):
    with pytest.raises(TypeError):
        hm.to_labels([["a", "b", "c"]], communities)


def test_the_error_survives_a_process_boundary():
    with pytest.raises(NotAPartition) as caught:
        hm.to_labels([[1, 2]], [{1}])
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_labels_suit_set_node_attributes():
    G = papers_graph()
    nx.set_node_attributes(G, hm.to_labels(G, TRIOS), "community")
    assert nx.get_node_attributes(G, "community") == LABELS


@pytest.mark.parametrize("is_on", [True, False])
def test_the_garbage_collector_is_left_as_it_was(is_on):
    (gc.enable if is_on else gc.disable)()
    try:
        hm.bipartite_louvain([[0, 1], [1, 2]])
        assert gc.isenabled() == is_on
    finally:
        gc.enable()
