"""Running the engine's search on a hypergraph, under any credit table."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._arguments import drawn_seed, non_negative, whole_number
from .._parts import Parts
from ..convert.communities import Communities, partition_labels
from ..engine.effort import maximise, run_count
from ..engine.hierarchy import nested_levels
from ..engine.jit import Ids
from ..engine.problem import modularity_problem
from ..engine.search import PASSES_PER_RUN
from .rules import Table
from .running import checked_n_jobs, monitored, run_all
from .scored import scored_level


class SearchOptions(NamedTuple):
    """The checked arguments of a search."""

    resolution: float
    threshold: float
    seed: int
    effort: int
    progress: bool
    n_jobs: int | None
    max_level: int | None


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


def starting_labels(parts: Parts, initial: Communities | None) -> Ids | None:
    """The labels of an ``initial=`` argument."""
    return None if initial is None else partition_labels(parts, initial)


def best_labels(parts: Parts, table: Table, start: Ids | None, options: SearchOptions) -> Ids:
    """The best partition found, or the level below it that ``max_level`` asks for."""
    levels = best_levels(parts, table, start, options, nested=options.max_level is not None)
    return levels[: options.max_level][-1]


def best_levels(
    parts: Parts, table: Table, start: Ids | None, options: SearchOptions, nested: bool = True
) -> list[Ids]:
    """The best partition found, after the levels below it if ``nested``."""
    scored = scored_level(parts)
    if scored is None:
        return [np.arange(len(parts.nodes), dtype=np.uint32)]
    problem = modularity_problem(*scored, table(scored[1]), options.resolution, options.threshold)
    del scored  # the problem holds its own, merged copy
    runner = partial(run_all, n_jobs=options.n_jobs)
    passes = run_count(problem, options.effort) * PASSES_PER_RUN
    with monitored(passes, options.progress) as monitor:
        best = maximise(problem, start, options.effort, options.seed, monitor, runner)
    return nested_levels(problem, best, start, options.seed) if nested else [best]
