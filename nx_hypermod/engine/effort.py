"""Spending more than one run: independent starts, then rounds that build on the best."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .jit import Ids
from .level import Level
from .problem import Problem
from .search import Found, Monitor, Search, best_of

Run = Callable[[Problem, Monitor], Found]
Seed = np.random.SeedSequence

# Tiny inputs get extra runs unasked, up to this many pins' worth: they take milliseconds, and
# usually reach the optimum.
_FREE_PINS = 4000
_MAX_FREE_RUNS = 4


def run_count(level: Level, effort: int) -> int:
    """How many runs an effort buys."""
    return effort * min(max(_FREE_PINS // (len(level.pins) + 1), 1), _MAX_FREE_RUNS)


def maximise(
    level: Level,
    initial: Ids | None,
    effort: int,
    seed: int,
    run_all: Callable[[Sequence[Run]], list[Found]],
) -> Ids:
    """The best partition found. ``run_all`` may run its batch in any order, and anywhere.

    Every effort begins with the same runs as effort 1, so it cannot end lower.
    """
    seeds, total = np.random.SeedSequence(seed), run_count(level, effort)
    start_count = max(run_count(level, 1), min(total, 2 * (total // 6 + 1)) if total > 2 else 1)
    found = run_all([partial(_start, own, initial) for own in seeds.spawn(start_count)])
    while len(found) < total:
        best = best_of(*found)
        # The batch depends on the effort alone, so that the result does not depend on the cores.
        batch = seeds.spawn(min(total - len(found), max(2, total // 4)))
        # The latest results have gains of their own to add, and the starts have variety.
        latest = [other for other in reversed(found) if other is not best] or found
        partners = [
            latest[i // 2 % len(latest)] if i % 2 == 0 else found[(len(found) + i) % start_count]
            for i in range(len(batch))
        ]
        pairs = zip(batch, partners, strict=True)
        found += run_all([partial(_improve, own, best, partner) for own, partner in pairs])
    return best_of(*found).labels


def _start(seed: Seed, initial: Ids | None, problem: Problem, monitor: Monitor) -> Found:
    return Search(problem, np.random.default_rng(seed), monitor).start(initial)


def _improve(seed: Seed, best: Found, partner: Found, problem: Problem, monitor: Monitor) -> Found:
    return Search(problem, np.random.default_rng(seed), monitor).improve(best, partner)
