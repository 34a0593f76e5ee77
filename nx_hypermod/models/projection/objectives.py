"""Modularity of the projection as a credit table, so that no clique is built."""

import numpy as np

from ...engine.arrays import Floats
from ...engine.levels.sizes import Sizes
from ...engine.louvain.objective import Objective, tax_shares, union_table


def projection_objective(sizes: Sizes, link_weights: Floats) -> Objective:
    """For the projection that gives each pair in a hyperedge the link weight of its size.

    ``credit(d, c)`` is proportional to ``c (c - 1)``, and ``tax(p) = p**2``.
    """
    count = sizes.cells()[1]
    total = (sizes.weights * link_weights * sizes.sizes * (sizes.sizes - 1)).sum()
    credit = np.repeat(link_weights / total, sizes.sizes + 1) * count * (count - 1)
    return Objective(credit, union_table(sizes, credit), np.ones(len(tax_shares())), True)


def degree_objective(sizes: Sizes) -> Objective:
    """For the projection that preserves degrees."""
    return projection_objective(sizes, 1 / (sizes.sizes - 1))


def pairs_objective(sizes: Sizes) -> Objective:
    """For the projection in which each hyperedge weighs the same in all, whatever its size."""
    return projection_objective(sizes, 1 / (sizes.sizes - 1) / sizes.sizes)


def clique_credit(sizes: Sizes) -> Floats:
    """The table under which hypergraph modularity is that of the "degree" projection."""
    return degree_objective(sizes).credit
