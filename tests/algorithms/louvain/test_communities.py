import itertools
import json
import random
import statistics
import threading

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.search.iterated import schedule
from tests import oracles
from tests.samples import (
    RISING_RULES,
    RULES,
    random_edges,
    random_partition,
    shared_edges,
    shared_path,
)


def sample(seed, nodes=150, edges=200):
    members, weights = random_edges(seed, nodes, edges, largest=5)
    return hm.Hypergraph(members, weights=weights)


def projected(H):
    return oracles.projection(list(H.edges.values()), list(H.weights.values()))


@pytest.mark.parametrize("rule", ["strict", "majority", "linear", 2.5])
def test_reaches_the_optimum_of_tiny_inputs(rule):
    gaps = []
    for seed in range(25):
        edges, weights = random_edges(seed, nodes=8, edges=7, largest=5)
        resolution = [1, 1, 0.5, 2][seed % 4]
        H = hm.Hypergraph(edges, weights=weights)
        found = hm.hyper_louvain(H, resolution=resolution, seed=seed, rule=rule)
        optimum = oracles.best_modularity(edges, weights, rule, resolution)
        gaps.append(optimum - oracles.modularity(edges, found, weights, rule, resolution))
    assert min(gaps) > -1e-12
    assert sum(gap > 1e-9 for gap in gaps) <= 1  # it is a heuristic
    assert max(gaps) < 0.02


def test_reaches_the_optimum_of_the_southern_women():
    G = nx.davis_southern_women_graph()
    edges = [list(G[event]) for event in G.graph["bottom"]]
    assert oracles.best_strict_modularity(edges) == pytest.approx(0.629371, abs=5e-7)
    for seed in range(20):
        found = hm.hyper_louvain(G, seed=seed)
        assert oracles.modularity(edges, found) == pytest.approx(0.629371, abs=5e-7)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(5))
def test_result_is_a_partition_into_connected_sets_largest_first(seed, rule):
    H = sample(seed)
    found, G = hm.hyper_louvain(H, seed=seed, rule=rule), projected(H)
    assert type(found) is list
    assert {type(community) for community in found} == {set}
    assert nx.community.is_partition(G, found)
    assert [len(c) for c in found] == sorted(map(len, found), reverse=True)
    assert all(nx.is_connected(G.subgraph(community)) for community in found)


@pytest.mark.parametrize("rule", ["strict", "majority", "linear"])
@pytest.mark.parametrize("seed", range(3))
def test_no_single_move_improves_the_result(seed, rule):
    H = sample(seed, 30, 50)
    labels = hm.to_labels(H, hm.hyper_louvain(H, seed=seed, rule=rule))
    score = hm.hyper_modularity(H, labels, rule=rule)
    for node, label in itertools.product(H, {-1, *labels.values()}):
        assert hm.hyper_modularity(H, labels | {node: label}, rule=rule) < score + 1e-6


@pytest.mark.filterwarnings("ignore::nx_hypermod.StrictRuleWarning")
def test_each_rule_wins_on_its_own_score():
    H, _ = hm.planted_hypergraph(300, 500, group_size=30, sizes=[3, 5, 7], p_in=0.3, seed=0)
    found = {rule: hm.hyper_louvain(H, seed=0, rule=rule) for rule in ("strict", "majority")}
    for rule in found:
        assert rule == max(found, key=lambda other: hm.hyper_modularity(H, found[other], rule=rule))


def test_the_scale_of_a_custom_rule_does_not_matter():
    H = sample(0)
    scaled = hm.hyper_louvain(H, threshold=0, seed=0, rule=lambda d, c: 1024 * c / d)
    assert scaled == hm.hyper_louvain(H, threshold=0, seed=0, rule="linear")


