"""Spending more than one run: independent starts, then rounds that build on the best."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .jit import Ids
from .problem import Problem
from .search import Found, Monitor, Search, best_of

Run = Callable[[], Found]

# Tiny inputs get extra runs unasked, up to this many pins' worth: they take milliseconds, and
# usually reach the optimum.
_FREE_PINS = 4000
_MAX_FREE_RUNS = 4


def run_count(problem: Problem, effort: int) -> int:
    """How many runs an effort buys."""
    return effort * min(max(_FREE_PINS // (len(problem.level.pins) + 1), 1), _MAX_FREE_RUNS)


def maximise(
    problem: Problem,
    initial: Ids | None,
    effort: int,
    seed: int,
    monitor: Monitor,
    run_all: Callable[[Sequence[Run]], list[Found]],
) -> Ids:
    """The best partition found. ``run_all`` may run its batch in any order, or in parallel.

    Every effort begins with the same runs as effort 1, so it cannot end lower.
    """
    seeds = np.random.SeedSequence(seed)

    def searches(count: int) -> list[Search]:
        return [Search(problem, np.random.default_rng(s), monitor) for s in seeds.spawn(count)]

    total = run_count(problem, effort)
    start_count = max(run_count(problem, 1), total // 2)
    found = run_all([partial(search.start, initial) for search in searches(start_count)])
    while len(found) < total:
        best = best_of(*found)
        # The batch depends on the effort alone, so that the result does not depend on the cores.
        batch = searches(min(total - len(found), max(2, total // 4)))
        partners = [found[(len(found) + i) % start_count] for i in range(len(batch))]
        found += run_all(
            [partial(s.improve, best, p) for s, p in zip(batch, partners, strict=True)]
        )
    return best_of(*found).labels
