import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_hypermod as hm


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


@pytest.mark.parametrize("noise", [random_table, random_pairs, repeated_noise])
def test_p_values_are_near_uniform_on_noise(noise):
    """With 4 shuffles, each of 5 values is as likely. 18.5 is chi-squared's 0.1% point."""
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


@pytest.mark.parametrize(
    "edges", [[], [[1]], [[1, 2, 3]], [[1, 2], [2, 3], [1, 3]], [[1, 2], [3, 4]]]
)
def test_data_that_no_shuffle_changes_is_not_significant(edges):
    test = hm.significance(edges, samples=3, seed=0)
    assert (test.z, test.p_value, test.null_scores) == (0, 1, [test.score] * 3)


@pytest.mark.parametrize("samples", [0, 1, 2.5, True])
def test_bad_samples(samples):
    with pytest.raises(ValueError, match="samples argument must be an integer of at least 2"):
        hm.significance([[1, 2]], samples=samples)
