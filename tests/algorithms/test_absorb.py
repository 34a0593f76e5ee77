import random
from collections import Counter

import pytest

import nx_hypermod as hm
from tests import oracles


def literal_absorb(G, communities):
    label = {
        v: i for i, community in enumerate(communities) if len(community) > 1 for v in community
    }
    while True:
        ties = {v: Counter() for v in G if v not in label and label.keys() & G[v].keys()}
        if not ties:
            return label
        for v, tie in ties.items():
            for u in label.keys() & G[v].keys():
                tie[label[u]] += G[v][u]["weight"]
        label |= {v: tie.most_common(1)[0][0] for v, tie in ties.items()}


@pytest.mark.parametrize("seed", range(15))
def test_equals_waves_on_the_projection(seed):
    rng = random.Random(seed)
    edges = [[v, v + 1] for v in range(29)]
    edges += [[*rng.sample(range(9, 30), 2), *rng.choices(range(9, 30), k=2)] for _ in range(6)]
    weights = [rng.random() for _ in edges]
    communities = [{0, 1}, {4, 5, 6}, {20, 29}]
    communities += [{v} for v in set(range(30)).difference(*communities)]
    expected = literal_absorb(oracles.projection(edges, weights), communities)
    found = hm.absorb_singletons(hm.Hypergraph(edges, weights=weights), communities)
    groups = [{v for v in expected if expected[v] == label} for label in range(3)]
    assert sorted(found, key=min) == sorted(groups, key=min)


def test_lone_components_pair_up_and_isolates_stay():
    H = hm.Hypergraph([[1, 2], [2, 3], [3, 4], [4, 5], [6]], weights=[5, 1, 5, 0, 1])
    assert hm.absorb_singletons(H, [{v} for v in H]) == [{1, 2}, {3, 4}, {5}, {6}]


def test_the_input_is_left_alone():
    communities = [{1, 2}, {3}]
    assert hm.absorb_singletons([[1, 2, 3]], communities) == [{1, 2, 3}]
    assert communities == [{1, 2}, {3}]
