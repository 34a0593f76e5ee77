"""Gains on the two kinds of level that real weights of memberships give."""

import random

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_edges
from nx_hypermod.engine.levels.contraction import contract
from nx_hypermod.engine.louvain.gains import new_pulls
from nx_hypermod.engine.louvain.layout import lay_out
from nx_hypermod.engine.louvain.partition import new_partition
from nx_hypermod.models.barber import Barber
from nx_hypermod.models.modularity import Modularity
from nx_hypermod.models.projection.factors import projection_of
from nx_hypermod.models.projection.objectives import clique_credit
from tests import oracles
from tests.engine.louvain.test_moves import force, propose, random_labels
from tests.samples import random_edges, random_memberships, weighted_web


def check_gains(model, true_score, seed, tolerance):
    """On a level that is contracted at random, as random moves are made."""
    rng = random.Random(seed)
    owners, n = random_labels(rng, len(model.space.level.volumes), 30)
    level = contract(model.space.level, owners, n)
    layout, pulls = lay_out(level), new_pulls(level)
    partition = new_partition(level, layout, random_labels(rng, n, 4)[0])

    def scores(labels):
        labels = labels[owners]
        groups = [set(np.flatnonzero(labels == label).tolist()) for label in set(labels)]
        return np.array([true_score(groups), model.fit(labels).score])

    for _ in range(12):
        node = rng.randrange(n)
        target, gain = propose(
            level, layout, model.problem().objective, partition, pulls, np.zeros(n, "u4"), node
        )
        options = (np.where(np.arange(n) == node, c, partition.labels) for c in range(n))
        changes = np.array([scores(moved.astype("u4")) for moved in options]) - scores(
            partition.labels
        )
        assert changes[target] == pytest.approx([gain, gain], abs=tolerance)
        assert gain == pytest.approx(changes[:, 0].max(), abs=tolerance)
        if (other := rng.randrange(n)) != partition.labels[node]:
            force(level, layout, partition, node, other)


@pytest.mark.parametrize("seed", range(8))
def test_each_bipartite_gain_is_the_true_change(seed):
    G = nx.convert_node_labels_to_integers(weighted_web(seed))  # the visitors come first
    links = [(*sorted(ends), w) for *ends, w in G.edges(data="weight", default=1) if w]
    firsts, seconds, weights = map(np.array, zip(*links, strict=True))
    model = Barber(firsts.astype("u4"), seconds.astype("u4"), 1.0 * weights, len(G))
    check_gains(model.at(1.3, 0), lambda c: oracles.barber(G, c, 1.3), seed, 1e-10)


def check_projection(H, G, seed):
    level, sizes = projection_of(*counted_edges(H._incidence)).level(len(H))
    model = Modularity(level, sizes, clique_credit(sizes)).at(1.3, 0)
    check_gains(model, lambda c: nx.community.modularity(G, c, resolution=1.3), seed, 1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_each_gain_with_membership_weights_is_the_projections(seed):
    rows, weights = random_memberships(seed)
    H = hm.Hypergraph(map(list, rows), nodes=range(12), weights=weights, membership_weights=rows)
    check_projection(H, oracles.weighted_projection(rows, weights, range(12)), seed)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore:.*members repeat another")
def test_each_gain_with_counts_is_that_of_the_repeats(seed):
    edges = [edge * (7 + e % 3) for e, edge in enumerate(random_edges(seed)[0])]
    listed = hm.Hypergraph(edges, nodes=range(12))
    H = hm.from_incidence(hm.to_incidence(listed))
    assert H._incidence.are_repeats
    check_projection(H, hm.clique_projection(listed), seed)
