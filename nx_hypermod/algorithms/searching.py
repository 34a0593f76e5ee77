"""Running the engine's search on a hypergraph, under any credit table."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._arguments import drawn_seed, non_negative, whole_number
from .._parts import Parts
from ..convert.communities import Communities, partition_labels
from ..engine.effort import Run, maximise, run_count
from ..engine.hierarchy import nested_levels
from ..engine.jit import Ids
from ..engine.passes import Found, Monitor
from ..engine.problem import Prepared
from ..engine.search import PASSES_PER_RUN
from .rules import Table
from .running import checked_n_jobs
from .scored import scored_level
from .team import Team, team_for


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
    if (prepared := _prepared(parts, table)) is None:
        return [np.arange(len(parts.nodes), dtype=np.uint32)]
    runs = run_count(prepared.level, options.effort)
    # The extra runs of a tiny input are not worth a thread.
    n_jobs = options.n_jobs if options.effort > 1 else 1
    with team_for(prepared, n_jobs, runs, PASSES_PER_RUN, options.progress) as team:
        best = _maximised(team, prepared, start, options)
    if not nested:
        return [best]
    problem = prepared.problem(options.resolution, options.threshold)
    return nested_levels(problem, best, start, options.seed)


def swept_labels(
    parts: Parts, table: Table, resolutions: Sequence[float], options: SearchOptions
) -> list[Ids]:
    """The best partition found at each resolution."""
    if (prepared := _prepared(parts, table)) is None:
        return [np.arange(len(parts.nodes), dtype=np.uint32)] * len(resolutions)
    passes = run_count(prepared.level, options.effort) * PASSES_PER_RUN
    with team_for(prepared, options.n_jobs, len(resolutions), passes, options.progress) as team:
        return team.run_all([partial(_alone, options._replace(resolution=x)) for x in resolutions])


def _prepared(parts: Parts, table: Table) -> Prepared | None:
    scored = scored_level(parts)
    return None if scored is None else Prepared(*scored, table(scored[1]))


def _maximised(
    team: Team[Prepared], prepared: Prepared, start: Ids | None, options: SearchOptions
) -> Ids:
    def run_all(runs: Sequence[Run]) -> list[Found]:
        return team.run_all([partial(_on_problem, run, options) for run in runs])

    return maximise(prepared.level, start, options.effort, options.seed, run_all)


def _on_problem(run: Run, options: SearchOptions, prepared: Prepared, monitor: Monitor) -> Found:
    return run(prepared.problem(options.resolution, options.threshold), monitor)


def _alone(options: SearchOptions, prepared: Prepared, monitor: Monitor) -> Ids:
    """A whole search, as one run."""
    return _maximised(Team(prepared, 1, monitor, PASSES_PER_RUN), prepared, None, options)
