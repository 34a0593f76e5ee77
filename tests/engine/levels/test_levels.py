"""Contraction, layout and projection, where size chooses how they are done."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.engine import jit
from nx_hypermod.engine.levels.components import connected_parts
from nx_hypermod.engine.levels.contraction import contract, lowest_level, merge_duplicates
from nx_hypermod.engine.levels.graphs import is_plain_graph
from nx_hypermod.engine.levels.score import earned_credit
from nx_hypermod.engine.louvain import sweeps
from nx_hypermod.engine.louvain.layout import lay_out
from nx_hypermod.models.projection.dense import is_worth_projecting, projected
from nx_hypermod.models.projection.objectives import degree_objective, projection_objective
from nx_hypermod.search.leiden import moves
from nx_hypermod.search.leiden.coarsening import Coarsener
from tests import oracles
from tests.engine.louvain.test_moves import random_labels
from tests.samples import random_edges


def level_of(edges, weights=None):
    return counted_level(hm.Hypergraph(edges, weights=weights)._incidence)


def members_by_group(level, edge, groups):
    members = Counter()
    for pin in range(level.starts[edge], level.starts[edge + 1]):
        members[groups[level.pins[pin]]] += level.counts[pin]
    return members


def images(level, groups):
    """The weight of each distinct edge that meets two groups or more."""
    weights = Counter()
    for edge, weight in enumerate(level.weights):
        if len(members := members_by_group(level, edge, groups)) > 1:
            weights[frozenset(members.items())] += weight
    return dict(weights)


def edges_in_layout(level, layout, node):
    """A node's edges as the records give them: weight, row and the count of each member."""
    for link in layout.links[slice(*layout.link_starts[node : node + 2])]:
        yield link["weight"], link["cell"], {link["other"]}
    for small in layout.smalls[slice(*layout.small_starts[node : node + 2])]:
        others = {(small[x], small[f"{x}_count"]) for x in "abc" if small[f"{x}_count"]}
        size = sum(int(small[f"{x}_count"]) for x in ("own", "a", "b", "c"))
        yield small["weight"], layout.small_rows[size] + small["own_count"], others
    for large in layout.larges[slice(*layout.large_starts[node : node + 2])]:
        assert large["slot"] == layout.tally_starts[large["tally"]]
        yield (
            large["weight"],
            large["row"] + large["own_count"],
            {layout.tally_edges[large["tally"]]},
        )


def assert_lays_out(level, layout):
    nodes, expected = range(len(level.volumes)), Counter()
    for edge, (weight, row) in enumerate(zip(level.weights, level.rows, strict=True)):
        members = members_by_group(level, edge, nodes)
        for node, count in members.items():
            others = {other: n for other, n in members.items() if other != node}
            held = others if len(others) == 1 else others.items() if len(others) < 4 else [edge]
            expected[node, weight, row + count, frozenset(held)] += 1
    assert expected == Counter(
        (node, weight, cell, frozenset(held))
        for node in nodes
        for weight, cell, held in edges_in_layout(level, layout, node)
    )


@pytest.fixture(params=[jit.WORK_PER_CALL, 50], ids=["one batch", "many batches"])
def _batches(request, monkeypatch):
    monkeypatch.setattr(jit, "WORK_PER_CALL", request.param)


@pytest.mark.parametrize(("group_count", "is_merged"), [(4, True), (25, True), (900, False)])
def test_contraction_keeps_every_edge_whether_or_not_it_merges(group_count, is_merged):
    level = level_of(*random_edges(0, nodes=1000, edges=9000, largest=5))[0]
    groups, count = random_labels(random.Random(0), len(level.volumes), group_count)
    coarse, expected = contract(level, groups, count), images(level, groups)
    assert images(coarse, range(count)) == pytest.approx(expected)
    assert (len(coarse.rows) == len(expected)) == is_merged


@pytest.mark.usefixtures("_batches")
def test_the_lowest_level_holds_the_same_edges():
    base = level_of(*random_edges(0, nodes=40, edges=600))[0]
    nodes, level = range(len(base.volumes)), lowest_level(base)
    assert images(level, nodes) == pytest.approx(images(base, nodes))
    assert len(level.rows) == len(images(base, nodes))
    assert np.all(np.diff(level.rows.astype(int)) >= 0)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize("seed", range(3))
def test_each_level_of_a_ladder_is_right_though_it_overwrites_the_last(seed):
    rng, coarsener = random.Random(seed), Coarsener()
    base = lowest_level(level_of(*random_edges(seed, nodes=200, edges=500))[0])
    assert_lays_out(base, lay_out(base))
    for counts in ([20, 5], [120, 60, 9, 3, 1]):  # the second iteration needs more room
        level, owners = base, np.arange(len(base.volumes))
        for count in counts:
            groups, count = random_labels(rng, len(level.volumes), count)
            (level, layout), owners = coarsener.above(level, groups), groups[owners]
            assert images(level, range(count)) == pytest.approx(images(base, owners))
            assert_lays_out(level, layout)


