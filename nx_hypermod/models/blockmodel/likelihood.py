"""Blockmodels whose likelihood is a credit table and a tax, as problems for the search.

A class's ratio is its rate as a multiple of chance. For the classes of `majorities`,
``Q / W = sum_e w_e sum_C log(ratio(d, c) / ratio(d, 0)) - sum_C class_tax(p_C) + constant``.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Offsets
from ...engine.blockmodel.majorities import class_tax, paid_cells
from ...engine.levels.sizes import Sizes
from ...engine.louvain.objective import (
    Objective,
    blend,
    rises_with_count,
    tax_shares,
    union_table,
)
from ..contract import Problem
from ..priors import OPEN_COUNT, REPELLING
from ..space import Space

# Fitted taxes are far steeper than modularity's, so they get a finer table.
_TAX_STEPS = 2048
# The likelihood alone is blind to a node in no paid hyperedge. This much of a clique objective
# keeps such nodes with their neighbours while the groups form.
_GUIDE_SHARE = 0.3
_THRESHOLD = 1e-7  # as in `hyper_louvain`
_LEAST_SCALE = 1e-9
_LOG_RESOLUTION_LIMIT = 60.0


class Likelihood(NamedTuple):
    """``Q / W``, and clique objectives that resemble it, all divided by ``scale``."""

    rule: Objective
    guides: dict[str, Objective]
    scale: float  # what a whole edge earns: guides and tolerances assume that it is about 1
    repels: bool


def majority_likelihood(sizes: Sizes, least: Offsets, log_ratios: Floats) -> Likelihood:
    """The likelihood of the all-or-nothing or the majority affinity."""
    paid = paid_cells(sizes, least).places
    credit = np.zeros_like(log_ratios)
    credit[paid] = (log_ratios - np.repeat(log_ratios[sizes.rows], sizes.sizes + 1))[paid]
    scale = max(
        float(np.maximum.reduceat(np.abs(credit), sizes.rows) @ sizes.weights), _LEAST_SCALE
    )
    credit /= scale
    shares = tax_shares(_TAX_STEPS)
    tax = class_tax(sizes, least, log_ratios, shares) / shares**2 / scale
    rule = Objective(credit, union_table(sizes, credit), tax, rises_with_count(sizes, credit))

    wholes, links = sizes.rows + sizes.sizes, sizes.sizes - 1
    # A whole edge is d - 1 links, so a link has the (d - 1)th root of each ratio.
    resolutions = _resolutions(log_ratios[wholes] / links, log_ratios[sizes.rows] / links)
    by_member = credit[wholes] * sizes.sizes / (sizes.sizes @ sizes.weights)
    guides = {
        "degree": _signed_cliques(sizes, by_member, resolutions),
        "pairs": _signed_cliques(sizes, credit[wholes], resolutions),
    }
    repulsion = -np.minimum(credit[wholes], 0) @ sizes.weights
    return Likelihood(rule, guides, scale, bool(repulsion > REPELLING))


def clique_likelihood(sizes: Sizes, log_inside: float, log_between: float) -> Likelihood:
    """The likelihood of the degree-preserving projection, where an edge has d / 2 links' weight."""
    beta, mean_size = log_inside - log_between, float(sizes.sizes @ sizes.weights)
    resolutions = _resolutions(np.array([log_inside]), np.array([log_between]))
    rule = _signed_cliques(sizes, np.sign(beta) * sizes.sizes / mean_size, resolutions)
    return Likelihood(
        rule,
        {"degree": rule, "pairs": rule},
        max(abs(beta) * mean_size / 2, _LEAST_SCALE),
        beta < 0,
    )


def likelihood_problem(space: Space, likelihood: Likelihood, edge_count: float) -> Problem:
    """The problem of maximising the likelihood of so many hyperedges."""
    rule, guides = likelihood.rule, likelihood.guides
    if not rule.superadditive:
        rule = rule._replace(open_count=OPEN_COUNT)
    return Problem(
        space=space,
        objective=rule,
        smooth=blend(rule, guides["degree"], _GUIDE_SHARE),
        refiner=blend(guides["pairs"], likelihood.rule, 0.5),
        guides=guides,
        threshold=_THRESHOLD,
        nats=likelihood.scale * edge_count,
        keeps_connected=rule.superadditive,
        repels=likelihood.repels,
        sheds_nodes=True,
    )


def log_logarithmic_mean(first: Floats, second: Floats) -> Floats:
    """``log((a - b) / (log a - log b))``, from the logs of a and b. It is log a where they meet."""
    gap = np.maximum(np.abs(first - second), 1e-300)
    return np.maximum(first, second) + np.log(-np.expm1(-gap) / gap)


def _resolutions(log_inside: Floats, log_between: Floats) -> Floats:
    """The resolution at which graph modularity is the likelihood of these ratios (Newman 2016)."""
    return np.exp(np.minimum(log_logarithmic_mean(log_inside, log_between), _LOG_RESOLUTION_LIMIT))


def _signed_cliques(sizes: Sizes, worth: Floats, resolutions: Floats) -> Objective:
    """Clique modularity in which a whole edge of each size has this worth, of either sign."""
    size, count = sizes.cells()
    credit = np.repeat(worth, sizes.sizes + 1) * count * (count - 1) / size / (size - 1)
    tax = np.full(_TAX_STEPS + 2, (worth * resolutions) @ sizes.weights)
    return Objective(credit, union_table(sizes, credit), tax, bool((worth >= 0).all()))
