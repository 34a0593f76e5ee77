"""A test of community structure, by shuffling."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...convert.dispatch import as_incidence
from ...core.arguments import drawn_seed, whole_number
from ...core.incidence import Incidence
from ...core.warnings import NoStructureWarning, warn_caller
from ...engine.arrays import Floats, Offsets
from ...engine.swaps import shuffled_pins
from ...models.evidence.observations import damped, merged_edges
from ...parallel.monitor import Monitor
from ...parallel.pool import worker_pool
from ...parallel.threads import checked_n_jobs
from ..cliques import projection_labels, projection_score
from ..louvain.optimiser import search_options
from .evidence import weighed_edges

# Scores this close differ by rounding alone.
_TIE = 1e-12


@dataclass(frozen=True)
class Significance:
    """The result of `significance`."""

    score: float
    null_scores: list[float] = field(repr=False)
    z: float
    p_value: float


class _Sample(NamedTuple):
    """The hypergraph to score, and each pin's plain weight and class, for shuffling."""

    incidence: Incidence
    weights: Floats
    classes: Offsets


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

    The score is the `clique_modularity` that `clique_louvain` reaches, on the data and on shuffles
    like those of `shuffled_hypergraph`. Repeats are not independent observations, so equal
    hyperedges become one, repeats become weights, and hyperedges' weights count by their logarithm.
    The shuffles move weights and membership weights too, so groups that show only in those are
    seen. Each node keeps its number of memberships in every doubling of weight.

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

    Warns
    -----
    NoStructureWarning
        If no shuffle changes the data, as in a complete graph with no weights.

    Examples
    --------
    >>> hm.significance(nx.davis_southern_women_graph(), seed=0).p_value
    0.01
    """
    samples, n_jobs = whole_number("samples", samples, least=2), checked_n_jobs(n_jobs)
    first, *others = np.random.SeedSequence(drawn_seed(seed)).spawn(samples + 1)
    if (distinct := _distinct(as_incidence(G, nodes, weight, pin_weights="all"))) is None:
        return Significance(0.0, [0.0] * samples, 0.0, 1.0)
    runs = [partial(_score, first, False), *(partial(_score, own, True) for own in others)]
    with worker_pool(distinct, n_jobs, len(runs), 1, progress) as pool:
        (score, *nulls), changes = zip(*pool.run_all(runs), strict=True)
    if not any(changes):
        warn_caller(
            "no shuffle changed this hypergraph, so the test says nothing: its degrees and sizes "
            "leave no room for another, or for any structure beyond them. To silence this, filter "
            "NoStructureWarning",
            NoStructureWarning,
        )
        return Significance(score, [score] * samples, 0.0, 1.0)
    excess, spread = score - float(np.mean(nulls)), float(np.std(nulls, ddof=1))
    if spread > _TIE:
        z = excess / spread
    else:
        z = math.copysign(math.inf, excess) if abs(excess) > _TIE else 0.0
    as_high = sum(null >= score - _TIE for null in nulls)
    return Significance(score, nulls, z, (1 + as_high) / (1 + samples))


def _distinct(incidence: Incidence) -> _Sample | None:
    incidence = replace(incidence, pin_weights=incidence.pin_weights_or_ones()).merged()
    if len((counted := weighed_edges(incidence)).sizes) == 0:
        return None
    level, plain = merged_edges(*counted[:4])
    # Damped, a table that is only the product of its margins would have structure.
    ties = None if counted.pin_weights is None else plain
    nodes, edges = tuple(range(len(level.volumes))), range(len(level.weights))
    distinct = Incidence(nodes, edges, level.starts, level.pins, damped(level.weights))
    by_edge = np.repeat(level.weights, distinct.sizes)
    classes = _doublings(by_edge) * 10_000 + _doublings(plain)
    classes = np.unique(classes, return_inverse=True)[1]
    return _Sample(replace(distinct, pin_weights=ties), by_edge * plain, classes)


def _doublings(weights: Floats) -> Offsets:
    """Busy nodes tend to have heavy weights. Free swaps would lose that, and make a laxer null."""
    logs = np.log2(np.maximum(weights, 1e-300))
    return np.floor(logs - logs.min() + 1e-6).astype(np.int64)


def _score(
    seed: np.random.SeedSequence, shuffles: bool, sample: _Sample, monitor: Monitor
) -> tuple[float, bool]:
    """The modularity, and whether shuffling changed anything."""
    monitor.on_level()
    rng, incidence = np.random.default_rng(seed), sample.incidence
    if shuffles:
        pins = shuffled_pins(incidence.sizes, incidence.pins, sample.weights, sample.classes, rng)
        incidence = replace(incidence, pins=pins)
    labels = projection_labels(incidence, "degree", None, search_options(1, 1e-7, rng))
    monitor.on_pass()
    has_changed = not np.array_equal(incidence.pins, sample.incidence.pins)
    return projection_score(incidence, labels, "degree", 1.0), has_changed
