"""Spending more than one run: independent starts, then rounds that build on the best."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

import numpy as np

from ...engine.arrays import Ids
from ...models.contract import Model
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from .passes import Found, best_of
from .prepared import Prepared, prepare
from .schedule import Schedule

Run = Callable[[Prepared, Monitor], Found]
Seed = np.random.SeedSequence
PASSES_PER_RUN = 4  # as a progress bar counts them


def run_count(model: Model, effort: int) -> int:
    """How many runs an effort buys."""
    level = model.space.level
    free = tuning.FREE_BIPARTITE_PINS if len(level.balances) else tuning.FREE_PINS
    return effort * min(max(free // (len(level.pins) + 1), 1), tuning.MAX_FREE_RUNS)


def maximise(
    model: Model,
    constraints: Constraints | None,
    initial: Ids | None,
    effort: int,
    seed: int,
    run_all: Callable[[Sequence[Run]], list[Found]],
) -> Found:
    """The best partition found. ``run_all`` may run its batch in any order, and anywhere.

    Every effort begins with the same runs as effort 1, so it cannot end lower.
    """
    seeds, free = np.random.SeedSequence(seed), run_count(model, 1)
    starts: list[Found] = []
    found: list[Found] = []
    # Where effort 1 builds on its best too, it must run its course first.
    for total in (free, free * effort) if free > 2 else (free * effort,):
        # Building on the best gains more than starting afresh. Batches are even, to suit two
        # threads, and depend on the effort alone, so that the result does not depend on the cores.
        width = 2 * (total // 12 + 1) if total > 2 else free
        batch = seeds.spawn(width - len(starts))
        new = run_all([partial(_start, constraints, own, initial) for own in batch])
        starts, found = starts + new, found + new
        while len(found) < total:
            best, batch = best_of(*found), seeds.spawn(min(total - len(found), width))
            pairs = zip(batch, _partners(found, best, starts), strict=False)
            found += run_all(
                [partial(_improve, constraints, own, best, partner) for own, partner in pairs]
            )
    return best_of(*found)._replace(flattened=starts[0].flattened)


def in_turn(prepared: Prepared, monitor: Monitor) -> Callable[[Sequence[Run]], list[Found]]:
    """A ``run_all`` that makes one run after another, in this process."""
    return lambda runs: [run(prepared, monitor) for run in runs]


def maximise_here(
    model: Model,
    constraints: Constraints | None,
    initial: Ids | None,
    effort: int,
    seed: int,
    monitor: Monitor,
) -> Ids:
    """The labels of `maximise`, with its runs made in turn."""
    run_all = in_turn(prepare(model), monitor)
    return maximise(model, constraints, initial, effort, seed, run_all).labels


def _partners(found: Sequence[Found], best: Found, starts: Sequence[Found]) -> Iterator[Found]:
    """By turns, the latest results, which have gains of their own, and the starts, for variety."""
    latest = [other for other in reversed(found) if other is not best] or found
    for turn in count():
        yield latest[turn % len(latest)]
        yield starts[(len(found) // 2 + turn) % len(starts)]


def _start(
    constraints: Constraints | None,
    seed: Seed,
    initial: Ids | None,
    prepared: Prepared,
    monitor: Monitor,
) -> Found:
    with monitor.counting(PASSES_PER_RUN) as own:
        return Schedule(prepared, constraints, np.random.default_rng(seed), own).start(initial)


def _improve(
    constraints: Constraints | None,
    seed: Seed,
    best: Found,
    partner: Found,
    prepared: Prepared,
    monitor: Monitor,
) -> Found:
    with monitor.counting(PASSES_PER_RUN) as own:
        rng = np.random.default_rng(seed)
        return Schedule(prepared, constraints, rng, own, is_thorough=True).improve(best, partner)
