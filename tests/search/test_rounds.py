"""Work that threads share, at sizes small enough to test."""

import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.engine import jit, threads
from nx_hypermod.engine.levels.contraction import lowest_level
from nx_hypermod.engine.louvain.layout import lay_out
from nx_hypermod.models.projection.objectives import degree_objective
from nx_hypermod.search import tuning
from nx_hypermod.search.leiden.moves import Moves

pytestmark = pytest.mark.filterwarnings("ignore::nx_hypermod.StrictRuleWarning")


@pytest.fixture
def at_any_size(monkeypatch):
    monkeypatch.setattr(threads, "_WORTH_A_THREAD", 1)
    monkeypatch.setattr(tuning, "ROUNDS_FROM_PINS", 1000)
    monkeypatch.setattr(tuning, "ROUNDS_FROM_NODES", 100)


@pytest.fixture(scope="module")
def planted():
    H, groups = hm.planted_hypergraph(600, 3000, group_size=30, p_in=0.8, seed=0)
    rng = np.random.default_rng(0)
    large = [rng.choice(sorted(groups[e % 20]), 9, replace=False).tolist() for e in range(200)]
    return hm.Hypergraph([*H.edges.values(), *large], nodes=range(600))


@pytest.mark.parametrize("count", [2, 3, 9])
def test_a_layout_is_the_same_on_threads(count, planted, at_any_size, monkeypatch):
    level = lowest_level(counted_level(planted._incidence)[0])
    alone = lay_out(level)
    monkeypatch.setattr(jit, "WORK_PER_CALL", 700)
    with threads.lent_threads(count):
        shared = lay_out(level)
    for name in set(alone._fields) - {"small_rows"}:
        assert np.array_equal(getattr(alone, name), getattr(shared, name)), name


@pytest.mark.parametrize("method", [hm.hyper_louvain, hm.clique_louvain, hm.blockmodel_communities])
def test_one_call_is_the_same_on_threads_and_as_good_in_rounds(method, planted, request):
    plain = hm.clique_modularity(planted, method(planted, seed=0))
    request.getfixturevalue("at_any_size")
    found = method(planted, seed=0)
    assert hm.clique_modularity(planted, found) > 0.99 * plain
    assert all(method(planted, seed=0, n_jobs=n_jobs) == found for n_jobs in (2, 5))


def test_a_needless_second_start_counts_for_nothing_on_threads(planted, at_any_size, monkeypatch):
    monkeypatch.setattr(tuning, "GIANT", 1)
    for seed in range(4):
        assert hm.hyper_louvain(planted, seed=seed, n_jobs=2) == hm.hyper_louvain(
            planted, seed=seed
        )


def test_rounds_keep_nodes_in_their_regions(planted, at_any_size):
    base, sizes = counted_level(planted._incidence)
    level, guide = lowest_level(base), degree_objective(sizes)
    nodes, rng = np.arange(600, dtype=np.uint32), np.random.default_rng(0)
    regions, moves = nodes % 3, Moves(level, lay_out(level), rng)
    for labels in (
        moves.refine(guide, regions),
        moves.improve(guide, nodes, 1e-3, regions).labels,
    ):
        assert len(set(zip(labels, regions, strict=True))) == len(set(labels)) < 400
