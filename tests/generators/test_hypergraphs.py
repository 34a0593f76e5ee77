from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chisquare

import nx_hypermod as hm


def test_chung_lu_draws_members_independently_by_degree():
    H = hm.chung_lu_hypergraph({"a": 1, "b": 3, "none": 0}, {2: 16_000}, seed=0)
    seen = Counter("".join(edge) for edge in H.edges.values())
    assert H.nodes == ("a", "b", "none")
    observed = [seen[pair] for pair in ("aa", "ab", "ba", "bb")]
    assert chisquare(observed, [1000, 3000, 3000, 9000]).pvalue > 0.001


def test_chung_lu_keeps_the_sizes_it_is_given():
    for sizes in ({3: 2, 2: 1, 9: 0}, [3, 3, 2]):
        assert [len(e) for e in hm.chung_lu_hypergraph([1, 1], sizes).edges.values()] == [3, 3, 2]
    H = hm.Hypergraph({"x": [1, 2, 3], "y": [3, 4]}, weights=[2, 0.5], nodes=["lone"])
    sample = hm.chung_lu_hypergraph(H, seed=0)
    assert (sample.nodes, sample.weights) == (H.nodes, H.weights)
    assert [len(edge) for edge in sample.edges.values()] == [3, 2]


def test_planted_defaults_are_the_runtime_test_bed():
    H, groups = hm.planted_hypergraph(4000, seed=0)
    assert [len(group) for group in groups] == [200] * 20
    assert set(range(200)) not in groups
    assert chisquare(list(Counter(map(len, H.edges.values())).values())).pvalue > 0.001
    assert len(H.edges) == 40_000
    cuts = hm.hyperedge_cut(H, groups, by_size=True)
    assert cuts == pytest.approx({2: 0.4 * (1 - 1 / 20), 3: 1 - 1 / 20**2, 4: 1}, abs=0.015)


def test_planted_edges_inside_a_group_are_uniform_subsets():
    H, groups = hm.planted_hypergraph(11, 20_000, group_size=5, sizes=[3], p_in=1, seed=0)
    assert [len(group) for group in groups] == [6, 5]
    seen = Counter(map(frozenset, H.edges.values()))
    subsets = [[frozenset(c) for c in combinations(group, 3)] for group in groups]
    assert seen.keys() == {*subsets[0], *subsets[1]}
    assert all(chisquare([seen[s] for s in own]).pvalue > 0.001 for own in subsets)


def test_planted_sizes_and_chances_by_size():
    H, groups = hm.planted_hypergraph(
        1000, sizes={2: 1, 6: 3}, p_in={6: 0.25}, group_size=10, seed=0
    )
    assert sum(len(edge) == 6 for edge in H.edges.values()) == pytest.approx(7500, abs=200)
    assert hm.hyperedge_cut(H, groups, by_size=True) == pytest.approx({2: 0.99, 6: 0.75}, abs=0.02)


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: hm.planted_hypergraph(50, seed=seed)[0],
        lambda seed: hm.line_hypergraph(50, points_per_line=10, outliers=5, sizes=[3], seed=seed)[
            0
        ],
        lambda seed: hm.chung_lu_hypergraph(range(50), {3: 50}, seed=seed),
    ],
)
def test_the_seed_reaches_all_randomness(make):
    assert make(0).edges == make(0).edges != make(1).edges


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hm.chung_lu_hypergraph([1, -1], [2]), "degree of node 1"),
        (lambda: hm.chung_lu_hypergraph([0, 0], [2]), "no node has a positive degree"),
        (lambda: hm.chung_lu_hypergraph([1, 1]), "need sizes"),
        (lambda: hm.chung_lu_hypergraph([1, 1], [2.5]), "size"),
        (lambda: hm.chung_lu_hypergraph([1, 1], {2: 10**12}), "the limit is"),
        (lambda: hm.line_hypergraph(tolerance=0), "no 3 points align"),
        (lambda: hm.line_hypergraph(outliers=5000), "the limit is"),
        (lambda: hm.line_hypergraph(p_signal=2), "p_signal"),
        (lambda: hm.chung_lu_hypergraph(hm.Hypergraph([[1, 2]]), [2]), "its own sizes"),
        (lambda: hm.chung_lu_hypergraph(pd.Series([1, 2], ["a", "a"]), [2]), "distinct"),
        (lambda: hm.planted_hypergraph(0), "n argument"),
        (lambda: hm.planted_hypergraph(10**10), "the limit is"),
        (lambda: hm.planted_hypergraph(10, sizes=[]), "at least one size"),
        (lambda: hm.planted_hypergraph(10, sizes=[3]), "give p_in"),
        (lambda: hm.planted_hypergraph(10, p_in=1.5), "probability"),
        (lambda: hm.planted_hypergraph(10, p_in={5: 0.5}), "not among sizes"),
        (lambda: hm.planted_hypergraph(10, group_size=3, p_in=0.5), "size 4 cannot lie"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def mean_distance_to_best_line(points):
    centred = np.array(points) - np.mean(points, axis=0)
    return np.abs(centred @ np.linalg.svd(centred)[2][1]).mean()


@pytest.mark.parametrize("size", [3, 4])
def test_line_edges_are_exactly_the_aligned_sets(size):
    H, _ = hm.line_hypergraph(
        20_000, sizes=[size], points_per_line=5, outliers=4, tolerance=0.006, seed=0
    )
    aligned = {
        subset
        for subset in combinations(H, size)
        if mean_distance_to_best_line([H.node_attrs[v]["pos"] for v in subset]) < 0.006
    }
    assert set(H.edges.values()) == aligned


def test_line_proportions():
    H, (outliers, *lines) = hm.line_hypergraph(sizes={3: 0.75, 4: 0.25}, seed=0)
    edges = list(H.edges.values())
    assert outliers == set(range(90, 150))
    assert np.mean([len(edge) == 3 for edge in edges]) == pytest.approx(0.75, abs=0.02)
    signal = [any(line.issuperset(edge) for line in lines) for edge in edges]
    assert np.mean(signal) == pytest.approx(2 / 3, abs=0.02)
    for line, slope in zip(lines, (-1, 0.02, 0.8), strict=True):
        x, y = np.transpose([H.node_attrs[v]["pos"] for v in line])
        assert np.polyfit(x, y, 1)[0] == pytest.approx(slope, abs=0.04)


def test_series_and_degree_views_are_mappings():
    sizes = pd.Series([2] * 5 + [3] * 3).value_counts()
    H = hm.chung_lu_hypergraph(hm.Hypergraph([["a", "b"]]).degree, sizes)
    assert (H.nodes, Counter(map(len, H.edges.values()))) == (("a", "b"), {2: 5, 3: 3})
    planted = hm.planted_hypergraph(50, sizes=sizes, seed=0)[0]
    assert set(map(len, planted.edges.values())) == {2, 3}
