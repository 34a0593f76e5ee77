import math
import random
from collections import Counter
from itertools import product

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_hypermod as hm
from tests import oracles
from tests.samples import random_partition, shared_path

# Two blocks, with the same ids in every position.
BLOCKS = [row for ids in (range(4), range(4, 7)) for row in product(ids, repeat=3)]
HALVES = [set(range(4)), set(range(4, 7))]


def one_block(tuples):
    return [[set(column)] for column in zip(*tuples, strict=True)]


@pytest.mark.parametrize("k", [2, 3, 4])
@pytest.mark.parametrize("seed", range(6))
def test_length_and_blocks_equal_the_definition(seed, k):
    rng = random.Random(seed)
    tuples = [tuple(rng.choices(range(6), k=k)) for _ in range(rng.randint(1, 80))]
    partitions = [random_partition(seed + t, p[0]) for t, p in enumerate(one_block(tuples))]
    expected = oracles.description_length(tuples, partitions)
    assert hm.description_length(tuples, partitions) == pytest.approx(expected, rel=1e-12)
    mappings = [{v: f"c{i}" for i, c in enumerate(p) for v in c} for p in partitions]
    padded = [[set(), *partition] for partition in partitions]
    for form in (mappings, padded, iter(partitions)):
        assert hm.description_length(tuples, form) == pytest.approx(expected, rel=1e-12)

    blocks = hm.kpartite_blocks(tuples, padded)
    assert [b["count"] for b in blocks] == sorted((b["count"] for b in blocks), reverse=True)
    assert sum(block["count"] for block in blocks) == len(set(tuples))
    for block in blocks:
        cells = set(product(*(p[c] for p, c in zip(padded, block["communities"], strict=True))))
        assert (block["count"], block["cells"]) == (len(cells & set(tuples)), len(cells))
        assert block["density"] == block["count"] / block["cells"] > 0


def test_the_length_is_exact_with_vast_blocks_and_vastly_many():
    tuples = [(v,) * 5 for v in range(10_000)]
    expected = math.log2(10_001) + math.log2(math.comb(10**20, 10_000))
    assert hm.description_length(tuples, one_block(tuples)) == pytest.approx(expected, abs=1e-7)
    assert hm.kpartite_blocks(tuples, one_block(tuples))[0]["cells"] == 10**20
    alone = [[{v} for v in range(10_000)]] * 5
    assert hm.description_length(tuples, alone) == pytest.approx(1e20 * math.log2(10_001))