def test_a_shared_level_outlives_a_climb_and_is_rebuilt_for_other_groups():
    rng, coarsener = random.Random(0), Coarsener()
    base = lowest_level(level_of(*random_edges(0, nodes=200, edges=500))[0])
    (groups, count), (others, other_count) = (
        random_labels(rng, len(base.volumes), 30) for _ in "ab"
    )
    shared = coarsener.shared_above(base, groups)[0]
    coarsener.above(shared, random_labels(rng, count, 4)[0])
    assert coarsener.shared_above(base, groups.copy())[0] is shared
    assert images(shared, range(count)) == pytest.approx(images(base, groups))
    rebuilt = coarsener.shared_above(base, others)[0]
    assert images(rebuilt, range(other_count)) == pytest.approx(images(base, others))


@pytest.mark.parametrize("seed", range(10))
def test_connected_parts_where_members_repeat(seed):
    rng = random.Random(seed)
    edges = [rng.choices(range(30), k=rng.randint(2, 7)) for _ in range(25)]
    edges = [edge + edge[:1] for edge in edges]
    level, sizes = level_of(edges)
    nodes, (size, count) = range(len(level.volumes)), sizes.cells()
    labels = random_labels(rng, len(nodes), 2)[0]
    expected = nx.empty_graph(nodes)
    for edge in range(len(level.rows)):
        members = members_by_group(level, edge, labels)
        pins = level.pins[level.starts[edge] : level.starts[edge + 1]].tolist()
        nx.add_path(expected, [v for v in pins if 2 * members[labels[v]] > members.total()])
    parts = connected_parts(level, (2 * count > size).astype(float), labels)
    found = {frozenset(np.flatnonzero(parts == part).tolist()) for part in parts}
    assert found == set(map(frozenset, nx.connected_components(expected)))


@pytest.mark.parametrize("seed", range(4))
def test_a_projection_differs_from_its_guide_by_a_constant(seed):
    base, sizes = level_of(*random_edges(seed, edges=40))
    level, guide = merge_duplicates(base), projection_objective(sizes, 1 / sizes.sizes)
    links, _, objective = projected(level, guide)
    partitions = [random_labels(random.Random(s), len(level.volumes), 3)[0] for s in range(4)]
    gaps = [
        earned_credit(level, guide.credit, labels) - earned_credit(links, objective.credit, labels)
        for labels in partitions
    ]
    assert gaps == pytest.approx([gaps[0]] * 4)


def test_a_dense_hypergraph_is_searched_through_its_projection():
    H, groups = hm.planted_hypergraph(120, 3000, group_size=30, sizes=[3, 12], p_in=0.3, seed=0)
    assert is_worth_projecting(merge_duplicates(counted_level(H._incidence)[0]))
    assert oracles.adjusted_rand(hm.hyper_louvain(H, seed=0), groups) == 1


@pytest.mark.parametrize("count", [1, 3, 1023, 5001, 70_003])
def test_every_node_is_visited_once(count):
    assert np.array_equal(
        np.sort(sweeps._visiting_order(count, np.random.default_rng(0))), range(count)
    )


def test_annealing_takes_losses_only_while_it_is_warm():
    H, groups = hm.planted_hypergraph(200, 3000, group_size=50, p_in=0.9, seed=0)
    base, sizes = counted_level(H._incidence)
    level, guide = merge_duplicates(base), degree_objective(sizes)
    best = np.array(list(hm.to_labels(H, groups).values()), np.uint32)
    cold, hot = (
        moves.Moves(level, lay_out(level), np.random.default_rng(0)).anneal(guide, best, heat, 1)
        for heat in (1e-9, 1.0)
    )
    assert np.array_equal(cold, best)
    assert np.mean(hot != best) > 0.9


def test_every_order_is_as_likely():
    rng = np.random.default_rng(0)
    seen = Counter(tuple(sweeps._visiting_order(3, rng)) for _ in range(6000))
    assert list(seen.values()) == pytest.approx([1000] * 6, abs=120)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize("seed", range(3))
def test_each_level_of_a_plain_graph_has_every_link_once(seed):
    rng, coarsener = random.Random(seed), Coarsener()
    edges = [rng.choices(range(150), k=2) for _ in range(900)] + [[3, 3]]
    graph = level_of(edges, [rng.randint(1, 9) for _ in edges])[0]
    level, owners = lowest_level(graph), np.arange(len(graph.volumes))
    for count in (100, 30, 4, 1, 1):
        expected = images(graph, owners)
        assert images(level, range(len(level.volumes))) == pytest.approx(expected)
        assert len(level.rows) == len(expected)
        assert is_plain_graph(level) == bool(expected)
        groups = random_labels(rng, len(level.volumes), count)[0]
        (level, layout), owners = coarsener.above(level, groups), groups[owners]
        assert_lays_out(level, layout)


def test_hyperedges_that_meet_two_nodes_are_no_plain_graph():
    level = lowest_level(level_of([[0, 0, 1], [1, 1, 2], [0, 1, 1]])[0])
    assert level.is_graph()
    assert not is_plain_graph(level)
