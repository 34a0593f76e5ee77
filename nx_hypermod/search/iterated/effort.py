"""Spending more than one run: independent starts, then rounds that build on the best."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import Protocol

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import Level
from ...models.modularity import Problem
from ...parallel.monitor import Monitor
from .passes import Found, best_of
from .schedule import Schedule

Run = Callable[[Problem, Monitor], Found]


class Scheduled(Protocol):
    """One run, as `Schedule` is."""

    def start(self, initial: Ids | None) -> Found: ...
    def improve(self, best: Found, partner: Found) -> Found: ...


Plan = Callable[[Problem, np.random.Generator, Monitor], Scheduled]
Seed = np.random.SeedSequence

# Tiny inputs get extra runs unasked, up to this many pins' worth: they take milliseconds, and
# usually reach the optimum.
_FREE_PINS = 4000
_FREE_BIPARTITE_PINS = 12_000  # a membership is two pins there, and the score is more rugged
_MAX_FREE_RUNS = 6


def run_count(level: Level, effort: int) -> int:
    """How many runs an effort buys."""
    free = _FREE_BIPARTITE_PINS if len(level.balances) else _FREE_PINS
    return effort * min(max(free // (len(level.pins) + 1), 1), _MAX_FREE_RUNS)


def maximise(
    level: Level,
    initial: Ids | None,
    effort: int,
    seed: int,
    run_all: Callable[[Sequence[Run]], list[Found]],
    plan: Plan = Schedule,
) -> Found:
    """The best partition found. ``run_all`` may run its batch in any order, and anywhere.

    Every effort begins with the same runs as effort 1, so it cannot end lower.
    """
    seeds, free = np.random.SeedSequence(seed), run_count(level, 1)
    starts: list[Found] = []
    found: list[Found] = []
    # Where effort 1 builds on its best too, it must run its course first.
    for total in (free, free * effort) if free > 2 else (free * effort,):
        # Building on the best gains more than starting afresh. Batches are even, to suit two
        # threads, and depend on the effort alone, so that the result does not depend on the cores.
        width = 2 * (total // 12 + 1) if total > 2 else free
        new = run_all(
            [partial(_start, plan, own, initial) for own in seeds.spawn(width - len(starts))]
        )
        starts, found = starts + new, found + new
        while len(found) < total:
            best, batch = best_of(*found), seeds.spawn(min(total - len(found), width))
            pairs = zip(batch, _partners(found, best, starts), strict=False)
            found += run_all(
                [partial(_improve, plan, own, best, partner) for own, partner in pairs]
            )
    return best_of(*found)._replace(flattened=starts[0].flattened)


def _partners(found: Sequence[Found], best: Found, starts: Sequence[Found]) -> Iterator[Found]:
    """By turns, the latest results, which have gains of their own, and the starts, for variety."""
    latest = [other for other in reversed(found) if other is not best] or found
    for turn in count():
        yield latest[turn % len(latest)]
        yield starts[(len(found) // 2 + turn) % len(starts)]


def _start(
    plan: Plan, seed: Seed, initial: Ids | None, problem: Problem, monitor: Monitor
) -> Found:
    return plan(problem, np.random.default_rng(seed), monitor).start(initial)


def _improve(
    plan: Plan, seed: Seed, best: Found, partner: Found, problem: Problem, monitor: Monitor
) -> Found:
    return plan(problem.thorough(), np.random.default_rng(seed), monitor).improve(best, partner)
