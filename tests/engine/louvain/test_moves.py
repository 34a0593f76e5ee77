import random
from collections import Counter

import numba
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.engine import jit
from nx_hypermod.engine.levels.contraction import contract
from nx_hypermod.engine.levels.level import compact
from nx_hypermod.engine.levels.score import exact_score
from nx_hypermod.engine.louvain.gains import best_move, gather_pulls, new_pulls
from nx_hypermod.engine.louvain.layout import TALLY_CAPACITY, lay_out
from nx_hypermod.engine.louvain.objective import (
    blend,
    modularity_objective,
    tax_on,
)
from nx_hypermod.engine.louvain.partition import move, new_partition, vacant_community
from nx_hypermod.models.projection.objectives import degree_objective
from nx_hypermod.models.rules import checked_rule, credit_table
from nx_hypermod.search.leiden import moves
from tests import oracles
from tests.samples import RULES, random_edges


@numba.njit
def propose(level, layout, objective, partition, pulls, regions, node):
    count = gather_pulls(level, layout, objective, partition, pulls, node)
    return best_move(level, objective, partition, pulls, count, regions, node, 0.0)


@numba.njit
def force(level, layout, partition, node, target):
    target = target if partition.sizes[target] else vacant_community(partition)
    move(level, layout, partition, node, target)


@numba.njit
def tax(objective, volume):
    return tax_on(objective, volume)


def random_labels(rng, count, most):
    return compact(np.array([rng.randrange(most) for _ in range(count)], np.uint32))


def set_up(seed, rule, nodes=14, groups=30, **shape):
    """A random hypergraph, randomly contracted."""
    edges, weights = random_edges(seed, nodes, **shape)
    base, sizes = counted_level(
        hm.Hypergraph(edges, nodes=range(nodes), weights=weights)._incidence
    )
    owners, count = random_labels(random.Random(seed), nodes, groups)
    credit = credit_table(checked_rule(rule), sizes)
    return edges, weights, base, sizes, credit, owners, contract(base, owners, count)


def literal_value(base, objective, labels):
    total = -sum(tax(objective, volume) for volume in np.bincount(labels, base.volumes))
    for e, (row, weight) in enumerate(zip(base.rows, base.weights, strict=True)):
        counts = Counter(labels[base.pins[base.starts[e] : base.starts[e + 1]]])
        total += weight * sum(objective.credit[row + count] for count in counts.values())
    return total


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("rule_share", [1, 0.4])
@pytest.mark.parametrize("seed", range(6))
def test_predicted_gain_is_the_true_change(seed, rule_share, rule):
    edges, weights, base, sizes, credit, owners, level = set_up(seed, rule, largest=9)
    guide = degree_objective(sizes)
    objective = blend(guide, modularity_objective(sizes, credit, 1.3), rule_share)
    rng, layout, pulls, n = (
        random.Random(seed),
        lay_out(level),
        new_pulls(level),
        len(level.volumes),
    )
    partition, moved = new_partition(level, layout, random_labels(rng, n, 4)[0]), 0

    def true_modularity():
        labels = partition.labels[owners]
        groups = [set(np.flatnonzero(labels == label)) for label in set(labels)]
        return oracles.modularity(edges, groups, weights, rule, 1.3)

    for _ in range(15):
        node = rng.randrange(n)
        target, gain = propose(level, layout, objective, partition, pulls, np.zeros(n, "u4"), node)
        before, exact_before = (
            literal_value(base, objective, partition.labels[owners]),
            true_modularity(),
        )
        changes = []
        for community in range(n):
            labels = partition.labels.copy()
            labels[node] = community
            changes.append(literal_value(base, objective, labels[owners]) - before)
        assert gain == pytest.approx(changes[target], abs=1e-9)
        if objective.superadditive:
            assert gain == pytest.approx(max(changes), abs=1e-9)
        if target != partition.labels[node]:
            force(level, layout, partition, node, target)
            moved += 1
            if rule_share == 1:  # the tax table is good to about this
                assert true_modularity() - exact_before == pytest.approx(
                    gain, abs=2e-5 * credit.max()
                )
        assert not pulls.gains.any()
    assert moved


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(8))
def test_contraction_keeps_the_score(seed, rule):
    edges, weights, _, sizes, credit, owners, level = set_up(seed, rule, edges=40, groups=8)
    rng, total = random.Random(seed), sum(w for _, w in oracles.counted(edges, weights))
    for _ in range(2):
        labels, count = random_labels(rng, len(level.volumes), 4)
        groups = [set(np.flatnonzero(labels[owners] == label)) for label in range(count)]
        dropped = sum(
            w * oracles.credit(rule, len(edge), len(edge))
            for edge, w in oracles.counted(edges, weights)
            if len(set(owners[edge])) == 1
        )
        score = exact_score(level, sizes, credit, 1.0, labels) + dropped / total
        assert score == pytest.approx(oracles.modularity(edges, groups, weights, rule), abs=1e-12)
        level, owners = contract(level, labels, count), labels[owners]


