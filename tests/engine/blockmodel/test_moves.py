"""Every move's predicted gain, against the literal likelihood."""

import math
import random

import numba
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.algorithms.blockmodel.fit import family_of
from nx_hypermod.engine.blockmodel.symmetric import moves
from nx_hypermod.engine.blockmodel.symmetric.splits import split_count, split_table
from nx_hypermod.engine.blockmodel.symmetric.tax import new_tax
from nx_hypermod.engine.levels.contraction import contract
from nx_hypermod.engine.louvain.gains import new_pulls
from nx_hypermod.engine.louvain.layout import lay_out
from nx_hypermod.engine.louvain.objective import Prior
from nx_hypermod.engine.louvain.partition import new_partition
from nx_hypermod.models.blockmodel.observed import Observed
from nx_hypermod.models.priors import with_prior
from tests import blockmodel_oracles as literal
from tests import oracles
from tests.engine.louvain.test_moves import force, propose, random_labels
from tests.samples import random_edges

PRIORS = [Prior(), Prior(on_count=0.4), Prior(on_sizes=0.5, typical_share=0.3)]


class Case:
    """A random hypergraph, randomly contracted, with random rates of either sign."""

    def __init__(self, seed, affinity, prior):
        self.edges, self.weights = random_edges(seed, nodes=9, edges=20, largest=4)
        self.rng, self.prior, self.affinity = random.Random(seed), prior, affinity
        parts = hm.Hypergraph(self.edges, nodes=range(9), weights=self.weights)._incidence
        self.observed = Observed(parts, "degree")
        self.family = family_of(affinity, self.observed)
        self.owners, count = random_labels(self.rng, len(self.observed.nodes), 12)
        self.level = contract(self.observed.base, self.owners, count)
        self.labels = random_labels(self.rng, count, 3)[0]
        self.pairs = oracles.counted(self.edges, self.weights)

    def log_ratios(self, classes):
        return np.array([random.Random(repr(c)).uniform(-2, 2) for c in classes])

    def value(self, labels):
        """Q / W less the prior."""
        owners = labels[self.owners]
        groups = [set(self.observed.nodes[owners == label].tolist()) for label in set(owners)]
        edges, weights = zip(*self.pairs, strict=True)
        total, classify = sum(weights), literal.CLASSES.get(self.affinity)
        if self.affinity == "clique":
            G, classify = oracles.projection(edges, weights), literal.CLASSES["all_or_nothing"]
            edges, weights = list(G.edges), [w for *_, w in G.edges(data="weight")]
        pairs = list(zip(edges, weights, strict=True))
        volume = sum(len(e) * w for e, w in pairs)

        def omega(p):
            null = sum(w for e, w in pairs if len(e) == sum(p)) / volume ** sum(p)
            return null * math.exp(self.log_ratios([(sum(p), classify(p))])[0])

        shares = [sum(w for e, w in pairs for v in e if v in g) / volume for g in groups]
        sizes = sum(p * math.log(1 + self.prior.typical_share / p) for p in shares)
        cost = self.prior.on_count * math.log(len(groups)) + self.prior.on_sizes * sizes
        return literal.likelihood(edges, weights, groups, omega) / total - cost

    def gain(self, labels, node, target):
        moved = labels.copy()
        moved[node] = target
        return self.value(moved) - self.value(labels)


@numba.njit
def worths(level, state, tax, node, target):
    """The worth of each group to a node, which then moves to the target."""
    moves.take_out(level, state, node)
    moves.weigh_groups(level, state, tax, node)
    moves.put_in(level, state, node, target)
    return state.worths.copy()


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("affinity", list(literal.CLASSES)[2:])
@pytest.mark.parametrize("seed", range(3))
def test_general_gains_are_the_true_changes(seed, affinity, prior):
    case = Case(seed, affinity, prior)
    objective = case.family.likelihood(case.log_ratios, 3).symmetric
    objective = objective._replace(prior=prior, open=True, capacity=4)
    state = moves.new_state(case.level, objective, case.labels)
    tax, checked = new_tax(objective.table, objective.rates, 4), 0
    for _ in range(6):
        node, before = case.rng.randrange(len(case.labels)), state.labels.copy()
        found = worths(case.level, state, tax, node, case.rng.randrange(4))
        assert np.isfinite(found[before]).all()
        for group in np.flatnonzero(np.isfinite(found)):
            gain = found[group] - found[before[node]]
            assert gain == pytest.approx(case.gain(before, node, group), abs=1e-10)
            checked += gain != 0
    assert checked > 5


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("affinity", ["all_or_nothing", "majority", "clique"])
@pytest.mark.parametrize("seed", range(3))
def test_the_engine_proposes_the_truly_best_move(seed, affinity, prior):
    case = Case(seed, affinity, prior)
    problem = case.family.likelihood(case.log_ratios, 3)
    scale, level, n = problem.nats / case.observed.count, case.level, len(case.labels)
    scaled = prior._replace(on_count=prior.on_count / scale, on_sizes=prior.on_sizes / scale)
    rule = (problem if prior == Prior() else with_prior(problem, scaled)).objective
    layout, labels = lay_out(level), case.labels
    for _ in range(5):
        partition, node = new_partition(level, layout, labels, n), case.rng.randrange(n)
        regions, pulls = np.zeros(n, np.uint32), new_pulls(level)
        target, gain = propose(level, layout, rule, partition, pulls, regions, node)
        if target != labels[node]:
            assert gain * scale == pytest.approx(case.gain(labels, node, target), abs=1e-5)
        best = max(case.gain(labels, node, group) for group in {*labels, n})
        assert gain * scale == pytest.approx(best, abs=1e-5)
        if (other := labels[case.rng.randrange(n)]) != labels[node]:
            force(level, layout, partition, node, other)
        labels = partition.labels


@pytest.mark.parametrize("largest", [2, 5, 9])
@pytest.mark.parametrize("most_parts", [1, 2, 4, 20])
def test_a_table_holds_every_split_once(largest, most_parts):
    every = {
        tuple(sorted(map(len, partition), reverse=True))
        for size in range(largest + 1)
        for partition in oracles.partitions(list(range(size)))
        if len(partition) <= most_parts
    }
    assert sorted(split_table(largest, most_parts).splits) == sorted(every)
    assert split_count(largest, most_parts, 1000) == len(every)
