"""What attributes save, against their literal definitions; and how the engine is shown it."""

from math import log

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.stats import multivariate_normal, norm

import nx_hypermod as hm
from nx_hypermod.algorithms.chance.evidence import weighed_edges
from nx_hypermod.engine.products import best_partners, chosen_sums, pattern_of
from nx_hypermod.models.attributes.attribute import Attribute
from nx_hypermod.models.attributes.column import STRENGTHS
from nx_hypermod.models.attributes.numbers import Numbers
from nx_hypermod.models.attributes.tokens import Tokens
from nx_hypermod.models.evidence.within import space_of
from nx_hypermod.models.projection.links import objective_links
from nx_hypermod.models.projection.objectives import clique_credit
from nx_hypermod.search import tuning
from nx_hypermod.search.likeness import close_pairs, likes_of

COUNT = 48
LABELS = np.uint32([0] * 20 + [1] * 15 + [2] * 11 + [3, 4])


def token_sets(seed, each):
    """So many for each node that has any, mostly from its own community's."""
    rng = np.random.default_rng(seed)
    odds = np.where(np.arange(9) % 3 == LABELS[:, None] % 3, 8.0, 1.0)
    drawn = [set(rng.choice(9, each, False, p / p.sum()).tolist()) for p in odds]
    sets = [own if node % 7 else set() for node, own in enumerate(drawn)]
    return sets, Tokens(csr_array(np.array([[t in own for t in range(9)] for own in sets], float)))


def token_saving(sets, node, others, strength):
    known = [own for own in sets if own]
    length, saved = np.mean([len(own) for own in known]), 0
    for token in sets[node]:
        rate = max(sum(token in own for own in known) - 1, 0.5) / (len(known) - 1)
        saved += log(1 + sum(token in sets[other] for other in others) / (strength * rate))
        saved -= log(1 + sum(len(sets[other]) for other in others) / (strength * length))
    return saved


def token_savings(sets, strength):
    return sum(
        token_saving(sets, node, np.flatnonzero(LABELS[:node] == LABELS[node]), strength)
        for node in range(COUNT)
    )


def scores(seed):
    values = np.random.default_rng(seed).normal(size=(COUNT, 2)) + np.outer(LABELS, [2, -1])
    values[::7] = np.nan
    return (values - np.nanmean(values, axis=0)) / np.nanstd(values, axis=0), Numbers(values, 0.0)


def log_ratio(values, strength):
    """Of the members of one community, who are correlated, against strangers."""
    if len(values := values[~np.isnan(values)]) == 0:
        return 0
    covariance = (1 + strength * np.eye(len(values))) / (1 + strength)
    return multivariate_normal(cov=covariance).logpdf(values) - norm.logpdf(values).sum()


def number_savings(values, strength):
    return sum(log_ratio(values[label == LABELS], strength) for label in range(5))


def every_pair():
    targets, nodes = np.divmod(np.arange(5 * COUNT, dtype=np.uint32), np.uint32(COUNT))
    others = [
        [v for v in np.flatnonzero(target == LABELS) if v != node]
        for node, target in zip(nodes, targets, strict=True)
    ]
    return nodes, targets, others


@pytest.mark.parametrize("each", [1, 3])
def test_tokens_save_what_describing_each_member_by_the_earlier_ones_does(each):
    sets, column = token_sets(each, each)
    saved, strength = max((token_savings(sets, m), m) for m in STRENGTHS)
    assert column.savings(LABELS) == pytest.approx([saved - log(41 + 2)])
    nodes, targets, others = every_pair()
    gains = [token_saving(sets, *pair, strength) for pair in zip(nodes, others, strict=True)]
    assert column.gains(LABELS, nodes, targets) == pytest.approx(gains)


def test_numbers_save_what_a_gaussian_with_a_mean_for_each_community_does():
    values, column = scores(0)
    best = [max((number_savings(own, m), m) for m in STRENGTHS) for own in values.T]
    assert column.savings(LABELS) == pytest.approx([sum(x - log(41 + 2) for x, _ in best)])
    nodes, targets, others = every_pair()
    gains = [
        sum(
            log_ratio(own[[node, *rest]], m) - log_ratio(own[rest], m)
            for own, (_, m) in zip(values.T, best, strict=True)
        )
        for node, rest in zip(nodes, others, strict=True)
    ]
    assert column.gains(LABELS, nodes, targets) == pytest.approx(gains, abs=1e-9)


@pytest.mark.parametrize("column", [token_sets(0, 3)[1], scores(1)[1]])
def test_each_region_saves_what_it_would_alone(column):
    regions = np.uint32(np.arange(COUNT) % 2)
    labels = np.unique(LABELS * 2 + regions, return_inverse=True)[1].astype(np.uint32)
    alone = [
        column.within(nodes, np.zeros(len(nodes), np.uint32)).savings(
            np.unique(labels[nodes], return_inverse=True)[1].astype(np.uint32)
        )[0]
        for nodes in (np.arange(0, COUNT, 2), np.arange(1, COUNT, 2))
    ]
    assert max(alone) > 0
    assert column.within(np.arange(COUNT), regions).savings(labels) == pytest.approx(alone)


