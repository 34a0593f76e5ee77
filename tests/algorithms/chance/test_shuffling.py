import random
from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm
from nx_hypermod.search import tuning


def random_table(seed):
    return [
        np.flatnonzero(row).tolist() for row in np.random.default_rng(seed).random((14, 12)) < 0.3
    ]


def random_pairs(seed):
    return random.Random(seed).sample([*combinations(range(12), 2)], 24)


def repeated_noise(seed):
    return [
        edge for edge in random_table(seed) for _ in range(random.Random(str(edge)).randint(1, 9))
    ]


def weighted_pairs(density, seed):
    rng = np.random.default_rng(seed)
    pairs = [pair for pair in combinations(range(12), 2) if rng.random() < density]
    return hm.Hypergraph(pairs, weights=rng.exponential(size=len(pairs)))


def counted_table(seed):
    return hm.from_incidence(np.random.default_rng(seed).poisson(0.6, (16, 14)))


NOISE = [random_table, random_pairs, repeated_noise, counted_table]


@pytest.mark.parametrize("noise", NOISE + [partial(weighted_pairs, x) for x in (0.8, 1)])
def test_p_values_are_near_uniform_on_noise(noise, monkeypatch):
    """With 4 shuffles, each of 5 values is as likely. 18.5 is chi-squared's 0.1% point."""
    # That holds for any search, and the further runs that tiny inputs get would take a minute.
    monkeypatch.setattr(tuning, "MAX_FREE_RUNS", 1)
    values = [hm.significance(noise(seed), samples=4, seed=seed).p_value for seed in range(100)]
    counts = [values.count(rank / 5) for rank in range(1, 6)]
    assert sum(counts) == 100
    assert sum((count - 20) ** 2 / 20 for count in counts) < 18.5, counts


def test_real_structure_stands_out(capsys):
    G = nx.karate_club_graph()
    test = hm.significance(G, samples=19, seed=0, weight=None, progress=True)
    assert test.score == pytest.approx(0.4198, abs=1e-4)
    assert (len(test.null_scores), test.p_value) == (19, 0.05)
    assert test.z == pytest.approx(
        (test.score - np.mean(test.null_scores)) / np.std(test.null_scores, ddof=1)
    )
    assert test.z > 4
    assert "20/20" in capsys.readouterr().err
    assert test == hm.significance(G, samples=19, seed=0, weight=None, n_jobs=2)


@pytest.mark.parametrize("edges", [[], [[1]], [[1, 2], [3, 4]]])
def test_data_that_is_like_all_its_shuffles_is_not_significant(edges):
    test = hm.significance(edges, samples=3, seed=0)
    assert (test.z, test.p_value, test.null_scores) == (0, 1, [test.score] * 3)


@pytest.mark.parametrize(
    "edges", [[[1, 2, 3]], [*combinations(range(6), 2)], [range(size) for size in range(2, 7)]]
)
def test_shuffles_that_change_nothing_give_no_verdict_in_silence(edges):
    with pytest.warns(hm.NoStructureWarning, match="no shuffle changed") as caught:
        test = hm.significance(edges, samples=3, seed=0)
    assert (test.z, test.p_value, test.null_scores) == (0, 1, [test.score] * 3)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(("size", "nodes"), [(2, 24), (3, 15)])
@pytest.mark.parametrize(("lift", "spread"), [(10, 0), (3, 0.3)])
def test_groups_that_show_only_in_the_weights_are_seen(size, nodes, lift, spread):
    rng, edges = np.random.default_rng(0), [*combinations(range(nodes), size)]
    lifts = [lift ** (size - len({v % 3 for v in edge})) for edge in edges]
    H = hm.Hypergraph(edges, weights=lifts * rng.lognormal(0, spread, len(edges)))
    test = hm.significance(H, samples=19, seed=0)
    assert (test.p_value, test.z > 3) == (0.05, True)


@pytest.mark.parametrize("seed", range(3))
def test_a_table_that_is_the_product_of_its_margins_is_not_significant(seed):
    table = np.outer(*np.random.default_rng(seed).lognormal(0, 1.5, (2, 60)))
    assert hm.significance(hm.from_incidence(table), samples=4, seed=0).p_value == 1


@pytest.mark.parametrize("unit", [1, 0.37])
def test_groups_that_show_only_in_the_cells_of_a_full_table_are_seen(unit):
    means = np.where(np.arange(30)[:, None] % 3 == np.arange(24) % 3, 6, 0.5)
    table = (1 + np.random.default_rng(0).poisson(means)) * unit
    assert hm.significance(hm.from_incidence(table), samples=19, seed=0).p_value == 0.05


@pytest.mark.parametrize("samples", [0, 1, 2.5, True])
def test_bad_samples(samples):
    with pytest.raises(ValueError, match="samples argument must be an integer of at least 2"):
        hm.significance([[1, 2]], samples=samples)
