from itertools import combinations

import numpy as np
import pytest

from nx_hypermod.core.incidence import starts_of
from nx_hypermod.engine.levels.twins import twins_of
from tests.samples import random_edges


@pytest.mark.parametrize("seed", range(5))
def test_twins_have_the_same_hyperedges(seed):
    edges = random_edges(seed, nodes=30, edges=5)[0]
    pins = np.array([v for edge in edges for v in edge], np.uint32)
    starts = starts_of(np.array([len(edge) for edge in edges]))
    twins = twins_of(starts, pins, np.ones(len(pins)), 30)
    for u, v in combinations(range(30), 2):
        are_alike = u in pins and all(edge.count(u) == edge.count(v) for edge in edges)
        assert (twins[u] == twins[v]) == are_alike


def test_twins_have_the_same_amounts():
    amounts = np.array([0.5, 1, 0.5, 2, 1])
    twins = twins_of(np.array([0, 5]), np.arange(5, dtype=np.uint32), amounts, 5)
    assert twins.tolist() == [0, 1, 0, 2, 1]
