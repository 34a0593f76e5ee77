import math
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.engine import jit
from nx_hypermod.engine.evidence import mixtures
from nx_hypermod.models.evidence import score
from tests import evidence_oracle as literal
from tests.oracles import partitions
from tests.samples import random_edges, random_partition

HALVES = [set(range(8)), set(range(8, 16))]


def mostly_inside(seed, sizes=(2, 2, 3, 4, 6), count=40):
    rng = random.Random(seed)
    pools = [range(8), range(8, 16), range(8), range(8, 16), range(16)]
    return [rng.sample(rng.choice(pools), rng.choice(sizes)) for _ in range(count)]


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_literal_sum(seed):
    """With repeats, weights, lone members, and partitions that are good, bad and very fine."""
    edges, weights = random_edges(seed, nodes=16, edges=8, largest=11)
    edges += [*mostly_inside(seed), [0, 1, 20], [2, 21, 22]]
    weights += random.Random(seed).choices([1, 1, 3, 50][: 1 + seed % 4], k=42)
    H = hm.Hypergraph(edges, nodes=range(16), weights=weights)
    good = [HALVES[0] | {20, 21}, HALVES[1] | {22}]
    for communities in (good, random_partition(seed, H), random_partition(seed, H, 12)):
        expected = literal.evidence(edges, communities, weights)
        assert hm.community_evidence(H, communities) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_membership_weights_count_as_in_the_literal_sum(seed):
    rng = random.Random(seed)
    rows = [{v: rng.choice([0.5, 1, 4.5, 70]) for v in edge} for edge in mostly_inside(seed)]
    rows += [rows[0], {**rows[1], "leaf": 3}]
    communities = [HALVES[0] | {"leaf"}, HALVES[1]]
    for unit in (1, 1e-6):
        scaled = [{v: a * unit for v, a in row.items()} for row in rows]
        H = hm.Hypergraph(map(list, rows), nodes=range(16), membership_weights=scaled)
        expected = literal.evidence(rows, communities)
        assert hm.community_evidence(H, communities) == pytest.approx(expected, abs=1e-3)


def test_hyperedges_that_differ_only_in_their_own_guests_are_one():
    edges = mostly_inside(3)
    tagged = [[*edge, (i, copy)] for i, edge in enumerate(edges) for copy in range(5)]
    communities = [HALVES[0] | {edge[-1] for edge in tagged}, HALVES[1]]
    assert hm.community_evidence(tagged, communities) <= hm.community_evidence(edges, HALVES) + 1


def test_it_is_the_same_in_small_batches(monkeypatch):
    edges = mostly_inside(0)
    for module in (jit, mixtures):
        monkeypatch.setattr(module, "WORK_PER_CALL", 20)
    assert hm.community_evidence(edges, HALVES) == pytest.approx(literal.evidence(edges, HALVES))


def test_a_size_may_avoid_communities_only_if_another_keeps_to_them():
    across = [[u, v] for u in HALVES[0] for v in HALVES[1] if (u + v) % 3]
    triples = mostly_inside(0, [3])
    both = hm.community_evidence(across + triples, HALVES)
    assert both == pytest.approx(literal.evidence(across + triples, HALVES))
    assert both > hm.community_evidence(triples, HALVES) + len(across) / 2
    assert hm.community_evidence(across, HALVES) < 0


def test_the_labels_have_a_true_code():
    """The chances that it gives all partitions sum to no more than 1."""
    chance = 0
    for communities in partitions(list(range(7))):
        if len(communities) > 1:
            labels = np.repeat(np.arange(len(communities)), [len(c) for c in communities])
            chance += math.exp(-score.label_cost(labels))
    assert 0.4 < chance <= 1


def test_no_partition_of_noise_has_much():
    """By enumeration: the best of all partitions has 3 bits less than an eighth of the time."""
    lucky = 0
    for seed in range(12):
        edges = random.Random(seed).sample([*combinations(range(6), 2)], 8)
        H = hm.Hypergraph(edges, nodes=range(6))
        lucky += max(hm.community_evidence(H, c) for c in partitions(list(range(6)))) > 3
    assert lucky <= 1


def test_repeats_and_units_add_nothing():
    edges = mostly_inside(1)
    bits = hm.community_evidence(edges, HALVES)
    assert bits > 0
    assert hm.community_evidence(edges * 50, HALVES) == pytest.approx(bits)
    assert hm.community_evidence([edge * 3 for edge in edges], HALVES) == pytest.approx(bits)
    for unit in (1e-300, 0.1, 1e300):
        H = hm.Hypergraph(edges, weights=[unit] * len(edges))
        assert hm.community_evidence(H, HALVES) == pytest.approx(bits)
    assert hm.community_evidence([*edges, *[[0, 1]] * 10_000], HALVES) < bits + 2


def test_nodes_of_every_hyperedge_neither_help_nor_hurt():
    edges, communities = mostly_inside(2), [HALVES[0] | {"ego", "boss"}, HALVES[1]]
    longer = [[*edge, "ego", "boss"] for edge in edges]
    assert hm.community_evidence(longer, communities) == hm.community_evidence(edges, HALVES)
    assert literal.evidence(longer, communities) == pytest.approx(literal.evidence(edges, HALVES))


def test_nodes_of_one_hyperedge_neither_help_nor_hurt():
    edges = [list(edge) for edge in {tuple(sorted(edge)) for edge in mostly_inside(2)}]
    longer = [[*edge, -1 - i] for i, edge in enumerate(edges)]
    communities = [HALVES[0] | {-1 - i for i in range(len(edges))}, HALVES[1]]
    expected = hm.community_evidence(edges, HALVES)
    assert hm.community_evidence(longer, communities) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("edges", "communities"),
    [
        ([], []),
        ([[1], [2, 2]], [{1}, {2}]),
        ([[1, 2], [3, 4]], [{1, 2}, {3, 4}]),
        (mostly_inside(0), [range(16)]),
    ],
)
def test_one_community_or_no_evidence_gives_zero(edges, communities):
    assert hm.community_evidence(edges, communities) == 0


def test_huge_hyperedges_stay_finite():
    n = 50_000
    edges = [[v for v in range(s, s + n) if v != s + i] for s in (0, n) for i in range(3)]
    # By chance each hyperedge is any half of the 2n nodes, which takes 2n bits. So do the labels.
    bits = hm.community_evidence(edges, [range(n), range(n, 2 * n)])
    assert bits == pytest.approx(10 * n, rel=0.005)


def test_it_needs_a_partition():
    with pytest.raises(nx.NetworkXError, match="node 3 is in no community"):
        hm.community_evidence([[1, 2, 3]], [{1, 2}])