@pytest.mark.parametrize("column", [token_sets(0, 3)[1], scores(1)[1]])
def test_one_community_and_singletons_save_nothing(column):
    assert column.savings(np.zeros(COUNT, np.uint32)) == [0]
    assert column.savings(np.arange(COUNT, dtype=np.uint32)) == [0]


@pytest.mark.parametrize(
    ("limit", "saved", "credited"),
    [(8, 5, 5), (8, 8, 8), (8, 80, 8 + 8 * log(10)), (0, 80, 0), (np.inf, 80, 80)],
)
def test_savings_count_by_their_logarithm_beyond_the_limit(limit, saved, credited):
    own = Attribute("age", "number", scores(0)[1], None, 0.5, limit)
    assert saved * own.trust(saved) == pytest.approx(credited / 2)
    if limit:
        more = (saved + 1e-6) * own.trust(saved + 1e-6) - saved * own.trust(saved)
        assert own.slope(saved) == pytest.approx(more / 1e-6, rel=1e-4)


def test_chosen_sums_are_entries_of_the_product(monkeypatch):
    monkeypatch.setattr("nx_hypermod.engine.jit.WORK_PER_CALL", 25)
    rng = np.random.default_rng(0)
    sets, table = (csr_array(rng.random((n, 12)) * (rng.random((n, 12)) < 0.4)) for n in (20, 6))
    chosen = rng.integers(20, size=90, dtype="u4"), np.sort(rng.integers(6, size=90, dtype="u4"))
    patterns = map(pattern_of, (sets, table))
    product = (sets.sign() @ table.T).toarray()
    assert chosen_sums(*patterns, table.data, 12, chosen) == pytest.approx(product[chosen])


@pytest.mark.parametrize("weights", [[1, 1, 1], [1, 5, 2]])
def test_added_links_take_their_share_of_the_projection(weights):
    def links_of(space):
        links = objective_links(space.level, clique_credit(space.sizes)).matrix().toarray()
        return links - np.diag(np.diag(links)), space.level.volumes

    matrix = np.zeros((6, 3))
    for edge, members in enumerate([[0, 1, 2], [2, 3, 4], [1, 3, 4]]):
        matrix[members, edge] = weights
    space = space_of(weighed_edges(hm.from_incidence(matrix * 1.5)._incidence), 6)
    pairs = np.uint32([[0, 5], [4, 5], [0, 1]])
    (before, _), (after, volumes) = links_of(space), links_of(space.with_links(pairs, 0.3))
    added = nx.to_numpy_array(nx.Graph(pairs.tolist()).subgraph(range(6)), [0, 1, 4, 5]) / 6
    expected = 0.7 * before
    expected[np.ix_([0, 1, 4, 5], [0, 1, 4, 5])] += 0.3 * added * before.sum()
    assert space.level.has_shares == (weights != [1, 1, 1])
    assert after == pytest.approx(expected)
    assert volumes == pytest.approx(expected.sum(axis=1) / expected.sum())


@pytest.mark.parametrize("count", [2, 3, 50, 700])
def test_likes_are_other_nodes_with_values_and_mostly_of_one_group(count, monkeypatch):
    monkeypatch.setattr(tuning, "POOLS", (64, 150))  # so that the largest are of close nodes
    rng, groups = np.random.default_rng(0), np.arange(count + 5) % 2
    points = (groups[:, None] * 9 + rng.normal(size=(count + 5, 3))).astype(np.float32)
    pairs = close_pairs(points, np.arange(count + 5) < count, 12, rng)
    assert set(pairs[:, 0]) == set(range(count)) >= set(pairs[:, 1])
    assert (pairs[:, 0] != pairs[:, 1]).all()
    assert count < 50 or np.equal(*groups[pairs.T]).mean() > 0.9


def test_the_best_partner_in_each_pool_shares_the_most_weight(monkeypatch):
    monkeypatch.setattr("nx_hypermod.engine.jit.WORK_PER_CALL", 25)
    rng = np.random.default_rng(0)
    sets, weights, scales = rng.random((20, 12)) < 0.2, rng.random(12), rng.random(20)
    shared = (sets * weights) @ sets.T * scales * (1 - np.eye(20))
    patterns = (pattern_of(csr_array(x)) for x in (sets, sets.T))
    for pool, partners in enumerate(best_partners(*patterns, weights, scales, 3).T):
        own = shared * (np.arange(20) % 3 == pool)
        assert (partners == np.where(own.any(axis=1), own.argmax(axis=1), range(20))).all()


def test_more_topics_than_coordinates_are_linked_by_their_rare_words(monkeypatch):
    monkeypatch.setattr(tuning, "LIKENESS_RANK", 2)
    rng, topics = np.random.default_rng(0), np.arange(240) // 8
    rows = (np.arange(300) // 10 == topics[:, None]) & (rng.random((240, 300)) < 0.6)
    likes, wide = likes_of([Tokens(csr_array(rows * 1.0))], np.ones(1), None, rng)
    assert len(likes[wide:]) > 3 * 240
    assert np.equal(*topics[likes[wide:].T]).all()