@pytest.mark.parametrize("sizes", [[3], [8, 20], [150]])
def test_lifts_off_without_any_pairs(sizes):
    H, groups = hm.planted_hypergraph(1200, 24_000 // sizes[0], sizes=sizes, p_in=0.8, seed=0)
    found = hm.hyper_louvain(H, seed=0)
    assert hm.hyper_modularity(H, found) >= hm.hyper_modularity(H, groups) - 1e-12


def test_large_edges_that_are_noise_do_not_mislead():
    H, groups = hm.planted_hypergraph(6000, seed=0)
    found = hm.hyper_louvain(H, seed=0)
    assert hm.hyper_modularity(H, found) > 0.98 * hm.hyper_modularity(H, groups)


def test_is_no_worse_than_networkx_on_graphs():
    for G in (nx.karate_club_graph(), nx.les_miserables_graph(), nx.gnm_random_graph(300, 900, 0)):
        ours, theirs = hm.hyper_louvain(G, seed=0), nx.community.louvain_communities(G, seed=0)
        assert nx.community.modularity(G, ours) >= nx.community.modularity(G, theirs) - 1e-12


@pytest.mark.parametrize("rule", ["strict", "linear"])
@pytest.mark.parametrize("name", ["dblp", "primary-school", "senate-committees", "abcdh-linear"])
@pytest.mark.filterwarnings("ignore::nx_hypermod.StrictRuleWarning")
def test_beats_the_recorded_peers(name, rule):
    floor = json.loads(shared_path("data/records.json").read_text())["quality"][name][rule]["floor"]
    H = hm.Hypergraph(shared_edges(name))
    runs = [hm.hyper_louvain(H, seed=seed, rule=rule) for seed in range(5)]
    assert statistics.median(hm.hyper_modularity(H, c, rule=rule) for c in runs) >= floor - 1e-4


@pytest.mark.filterwarnings("ignore::nx_hypermod.StrictRuleWarning")
def test_resolution_sets_the_scale():
    H = sample(0)
    found = [hm.hyper_louvain(H, resolution=r, seed=0) for r in (0, 1, 30)]
    assert sorted(found[0], key=min) == sorted(nx.connected_components(projected(H)), key=min)
    assert len(found[0][0]) > len(found[1][0]) > len(found[2][0])


def test_a_high_threshold_ends_the_search_early():
    H = sample(0, 600, 800)
    hasty, full = (hm.hyper_louvain(H, threshold=t, seed=0) for t in (0.5, 1e-7))
    assert hm.hyper_modularity(H, hasty) < hm.hyper_modularity(H, full)


@pytest.mark.parametrize(
    "G", [nx.cycle_graph(60), nx.grid_2d_graph(12, 12), nx.complete_graph(9), nx.star_graph(30)]
)
def test_tied_gains_end(G):
    H = hm.Hypergraph(G.edges, weights=[0.1] * len(G.edges))
    assert hm.hyper_modularity(H, hm.hyper_louvain(H, threshold=0, seed=0)) >= -1e-12


@pytest.mark.parametrize("rule", ["strict", "majority"])
def test_tied_gains_end_on_a_ring_of_triples(rule):
    H = hm.Hypergraph([[v, (v + 1) % 90, (v + 2) % 90] for v in range(90)], weights=[0.1] * 90)
    assert (
        hm.hyper_modularity(H, hm.hyper_louvain(H, threshold=0, rule=rule, seed=0), rule=rule) > 0.7
    )


@pytest.mark.parametrize("rule", RISING_RULES)
@pytest.mark.parametrize("seed", range(3))
def test_never_ends_below_the_initial_partition(seed, rule):
    H = sample(seed)
    strong = hm.hyper_louvain(H, seed=99, rule=rule, effort=4)
    for initial in (strong, random_partition(seed, H), [set(H)]):
        for max_level in (None, 1):
            found = hm.hyper_louvain(H, seed=seed, rule=rule, initial=initial, max_level=max_level)
            before, after = (hm.hyper_modularity(H, c, rule=rule) for c in (initial, found))
            assert after >= before - 1e-12


def test_an_optimal_initial_partition_is_kept_among_equals():
    ring = [[v, (v + 1) % 9] for v in range(9)]
    for shift in range(3):
        arcs = [{(3 * k + i + shift) % 9 for i in range(3)} for k in range(3)]
        assert sorted(hm.hyper_louvain(ring, initial=arcs, seed=0), key=min) == sorted(
            arcs, key=min
        )


def test_effort_never_loses_and_mostly_gains():
    gains = []
    for seed, effort in enumerate([2, 3, 5, 8]):
        H = sample(seed, 400, 600)
        low, high = (hm.hyper_louvain(H, seed=seed, effort=e) for e in (1, effort))
        gains.append(hm.hyper_modularity(H, high) - hm.hyper_modularity(H, low))
    assert min(gains) >= -1e-12
    assert statistics.median(gains) > 0


def test_threads_give_the_same_result():
    H = sample(0, 400, 600)
    assert hm.hyper_louvain(H, seed=0, effort=6, n_jobs=2) == hm.hyper_louvain(H, seed=0, effort=6)


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
def test_threads_give_up_when_the_call_is_interrupted(monkeypatch, error):
    H, real_start, caller = sample(0, 400, 600), schedule.Schedule.start, threading.current_thread()
    running, interrupted, ended, outcome = *(threading.Event() for _ in range(3)), []

    def start(self, initial):
        if threading.current_thread() is caller:  # either thread may be here first
            running.wait(30)
            raise error("interrupted")
        running.set()
        interrupted.wait(30)
        try:
            outcome.append(real_start(self, initial))
        finally:
            ended.set()

    monkeypatch.setattr(schedule.Schedule, "start", start)
    with pytest.raises(error, match="interrupted"):
        hm.hyper_louvain(H, effort=4, n_jobs=2)
    interrupted.set()
    assert ended.wait(30)
    assert outcome == []


@pytest.mark.parametrize(
    "make",
    [int, np.int64, np.uint8, random.Random, np.random.RandomState, np.random.default_rng],
)
def test_every_kind_of_seed_repeats(make):
    H = sample(0, 400, 600)
    first, again, other = (hm.hyper_louvain(H, seed=make(seed)) for seed in (0, 0, 1))
    assert first == again != other


def test_no_seed_follows_the_global_state_as_in_networkx():
    H, results = sample(0, 400, 600), []
    for _ in range(2):
        random.seed(5)
        results.append(hm.hyper_louvain(H))
    assert results[0] == results[1] != hm.hyper_louvain(H)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(3))
