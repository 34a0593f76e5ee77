"""The prior on sizes, as the engine reads it from a table."""

import numpy as np
import pytest

from nx_hypermod.engine.jit import kernel
from nx_hypermod.engine.louvain.objective import Objective, Prior, tax_on, tax_shares
from nx_hypermod.models.priors import charged


@kernel
def tax_of(objective, share):
    return tax_on(objective, share)


@pytest.mark.parametrize("count", [2, 100, 5000, 200_000])
def test_the_cost_of_growing_is_true_for_any_number_of_communities(count):
    """Where the table's steps were as wide as a community, sizes gathered at its corners."""
    plain = Objective(np.zeros(0), np.zeros(0), 1 + np.sqrt(tax_shares()), True)
    objective = charged(plain, Prior(on_sizes=1.0, typical_share=1 / count))
    shares = np.linspace(0.7, 1.4, 15) / count
    exact = shares * np.log1p(1 / count / shares) + shares**2 * (1 + np.sqrt(shares))
    found = [tax_of(objective, share) for share in shares]
    assert np.diff(found) == pytest.approx(np.diff(exact), rel=0, abs=0.05 * np.diff(shares)[0])
