"""A test of community structure, by shuffling."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ...convert.dispatch import as_incidence
from ...core.arguments import drawn_seed, whole_number
from ...core.counted_edges import counted_level
from ...core.incidence import Incidence
from ...engine.levels.contraction import lowest_level
from ...engine.swaps import shuffled_pins
from ...models.evidence.observations import damped
from ...models.projection.objectives import clique_credit
from ...parallel.monitor import Monitor
from ...parallel.pool import worker_pool
from ...parallel.threads import checked_n_jobs
from ..cliques import projection_labels
from ..louvain.optimiser import search_options
from ..modularity import score_labels

# Scores this close differ by rounding alone.
_TIE = 1e-12


@dataclass(frozen=True)
class Significance:
    """The result of `significance`."""

    score: float
    null_scores: list[float] = field(repr=False)
    z: float
    p_value: float


def significance(
    G: Any,
    *,
    samples: int = 99,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
) -> Significance:
    """Test whether a hypergraph has more community structure than its shuffles do.

    The score is the `clique_modularity` that `clique_louvain` reaches, on the data and on each
    `shuffled_hypergraph`. Repeats are not independent observations, so repeated members are first
    merged, equal hyperedges become one, and weights are taken by their logarithm.

    It says that there is structure, and not that some partition has found it; for that, see
    `community_evidence`.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`.
    samples : int
        The number of shuffles, which is at least 2. The least p-value is ``1 / (samples + 1)``.
    seed : int, random state or None
    progress : bool
        Count the samples on standard error.
    n_jobs : int, optional
        Threads for the samples, or Dask, as in `hyper_louvain`. The result is the same.

    Returns
    -------
    A result with these attributes
        ``score``; ``null_scores``, a list; ``z``, the standard deviations by which the score lies
        above their mean; and ``p_value``, the share of all scores that are as high as the data's.

    Examples
    --------
    >>> hm.significance(nx.davis_southern_women_graph(), seed=0).p_value
    0.01
    """
    samples, n_jobs = whole_number("samples", samples, least=2), checked_n_jobs(n_jobs)
    first, *others = np.random.SeedSequence(drawn_seed(seed)).spawn(samples + 1)
    if (distinct := _distinct(as_incidence(G, nodes, weight))) is None:
        return Significance(0.0, [0.0] * samples, 0.0, 1.0)
    runs = [partial(_score, first, False), *(partial(_score, own, True) for own in others)]
    with worker_pool(distinct, n_jobs, len(runs), 1, progress) as pool:
        score, *nulls = pool.run_all(runs)
    excess, spread = score - float(np.mean(nulls)), float(np.std(nulls, ddof=1))
    if spread > _TIE:
        z = excess / spread
    else:
        z = math.copysign(math.inf, excess) if abs(excess) > _TIE else 0.0
    as_high = sum(null >= score - _TIE for null in nulls)
    return Significance(score, nulls, z, (1 + as_high) / (1 + samples))


def _distinct(incidence: Incidence) -> Incidence | None:
    if (counted := counted_level(incidence.with_repeats("merge"))) is None:
        return None
    level = lowest_level(counted[0], merges_all=True)
    nodes, edges = tuple(range(len(level.volumes))), range(len(level.weights))
    return Incidence(nodes, edges, level.starts, level.pins, damped(level.weights))


def _score(
    seed: np.random.SeedSequence, shuffles: bool, incidence: Incidence, monitor: Monitor
) -> float:
    monitor.on_level()
    rng = np.random.default_rng(seed)
    if shuffles:
        incidence = replace(
            incidence, pins=shuffled_pins(incidence.sizes, incidence.pins, incidence.weights, rng)
        )
    labels = projection_labels(incidence, "degree", None, search_options(1, 1e-7, rng))
    monitor.on_pass()
    return score_labels(incidence, labels, clique_credit, 1.0)