@pytest.mark.parametrize("seed", range(8))
def test_contraction_merges_exactly_the_identical_edges(seed):
    edges, weights, *_, owners, level = set_up(seed, "strict", edges=200, groups=4)
    images = {frozenset(Counter(owners[e]).items()) for e, _ in oracles.counted(edges, weights)}
    assert len(level.rows) == sum(len(image) > 1 for image in images)


@pytest.mark.parametrize(("nodes", "largest"), [(14, 12), (300, 250)])
@pytest.mark.parametrize("seed", range(4))
def test_state_equals_a_recount_after_random_moves(seed, nodes, largest):
    level = set_up(seed, "strict", nodes, groups=10 * nodes, largest=largest)[-1]
    rng, layout, n = random.Random(seed), lay_out(level), len(level.volumes)
    partition = new_partition(level, layout, random_labels(rng, n, n // 3)[0])
    for _ in range(400):
        node, target = rng.randrange(n), rng.randrange(n)
        if partition.labels[node] != target:
            force(level, layout, partition, node, target)
    labels, tallies = partition.labels, partition.tallies
    assert partition.volumes == pytest.approx(np.bincount(labels, level.volumes, n))
    assert partition.sizes.tolist() == np.bincount(labels, minlength=n).tolist()
    assert set(partition.vacant[1 : partition.vacant[0] + 1]) == set(range(n)) - set(labels)
    assert tallies.partial.any() == (largest > TALLY_CAPACITY)
    for tally, edge in enumerate(layout.tally_edges):
        pins = slice(level.starts[edge], level.starts[edge + 1])
        truth = Counter(np.repeat(labels[level.pins[pins]], level.counts[pins]))
        slots = tallies.slots[layout.tally_starts[tally] : layout.tally_starts[tally + 1]].tolist()
        slots = slots[: [count for _, count in slots].index(0)]
        assert slots == sorted(slots, key=lambda slot: -slot[1])
        assert len(dict(slots)) == len(slots)
        assert dict(slots).items() <= truth.items()
        assert tallies.partial[tally] or dict(slots) == truth


def test_a_crowded_tally_holds_the_largest_communities():
    base, _ = counted_level(hm.Hypergraph([range(300)])._incidence)
    level = contract(base, np.arange(300, dtype="u4"), 300)
    labels = np.array([*range(200), *[200] * 30, *[201] * 70], "u4")
    slots = new_partition(level, lay_out(level), labels).tallies.slots
    assert slots[:3].tolist() == [(201, 70), (200, 30), (0, 1)]


@pytest.mark.filterwarnings("ignore:.*members repeat another")
def test_counts_too_large_for_a_small_record_are_kept():
    edges = [[0] * 70_000 + [1] * 70_000 + [2], [3, 4]]
    base, _ = counted_level(hm.Hypergraph(edges)._incidence)
    layout = lay_out(contract(base, np.arange(5, dtype="u4"), 5))
    assert layout.larges["own_count"].tolist() == [70_000, 70_000, 1]


@pytest.mark.parametrize("seed", range(5))
def test_refinement_and_bounded_moves_stay_inside_their_regions(seed):
    *_, sizes, _, _, level = set_up(seed, "strict", 60, groups=600, edges=120)
    guide, rng = degree_objective(sizes), np.random.default_rng(seed)
    regions = random_labels(random.Random(seed), len(level.volumes), 3)[0]
    alone, layout = np.arange(len(regions), dtype="u4"), lay_out(level)
    own = moves.Moves(level, layout, rng)
    moved = own.improve(guide, alone, 0.0, regions).labels
    for parts in (moved, own.refine(guide, regions)):
        assert len(set(zip(parts, regions, strict=True))) == len(set(parts)) < len(parts)


def test_pausing_kernels_changes_nothing(monkeypatch):
    H = hm.Hypergraph(random_edges(0, 200, 400)[0])
    whole = hm.hyper_louvain(H, seed=0)
    for module in (jit, moves):
        monkeypatch.setattr(module, "WORK_PER_CALL", 50)
    assert hm.hyper_louvain(H, seed=0) == whole
