"""Contraction, layout and projection, where size chooses how they are done."""

import random
from collections import Counter

import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.scored import scored_level
from nx_hypermod.engine import blocking, moves
from nx_hypermod.engine.contraction import contract, merge_duplicates
from nx_hypermod.engine.layout import lay_out
from nx_hypermod.engine.objective import clique_objective
from nx_hypermod.engine.projection import is_worth_projecting, projected
from nx_hypermod.engine.score import earned_credit
from tests import oracles
from tests.engine.test_moves import random_labels
from tests.samples import random_edges


def level_of(edges, weights=None):
    return scored_level(hm.Hypergraph(edges, weights=weights)._parts)


def images(level, groups):
    """The weight of each distinct edge that meets two groups or more."""
    weights = Counter()
    for edge, weight in enumerate(level.weights):
        members = Counter()
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            members[groups[level.pins[pin]]] += level.counts[pin]
        if len(members) > 1:
            weights[frozenset(members.items())] += weight
    return dict(weights)


@pytest.mark.parametrize(("group_count", "is_merged"), [(4, True), (25, True), (900, False)])
def test_contraction_keeps_every_edge_whether_or_not_it_merges(group_count, is_merged):
    level = level_of(*random_edges(0, nodes=1000, edges=9000, largest=5))[0]
    groups, count = random_labels(random.Random(0), len(level.volumes), group_count)
    coarse, expected = contract(level, groups, count), images(level, groups)
    assert images(coarse, range(count)) == pytest.approx(expected)
    assert (len(coarse.rows) == len(expected)) == is_merged


def test_a_layout_built_in_blocks_is_the_same(monkeypatch):
    level = merge_duplicates(level_of(*random_edges(0, nodes=3000, edges=5000))[0])
    direct = lay_out(level)
    monkeypatch.setattr(blocking, "_LEAST_PINS", 0)
    assert blocking.block_shift(len(level.volumes), len(level.pins)) > 0
    for own, other in zip(lay_out(level), direct, strict=True):
        assert np.array_equal(own, other)


@pytest.mark.parametrize("seed", range(4))
def test_a_projection_differs_from_its_guide_by_a_constant(seed):
    base, sizes = level_of(*random_edges(seed, edges=40))
    level, guide = merge_duplicates(base), clique_objective(sizes, 1 / sizes.sizes, 1.0)
    links, objective = projected(level, guide)
    partitions = [random_labels(random.Random(s), len(level.volumes), 3)[0] for s in range(4)]
    gaps = [
        earned_credit(level, guide.credit, labels) - earned_credit(links, objective.credit, labels)
        for labels in partitions
    ]
    assert gaps == pytest.approx([gaps[0]] * 4)


def test_a_dense_hypergraph_is_searched_through_its_projection():
    H, groups = hm.planted_hypergraph(120, 3000, group_size=30, sizes=[3, 12], p_in=0.3, seed=0)
    assert is_worth_projecting(merge_duplicates(scored_level(H._parts)[0]))
    assert oracles.adjusted_rand(hm.hyper_louvain(H, seed=0), groups) == 1


@pytest.mark.parametrize("count", [1, 3, 1023, 5001, 70_003])
def test_every_node_is_visited_once(count):
    assert np.array_equal(
        np.sort(moves._visiting_order(count, np.random.default_rng(0))), range(count)
    )


def test_annealing_takes_losses_only_while_it_is_warm():
    H, groups = hm.planted_hypergraph(200, 3000, group_size=50, p_in=0.9, seed=0)
    base, sizes = scored_level(H._parts)
    level, guide = merge_duplicates(base), clique_objective(sizes, 1 / (sizes.sizes - 1), 1.0)
    best = np.array(list(hm.to_labels(H, groups).values()), np.uint32)
    cold, hot = (
        moves.anneal(level, lay_out(level), guide, best, np.random.default_rng(0), heat, 1)
        for heat in (1e-9, 1.0)
    )
    assert np.array_equal(cold, best)
    assert np.mean(hot != best) > 0.9


def test_every_order_is_as_likely():
    rng = np.random.default_rng(0)
    seen = Counter(tuple(moves._visiting_order(3, rng)) for _ in range(6000))
    assert list(seen.values()) == pytest.approx([1000] * 6, abs=120)