@pytest.mark.parametrize("shape", [(6, 5), (5, 4, 3)])
def test_tiny_inputs_reach_the_optimum_by_enumeration(shape):
    split = 0
    for seed in range(4):
        rng = random.Random(seed)
        sides = [[v < n // 2 for v in range(n)] for n in shape]
        cells = product(*map(range, shape))
        tuples = [
            row
            for row in cells
            if (len({s[v] for s, v in zip(sides, row, strict=True)}) == 1)
            != (rng.random() < seed / 25)
        ]
        every = product(*(oracles.partitions(list(p[0])) for p in one_block(tuples)))
        # Each block costs log2(m + 1), so many blocks cannot win.
        limit = oracles.description_length(tuples, one_block(tuples)) / math.log2(len(tuples) + 1)
        few = (partitions for partitions in every if math.prod(map(len, partitions)) <= limit)
        best = min(oracles.description_length(tuples, partitions) for partitions in few)
        found = hm.kpartite_communities(tuples, seed=seed)
        assert oracles.description_length(tuples, found) == pytest.approx(best)
        split += found != one_block(tuples)
    assert split > 0


@pytest.mark.parametrize("seed", range(4))
def test_two_types_that_are_worth_merging_only_together(seed):
    full = [*product(range(3), range(4)), (3, 0), (3, 3)]
    thin = [*product(range(3), (0, 3)), (3, 1), (3, 2)]
    tuples = [(i, *rest) for i in range(4) for rest in (thin if i % 2 else full)] + [(1, 3, 3)]
    best = [[set(range(4))], [set(range(4))], [{0, 3}, {1, 2}]]
    assert hm.kpartite_communities(tuples, seed=seed) == best


@pytest.mark.parametrize("seed", range(10))
def test_southern_women(seed):
    G = nx.davis_southern_women_graph()
    assert hm.description_length(G, hm.kpartite_communities(G, seed=seed)) < 220.9435


def assert_recovered(tuples, planted):
    shorter = hm.description_length(tuples, planted) / hm.description_length(
        tuples, one_block(tuples)
    )
    assert shorter < 0.97
    for found, truth in zip(hm.kpartite_communities(tuples, seed=0), planted, strict=True):
        assert oracles.adjusted_rand(found, truth) >= 0.95


@pytest.mark.parametrize("correspondence", ["one_to_one", "many_to_many"])
@pytest.mark.parametrize(
    ("sizes", "m", "groups"),
    [([400, 300], 9000, 6), ([200, 150, 100], 4000, 5), ([60] * 4, 3000, 3)],
)
def test_planted_groups_are_recovered(sizes, m, groups, correspondence):
    assert_recovered(*hm.planted_kpartite(sizes, m, groups, correspondence=correspondence, seed=0))


def test_structure_that_no_two_types_show_is_recovered():
    parity = [block for block in product(range(3), repeat=3) if sum(block) % 3 == 0]
    assert_recovered(*hm.planted_kpartite([120] * 3, 10_000, 3, correspondence=parity, seed=0))


def test_types_may_have_different_numbers_of_groups():
    blocks = [(0, 0, 0), (1, 0, 1), (1, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 0)]
    assert_recovered(*hm.planted_kpartite([80] * 3, 4000, [2, 3, 4], correspondence=blocks, seed=0))


def test_noise_gives_one_block():
    tuples = hm.planted_kpartite([50] * 3, 1500, p_in=0, seed=0)[0]
    assert hm.kpartite_communities(tuples, seed=0) == one_block(tuples)


def test_movielens_ends_far_below_one_block():
    table = pd.read_csv(shared_path("data/movielens-tags/tags.csv"))
    columns = ["userId", "movieId", "tag"]
    whole = [[set(table[name])] for name in columns]
    assert hm.description_length(table, whole, columns=columns) == pytest.approx(61_533.8, abs=0.05)
    found = hm.kpartite_communities(table, columns=columns, seed=0)
    assert hm.description_length(table, found, columns=columns) < 47_000


FORMS = {
    "repeats": lambda: (BLOCKS + BLOCKS[:9] * 50, {}),
    "generator": lambda: ((iter(row) for row in BLOCKS), {}),
    "set": lambda: (set(BLOCKS), {}),
    "array": lambda: (np.array(BLOCKS), {}),
    "pandas": lambda: (pd.DataFrame(BLOCKS), {}),
    "pandas columns": lambda: (
        pd.DataFrame(BLOCKS, columns=list("ABC")).assign(when=None).astype({"B": "category"}),
        {"columns": ["a", "B", "C"]},
    ),
    "polars": lambda: (pl.DataFrame(BLOCKS, orient="row"), {}),
    "lazy polars": lambda: (pl.DataFrame(BLOCKS, orient="row").lazy(), {}),
}


@pytest.mark.parametrize("make", FORMS.values(), ids=FORMS)
def test_every_form_of_tuples(make):
    tuples, options = make()
    found = hm.kpartite_communities(tuples, seed=0, **options)
    assert found == [HALVES] * 3
    assert {type(v) for community in found[0] for v in community} == {int}
    expected = oracles.description_length(BLOCKS, found)
    assert hm.description_length(make()[0], found, **options) == pytest.approx(expected)


def test_bipartite_graphs_keep_their_isolated_vertices():
    G = nx.MultiGraph(nx.davis_southern_women_graph())
    G.add_edge("E1", "Evelyn Jefferson")
    G.add_nodes_from([("nobody", {"bipartite": 0}), ("no event", {"bipartite": 1})])
    women = [v for v, side in G.nodes(data="bipartite") if side == 0]
    pairs = [(u, v) for u in women for v in G[u]]
    found = hm.kpartite_communities(G, seed=0)
    assert set().union(*found[0]) == set(women)
    assert nx.community.is_partition(G, found[0] + found[1])
    bits = oracles.description_length(pairs, found)
    assert hm.description_length(G, found) == pytest.approx(bits)
    assert hm.description_length(G, found[::-1], nodes=set(G) - set(women)) == pytest.approx(bits)
    g, index = igraph.Graph.from_networkx(G), {v: i for i, v in enumerate(G)}
    assert hm.kpartite_communities(g, seed=0) == [
        [{index[v] for v in community} for community in partition] for partition in found
    ]


def test_empty_and_smallest_inputs():
    assert hm.kpartite_communities([]) == hm.kpartite_blocks([], []) == []
    assert hm.description_length([], []) == hm.description_length([], [[], []]) == 0
    table = pd.DataFrame(columns=["user", "item", "tag"])
    assert hm.kpartite_communities(table) == [[], [], []]
    assert hm.description_length(table, [[], [], []]) == 0
    assert hm.kpartite_blocks(table, [[], [], []]) == []
    assert hm.kpartite_communities(nx.Graph()) == [[], []]
    G = nx.empty_graph(3)
    assert hm.kpartite_communities(G, nodes=[0, 1]) == [[{0, 1}], [{2}]]
    assert hm.description_length(G, [[{0}, {1}], [{2}]], nodes=[0, 1]) == 2
    assert hm.kpartite_communities([(1, "1", (1,))]) == [[{1}], [{"1"}], [{(1,)}]]
    assert hm.kpartite_communities(product("ab", "cde")) == [[set("ab")], [set("cde")]]


@pytest.mark.parametrize(
    ("tuples", "options", "error", "message"),
    [
        ([(1, 2, 3), (1, 2, 4), (1, 2)], {}, ValueError, r"row 2 is \(1, 2\).*row 0 has 3"),
        ([(1,), (2,)], {}, ValueError, "row 0.*at least 2"),
        ([(1, 2), (3, None)], {}, ValueError, "row 1 has the missing value None at position 1"),
        (
            np.array([[1, 2], [1, 3], [np.nan, 2]]),
            {},
            ValueError,
            "row 2 has the missing value nan",
        ),
        (
            pd.DataFrame({"a": [1, 2], "b": ["x", pd.NA]}, index=["p", "q"]),
            {},
            ValueError,
            r"row 1 \(index 'q'\) has the missing value <NA> at column 'b'",
        ),
        (pl.DataFrame({"a": [1, None], "b": [1, 2]}), {}, ValueError, "row 1 has .* column 'a'"),
        ([(1, 2), (1, [2])], {}, TypeError, "row 1, at position 1, holds an item"),
        ([(1, 2), "ab"], {}, TypeError, "row 1 is the string"),
        ([(1, 2), {3, 4}], {}, TypeError, "row 1 is a set, which has no positions"),
        ([(1, 2), 3], {}, TypeError, "row 1 is 3"),
        ({"user": [1, 2], "tag": [3, 4]}, {}, TypeError, "rows or columns"),
        ([(v,) * 400 for v in range(9)], {}, ValueError, r"zip\(\*rows\)"),
        (pd.DataFrame({"a": [1]}), {}, ValueError, "at least two columns"),
        (
            pd.DataFrame({"a": [1], "b": 2}),
            {"columns": "ab"},
            ValueError,
            "no column is named 'ab'",
        ),
        (pd.DataFrame({"a": [1], "b": 2}), {"columns": ["a", "A"]}, ValueError, "twice"),
        (pd.DataFrame({"a": [1], "b": 2}), {"columns": {"a", "b"}}, TypeError, "no order"),
        (BLOCKS, {"columns": [0, 1]}, TypeError, "columns of a data frame"),
        (BLOCKS, {"nodes": [0]}, TypeError, "bipartite graph"),
        (hm.Hypergraph(BLOCKS), {}, TypeError, r"H.edges.values\(\)"),
        (nx.path_graph(3), {}, nx.NetworkXError, "nodes="),
        (nx.path_graph(3).edges, {}, TypeError, "pass the graph itself"),
    ],
)
def test_bad_tuples(tuples, options, error, message):
    with pytest.raises(error, match=message):
        hm.kpartite_communities(tuples, **options)


@pytest.mark.parametrize("function", [hm.description_length, hm.kpartite_blocks])
@pytest.mark.parametrize(
    ("partitions", "error", "message"),
    [
        ([HALVES] * 2, ValueError, "must hold 3 partitions, not 2"),
        ([HALVES, HALVES[:1], HALVES], nx.NetworkXError, r"partitions\[1\].*node 4 is in no"),
        ([HALVES, HALVES, [*HALVES, {9}]], nx.NetworkXError, "9 is not a node at position 2"),
        ([*HALVES, {7}], TypeError, r"partitions\[0\] holds numbers"),
        (dict.fromkeys("abc", HALVES), TypeError, "must be a list"),
    ],
)
def test_bad_partitions(function, partitions, error, message):
    with pytest.raises(error, match=message):
        function(BLOCKS, partitions)


@pytest.mark.parametrize(
    ("correspondence", "groups", "expected"),
    [
        ("one_to_one", 3, 3),
        ("many_to_many", 3, 6),
        ("many_to_many", 2, 3),
        ([(0, 0, 1), (1, 0, 2), (0, 0, 1)], [2, 1, 3], 2),
    ],
)
def test_the_generator_fills_its_blocks(correspondence, groups, expected):
    options = {"correspondence": correspondence, "seed": 0, "p_in": 0.8}
    tuples, planted = hm.planted_kpartite([90, 60, 120], 5000, groups, **options)
    assert (tuples, planted) == hm.planted_kpartite([90, 60, 120], 5000, groups, **options)
    assert len(set(tuples)) == len(tuples) == 5000
    assert all(len(set(map(len, partition))) == 1 for partition in planted)
    blocks = hm.kpartite_blocks(tuples, planted)
    assert blocks[expected - 1]["density"] > 5 * blocks[expected]["density"]
    outside = 0.2 * (1 - expected / math.prod(map(len, planted)))
    assert sum(b["count"] for b in blocks[expected:]) / 5000 == pytest.approx(outside, abs=0.025)
    if correspondence == "many_to_many":
        assert max(Counter(b["communities"][0] for b in blocks[:expected]).values()) == 2


def test_the_generator_at_its_extremes():
    tuples, planted = hm.planted_kpartite([6, 6], 18, p_in=1, seed=0)
    assert [block["density"] for block in hm.kpartite_blocks(tuples, planted)] == [1, 1]
    assert hm.planted_kpartite([5, 5], 0) == ([], [[], []])
    tuples, planted = hm.planted_kpartite([10**6] * 5, 3, seed=0)
    assert hm.description_length(tuples, planted) > 0


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([9], 5), {}, "two or more types"),
        (([4, 4], 9), {"p_in": 1}, "no room for 9"),
        (([4, 4], 17), {"p_in": 0}, "no room for 17"),
        (([4, 4], 5, 5), {}, "4 nodes cannot make 5 groups"),
        (([4, 4], 5, [2, 3]), {}, "list the blocks"),
        (([4, 4], 5, [2]), {}, "there are 2 types"),
        (([4, 4], 5), {"correspondence": "many"}, "must be 'one_to_one'"),
        (([4, 4], 5), {"correspondence": [(0, 2)]}, r"the block \(0, 2\)"),
        (([4, 4], 5), {"correspondence": []}, "must list a group"),
    ],
)
def test_bad_generator_arguments(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        hm.planted_kpartite(*arguments, **options)


@pytest.mark.parametrize("seed", range(6))
def test_the_corrected_length_is_its_definition(seed):
    tuples, planted = hm.planted_kpartite([9, 12, 8][: 2 + seed % 2], 30, seed=seed)
    chance = [random_partition(seed, sorted(set().union(*own))) for own in planted]
    for partitions in (planted, chance, [[set().union(*own)] for own in planted]):
        found = hm.description_length(tuples * 2, partitions, degree_corrected=True)
        assert found == pytest.approx(oracles.corrected_length(tuples, partitions))


def test_only_the_corrected_search_finds_groups_of_skewed_degrees():
    tuples, planted = hm.planted_kpartite([300] * 3, 6000, 3, degree_exponent=2, seed=0)
    degrees = sorted(Counter(row[0] for row in tuples).values())
    assert degrees[-1] > 20 * degrees[len(degrees) // 2]
    plain, corrected = (
        min(
            map(
                oracles.adjusted_rand,
                hm.kpartite_communities(tuples, seed=0, degree_corrected=x),
                planted,
            )
        )
        for x in (False, True)
    )
    assert plain < 0.9 < 0.98 < corrected


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize(("k", "m"), [(2, 50_000), (3, 25_000)])
def test_the_brisk_search_of_a_large_input_finds_its_groups(k, m, corrected):
    tuples, planted = hm.planted_kpartite([700] * k, m, 7, correspondence="many_to_many", seed=0)
    assert hm.kpartite_communities(tuples, seed=0, degree_corrected=corrected) == planted


def test_popularity_alone_is_no_structure_once_corrected():
    tuples, everyone = hm.planted_kpartite([200] * 3, 4000, 1, degree_exponent=2, seed=0)
    assert hm.kpartite_communities(tuples, seed=0, degree_corrected=True) == everyone
    assert hm.kpartite_communities(tuples, seed=0) != everyone


def test_corrected_corner_cases():
    assert hm.kpartite_communities([], degree_corrected=True) == []
    assert hm.kpartite_communities([(1, 2)], degree_corrected=True) == [[{1}], [{2}]]
    with pytest.raises(TypeError, match="degree_corrected must be True or False"):
        hm.description_length([(1, 2)], [[{1}], [{2}]], degree_corrected="yes")
    with pytest.raises(ValueError, match=r"1\.5 or more"):
        hm.planted_kpartite([9, 9], 9, degree_exponent=1)
    with pytest.raises(ValueError, match="lower m"):
        hm.planted_kpartite([30, 30], 900, 1, degree_exponent=1.5, seed=0)
