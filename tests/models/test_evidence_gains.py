"""The gains that the default method's problems predict, beside the true ones."""

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.chance.evidence import weighed_edges
from nx_hypermod.engine.levels.score import earned_credit
from nx_hypermod.engine.louvain.objective import tax_shares
from nx_hypermod.models.evidence.model import EvidenceModel
from nx_hypermod.models.evidence.observations import distinct_edges
from nx_hypermod.models.evidence.within import own_modularities, space_within
from nx_hypermod.models.space import Space


def value(problem, labels):
    shares, objective = problem.space.shares(labels), problem.objective
    taxes = np.interp(shares, tax_shares(), objective.tax) * shares**2
    return earned_credit(problem.space.level, objective.credit, labels) - taxes.sum()


def planted(sizes):
    return hm.planted_hypergraph(200, 1500, group_size=50, sizes=sizes, p_in=0.6, seed=0)


def with_pairs_that_avoid():
    model = hm.Blockmodel(beta={2: -2.2, 3: 2.8})
    return hm.blockmodel_hypergraph(model, [100, 100], sizes={2: 1000, 3: 1000}, seed=0)


@pytest.mark.parametrize(
    ("H", "groups"), [planted([2]), planted([2, 3, 4]), planted([5, 9]), with_pairs_that_avoid()]
)
def test_the_surrogate_predicts_what_a_move_saves(H, groups):
    edges = distinct_edges(*weighed_edges(H._incidence)[:4])
    model = EvidenceModel(edges, Space(edges.level, edges.sizes), np.arange(len(H)))
    rng, labels = np.random.default_rng(0), np.array([*hm.to_labels(H, groups).values()], "u4")
    labels[:20] = rng.integers(len(groups), size=20)
    fit, predicted, true = model.fit(labels), [], []
    problem = model.problem(fit)
    for node in range(40):
        moved = labels.copy()
        moved[node] = (labels[node] + rng.integers(1, len(groups))) % len(groups)
        predicted.append((value(problem, moved) - value(problem, labels)) * problem.nats)
        true.append(model.fit(moved).score - fit.score)
    assert np.corrcoef(predicted, true)[0, 1] > 0.97
    assert np.polyfit(predicted, true, 1)[0] == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_the_problem_within_groups_sums_their_own_modularities(seed):
    G, groups = nx.gnm_random_graph(40, 260, seed), np.repeat(np.uint32([0, 1, 2]), [20, 12, 8])
    space = space_within(weighed_edges(hm.from_networkx(G)._incidence), groups)
    problem = own_modularities(space, groups)
    parts = groups * 3 + np.random.default_rng(seed).integers(3, size=40, dtype="u4")
    own = [G.subgraph(np.flatnonzero(groups == group).tolist()) for group in range(3)]
    scores = [
        nx.community.modularity(S, nx.utils.groups({v: parts[v] for v in S}).values()) for S in own
    ]
    assert value(problem, parts) == pytest.approx(
        np.average(scores, weights=[S.size() for S in own])
    )


@pytest.mark.parametrize("edges", [[[0, 1]], [[0, 0, 1], [1, 1]]])
def test_groups_with_no_links_of_their_own_pose_no_problem(edges):
    assert space_within(weighed_edges(hm.Hypergraph(edges)._incidence), np.uint32([0, 1])) is None
