import itertools
import random
from collections import Counter

import networkx as nx
import pytest

import nx_hypermod as hm
from nx_hypermod.engine.greedy import search
from tests import oracles
from tests.samples import shared_edges


def untied(seed, nodes=16, count=22, largest=4):
    rng = random.Random(seed)
    edges = [rng.choices(range(nodes), k=rng.randint(2, largest)) for _ in range(count)]
    return edges, [rng.uniform(0.2, 2) for _ in edges]


def merged(partition, edge):
    touched = {part for part in partition if not part.isdisjoint(edge)}
    return partition - touched | {frozenset().union(*touched)}


def literal_greedy(edges, weights, resolution=1, cutoff=1, best_n=None, max_steps=None):
    """Algorithm 1, scoring every candidate from scratch."""

    def score(partition):
        return oracles.modularity(edges, partition, weights, "strict", resolution)

    partition = frozenset(frozenset([v]) for edge in edges for v in edge)
    for _ in itertools.islice(itertools.count(), max_steps):
        options = [
            p for p in (merged(partition, e) for e in edges) if cutoff <= len(p) < len(partition)
        ]
        best = max(options, key=score, default=None)
        if best is None or (score(best) < score(partition) and len(partition) <= (best_n or 999)):
            break
        partition = best
    return partition


def frozen(communities):
    return frozenset(map(frozenset, communities))


@pytest.mark.parametrize("seed", range(40))
def test_equals_the_literal_algorithm(seed):
    edges, weights = untied(seed, nodes=8 + seed // 2, count=10 + seed, largest=3 + seed % 4)
    H, resolution = hm.Hypergraph(edges, weights=weights), [1, 0.5, 3][seed % 3]
    found = hm.hyper_greedy(H, "weight", resolution)
    assert frozen(found) == literal_greedy(edges, weights, resolution)


@pytest.mark.parametrize("options", [{"cutoff": 7}, {"best_n": 2}, {"max_steps": 3}])
@pytest.mark.parametrize("seed", range(8))
def test_limits_equal_the_literal_algorithm(seed, options):
    edges, weights = untied(seed, count=30)
    edges, weights = [*edges, list(range(16))], [*weights, 0.01]  # so that it is connected
    found = hm.hyper_greedy(hm.Hypergraph(edges, weights=weights), "weight", **options)
    assert frozen(found) == literal_greedy(edges, weights, **options)


@pytest.mark.parametrize("options", [{}, {"resolution": 2}, {"cutoff": 30}, {"best_n": 3}])
@pytest.mark.parametrize("seed", range(4))
def test_equals_networkx_on_graphs(seed, options):
    rng, G = random.Random(seed), nx.powerlaw_cluster_graph(200, 3, 0.3, seed)
    nx.set_edge_attributes(G, {edge: rng.random() for edge in G.edges}, "weight")
    expected = nx.community.greedy_modularity_communities(G, "weight", **options)
    assert frozen(hm.hyper_greedy(G, "weight", **options)) == frozen(expected)


def test_weights_are_ignored_by_default():
    edges, weights = untied(0)
    assert hm.hyper_greedy(hm.Hypergraph(edges, weights=weights)) == hm.hyper_greedy(edges)


@pytest.mark.parametrize("stochastic", [False, True])
@pytest.mark.parametrize("count", [1, 2, 5, 9])
def test_equal_limits_give_exactly_that_many(count, stochastic):
    H = hm.Hypergraph(untied(0, largest=6)[0], nodes=["lone", "apart"])
    found = hm.hyper_greedy(H, cutoff=count, best_n=count, stochastic=stochastic, seed=0)
    assert len(found) == count
    assert sorted(map(str, itertools.chain(*found))) == sorted(map(str, H))


@pytest.mark.parametrize("seed", range(10))
def test_stochastic_never_loses_and_goes_on_to_a_local_optimum(seed):
    edges, weights = untied(seed)
    H = hm.Hypergraph(edges, weights=weights)
    runs = [
        hm.hyper_greedy(H, "weight", stochastic=True, max_steps=steps, seed=seed)
        for steps in (0, 1, 2, 5, 10, None)
    ]
    scores = [oracles.modularity(edges, run, weights) for run in runs]
    assert len(runs[0]) == len(H)
    assert all(after >= before - 1e-12 for before, after in itertools.pairwise(scores))
    for edge in edges:
        assert (
            oracles.modularity(edges, merged(frozen(runs[-1]), edge), weights) < scores[-1] + 1e-12
        )


def test_stochastic_draws_edges_evenly():
    edges = [[1, 2], [3, 4, 5], [6, 7]]
    runs = (hm.hyper_greedy(edges, stochastic=True, max_steps=1, seed=seed) for seed in range(300))
    firsts = Counter(min(run[0]) for run in runs)
    assert firsts == pytest.approx({1: 100, 3: 100, 6: 100}, abs=30)


@pytest.mark.parametrize("stochastic", [False, True])
def test_the_time_budget_and_pauses(stochastic, monkeypatch):
    H = hm.planted_hypergraph(3000, seed=0)[0]
    unlimited = hm.hyper_greedy(H, stochastic=stochastic, seed=0)
    monkeypatch.setattr(search, "monotonic", itertools.count().__next__)  # a second a look
    none, some, ample = (
        hm.hyper_greedy(H, stochastic=stochastic, max_time=limit, seed=0) for limit in (0, 2, 1e9)
    )
    assert len(H) == len(none) >= len(some) > len(ample)
    assert ample == unlimited


def test_trivial_and_huge_inputs():
    assert hm.hyper_greedy([]) == []
    assert (
        hm.hyper_greedy([[1], [2, 2]])
        == hm.hyper_greedy([[1], [2, 2]], stochastic=True)
        == [{1}, {2}]
    )
    assert len(hm.hyper_greedy([range(100_000), range(100_000, 150_000)])) == 2


def test_reaches_the_papers_score_on_dblp():
    edges = shared_edges("dblp")
    assert hm.hyper_modularity(edges, hm.hyper_greedy(edges)) == pytest.approx(0.8671, abs=0.003)


@pytest.mark.parametrize(
    "arguments",
    [
        {"cutoff": 0},
        {"cutoff": 4},
        {"best_n": 1.5},
        {"best_n": 1, "cutoff": 2},
        {"max_steps": -1},
        {"max_time": -1},
    ],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        hm.hyper_greedy([[1, 2, 3]], **arguments)
