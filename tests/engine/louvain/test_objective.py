import networkx as nx
import numpy as np
import pytest
from scipy.stats import binom

import nx_hypermod as hm
from nx_hypermod.core.counted_edges import counted_level
from nx_hypermod.engine.levels.score import exact_score, expected_credit
from nx_hypermod.models.projection.objectives import degree_objective
from nx_hypermod.models.rules import checked_rule, credit_table
from tests import oracles
from tests.samples import random_edges, random_partition

CLOSED_FORMS = {
    "strict": lambda d, p: p**d,
    "majority": lambda d, p: binom.sf(d // 2, d, p),
    "linear": lambda d, p: p * binom.sf(d // 2 - 1, d - 1, p),
}


@pytest.mark.parametrize("rule", CLOSED_FORMS)
@pytest.mark.parametrize("size", [2, 3, 10, 1784, 100_000])
def test_expected_credit_equals_the_closed_form(rule, size):
    sizes = counted_level(hm.Hypergraph([range(size)])._incidence)[1]
    shares = np.array([0, 1e-300, 1e-9, 0.01, 0.3, 0.499, 0.5, 0.501, 0.9, 1 - 1e-6, 1])
    found = expected_credit(sizes, credit_table(checked_rule(rule), sizes), shares)
    assert found == pytest.approx(CLOSED_FORMS[rule](size, shares), rel=1e-9, abs=1e-20)


@pytest.mark.parametrize("seed", range(10))
def test_clique_objective_is_the_modularity_of_the_projection(seed):
    edges, weights = random_edges(seed)
    H = hm.Hypergraph(edges, weights=weights)
    level, sizes = counted_level(H._incidence)
    communities = random_partition(seed, H)
    labels = np.array(list(hm.to_labels(H, communities).values()), "u4")
    credit = degree_objective(sizes).credit
    expected = nx.community.modularity(oracles.projection(edges, weights), communities)
    assert exact_score(level, sizes, credit, 1.0, labels) == pytest.approx(expected, abs=1e-12)