def test_levels_are_nested_connected_and_never_fall(seed, rule):
    H = sample(seed, 400, 500)
    levels, G = list(hm.hyper_louvain_partitions(H, seed=seed, rule=rule)), projected(H)
    scores = [hm.hyper_modularity(H, level, rule=rule) for level in levels]
    assert len(levels) > 1
    assert scores == sorted(scores)
    assert levels[-1] == hm.hyper_louvain(H, seed=seed, rule=rule)
    assert all(nx.is_connected(G.subgraph(part)) for level in levels for part in level)
    for fine, coarse in itertools.pairwise(levels):
        assert len(fine) > len(coarse)
        assert all(any(part <= whole for whole in coarse) for part in fine)
    for depth, level in enumerate([*levels, levels[-1]], 1):
        assert hm.hyper_louvain(H, max_level=depth, seed=seed, rule=rule) == level


def test_levels_are_independent_copies():
    H, seen = sample(0, 400, 500), []
    for level in hm.hyper_louvain_partitions(H, seed=0):
        seen.append([set(community) for community in level])
        for community in level:
            community.clear()
    assert seen == list(hm.hyper_louvain_partitions(H, seed=0))


def test_progress_is_shown_only_when_asked(capsys):
    H = sample(0)
    quiet = hm.hyper_louvain(H, seed=0, effort=3)
    assert capsys.readouterr() == ("", "")
    assert hm.hyper_louvain(H, seed=0, effort=3, progress=True) == quiet
    out, err = capsys.readouterr()
    assert out == ""
    assert "100%" in err.splitlines()[-1]


@pytest.mark.parametrize(
    "arguments",
    [
        {"effort": 0},
        {"effort": 1.5},
        {"max_level": 0},
        {"max_level": -1},
        {"threshold": float("nan")},
        {"seed": "zero"},
        {"seed": 0.5},
        {"n_jobs": 0},
    ],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        hm.hyper_louvain([[1, 2]], **arguments)


def test_levels_check_their_arguments_at_the_call():
    with pytest.raises(ValueError, match="rule"):
        hm.hyper_louvain_partitions([[1, 2]], rule="best")
