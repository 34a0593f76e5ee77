import itertools
import random

import igraph
import networkx as nx
import pandas as pd
import pytest
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score

import nx_hypermod as hm


def random_labels(seed, nodes, most):
    rng = random.Random(seed)
    return {node: rng.randrange(most) for node in nodes}


@pytest.mark.parametrize("n", [1, 2, 7, 60, 500])
@pytest.mark.parametrize("counts", [(1, 1), (1, 5), (3, 4), (2, 40), (30, 30), (10**6, 10**6)])
def test_the_scores_are_those_of_scikit_learn(n, counts):
    a, noise = (random_labels(n + i, range(n), most) for i, most in enumerate(counts))
    for b in (noise, {v: a[v] if v % 3 else noise[v] for v in a}):
        both, lists = hm.compare_communities(a, b), (list(a.values()), list(b.values()))
        assert both.ari == pytest.approx(adjusted_rand_score(*lists), abs=1e-9)
        assert both.ami == pytest.approx(adjusted_mutual_info_score(*lists), abs=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_the_matches_have_the_most_overlap_of_any_pairing(seed):
    a, b = random_labels(seed, range(25), 4), random_labels(seed + 50, range(5, 30), 5)
    shared, matches = a.keys() & b.keys(), hm.compare_communities(a, b).matches

    def members(labels, label):
        return {v for v in shared if labels[v] == label}

    assert sum(row["overlap"] for row in matches) == max(
        sum(len(members(a, i) & members(b, j)) for i, j in enumerate(order))
        for order in itertools.permutations(range(5), 4)
    )
    for side, labels in (("a", a), ("b", b)):
        listed = [row[side] for row in matches if row[side] is not None]
        assert sorted(listed) == sorted({labels[v] for v in shared})
    for row in matches:
        one, other = members(a, row["a"]), members(b, row["b"])
        assert (row["size_a"], row["size_b"]) == (len(one), len(other))
        assert row["jaccard"] == len(one & other) / len(one | other)


FORMS = {
    "sets": lambda: [{0, 1, 2}, {3, 4}],
    "iterator": lambda: iter([[0, 1, 2], [3, 4]]),
    "labels": lambda: {0: "x", 1: "x", 2: "x", 3: "y", 4: "y"},
    "labels that are tuples": lambda: {v: ("level", v // 3) for v in range(5)},
    "members": lambda: {"x": (0, 1, 2), "y": (3, 4)},
    "series": lambda: pd.Series([7, 7, 7, 9, 9, None]),
    "igraph": lambda: igraph.VertexClustering(igraph.Graph(5), [0, 0, 0, 1, 1]),
}


@pytest.mark.parametrize("first", FORMS)
@pytest.mark.parametrize("second", FORMS)
def test_any_two_forms_of_one_partition_agree(first, second):
    both = hm.compare_communities(FORMS[first](), FORMS[second]())
    assert (both.ami, both.ari, both.shared) == (1, 1, 5)
    assert [row["overlap"] for row in both.matches] == [3, 2]


def test_the_vertices_of_igraph_are_known_by_name_where_the_other_has_names():
    graph = igraph.Graph(4, vertex_attrs={"name": list("abcd")})
    clustering = igraph.VertexClustering(graph, [0, 1, 1, 0])
    for other in ([{"a", "d"}, {"b", "c"}], [{0, 3}, {1, 2}]):
        assert hm.compare_communities(clustering, other).ari == 1


def test_partitions_that_cannot_be_compared_say_why():
    with pytest.raises(ValueError, match="share no node; a has 1; b has '1'"):
        hm.compare_communities([{1}], [{"1"}])
    with pytest.raises(nx.community.quality.NotAPartition, match="2"):
        hm.compare_communities([{1, 2}, {2, 3}], [{1, 2, 3}])
    with pytest.raises(TypeError, match=r"dict\(zip\(nodes, labels\)\)"):
        hm.compare_communities([0, 0, 1], [{0, 1}, {2}])
