"""Running the engine's search on a hypergraph, under any credit table."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...convert.communities import PartitionLike, canonical_labels, partial_positions
from ...convert.constraints import checked_constraints
from ...core.arguments import drawn_seed, non_negative, whole_number
from ...core.counted_edges import counted_level
from ...core.incidence import Incidence
from ...engine.arrays import Ids, Offsets
from ...models.modularity import Modularity
from ...models.rules import Table
from ...parallel.monitor import Monitor
from ...parallel.pool import worker_pool
from ...parallel.threads import checked_n_jobs
from ...search.constraints import Constraints, without_edges
from ...search.iterated.dendrogram import nested_levels
from ...search.iterated.effort import PASSES_PER_RUN, in_turn, maximise, run_count
from ...search.iterated.prepared import Prepared, prepare
from .suitability import warn_if_unsuited


class SearchOptions(NamedTuple):
    """The checked arguments of a search."""

    resolution: float
    threshold: float
    seed: int
    effort: int
    progress: bool
    n_jobs: int | None
    max_level: int | None
    is_strict: bool = False  # then the caller is told if that rule does not suit
    constraints: Constraints | None = None

    def within(self, incidence: Incidence, *asked: Any) -> "SearchOptions":
        """With the constraints of ``n_communities``, ``min_size``, ``max_size`` and ``fixed``."""
        constraints = checked_constraints(incidence, *asked)
        if constraints is not None and self.max_level is not None:
            raise ValueError(
                "max_level= asks for a finer partition than the result, which would not meet "
                "n_communities=, min_size=, max_size= or fixed=; leave it out"
            )
        return self._replace(constraints=constraints)


def search_options(
    resolution: float,
    threshold: float,
    seed: Any,
    effort: int = 1,
    progress: bool = False,
    n_jobs: int | None = None,
    max_level: int | None = None,
) -> SearchOptions:
    """Check the user's arguments."""
    return SearchOptions(
        resolution=non_negative("resolution", resolution),
        threshold=non_negative("threshold", threshold),
        seed=drawn_seed(seed),
        effort=whole_number("effort", effort),
        progress=progress,
        n_jobs=checked_n_jobs(n_jobs),
        max_level=None if max_level is None else whole_number("max_level", max_level),
    )


def starting_labels(incidence: Incidence, initial: PartitionLike | None) -> Ids | None:
    """The labels of an ``initial=`` argument. A node that it leaves out begins alone."""
    if initial is None:
        return None
    return with_the_rest_alone(partial_positions(incidence, initial, "initial"))


def with_the_rest_alone(positions: Offsets) -> Ids:
    """Gapless labels, in which each node at position -1 is alone."""
    return canonical_labels(np.where(positions < 0, -1 - np.arange(len(positions)), positions))


def modularity_of(incidence: Incidence, table: Table) -> Modularity | None:
    """The model under a credit table; None if no hyperedge counts."""
    scored = counted_level(incidence)
    return None if scored is None else Modularity(*scored, table(scored[1]))


def best_labels(
    incidence: Incidence, table: Table, start: Ids | None, options: SearchOptions
) -> Ids:
    """The best partition found, or the level below it that ``max_level`` asks for."""
    return optimised(modularity_of(incidence, table), len(incidence.nodes), start, options)


def optimised(
    model: Modularity | None, node_count: int, start: Ids | None, options: SearchOptions
) -> Ids:
    """`best_labels` for any kind of modularity. None is one with no edges."""
    levels = _levels(model, node_count, start, options, nested=options.max_level is not None)
    return levels[: options.max_level][-1]


def best_levels(
    incidence: Incidence, table: Table, start: Ids | None, options: SearchOptions
) -> list[Ids]:
    """The best partition found, after the levels below it."""
    model = modularity_of(incidence, table)
    return _levels(model, len(incidence.nodes), start, options, nested=True)


def _levels(
    model: Modularity | None,
    node_count: int,
    start: Ids | None,
    options: SearchOptions,
    nested: bool,
) -> list[Ids]:
    if model is None:
        return [without_edges(node_count, options.constraints)]
    model, runs = model.at(options.resolution, options.threshold), run_count(model, options.effort)
    # The extra runs of a tiny input are not worth a thread.
    n_jobs = options.n_jobs if options.effort > 1 or runs == 1 else 1
    with worker_pool(prepare(model), n_jobs, runs, PASSES_PER_RUN, options.progress) as pool:
        best = maximise(
            model, options.constraints, start, options.effort, options.seed, pool.run_all
        )
    if options.is_strict and options.constraints is None:
        warn_if_unsuited(model.space, best)
    return nested_levels(model, best.labels, start, options.seed) if nested else [best.labels]


def swept_labels(
    incidence: Incidence, table: Table, resolutions: Sequence[float], options: SearchOptions
) -> list[Ids]:
    """The best partition found at each resolution."""
    if (model := modularity_of(incidence, table)) is None:
        return [without_edges(len(incidence.nodes), None)] * len(resolutions)
    passes, count = run_count(model, options.effort) * PASSES_PER_RUN, len(resolutions)
    with worker_pool(prepare(model), options.n_jobs, count, passes, options.progress) as pool:
        return pool.run_all([partial(_alone, options._replace(resolution=x)) for x in resolutions])


def _alone(options: SearchOptions, shared: Prepared, monitor: Monitor) -> Ids:
    """A whole search at one resolution, as one run."""
    assert isinstance(shared.model, Modularity)
    model = shared.model.at(options.resolution, options.threshold)
    run_all = in_turn(shared._replace(model=model), monitor)
    return maximise(model, None, None, options.effort, options.seed, run_all).labels
