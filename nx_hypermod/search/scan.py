"""The partitions of one problem at several resolutions."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ..engine.arrays import Floats, Ids
from ..engine.levels.level import compact, overlay
from ..engine.threads import side_by_side
from ..models.contract import Fit, Problem
from ..parallel.monitor import Monitor
from . import tuning
from .leiden.optimiser import Optimiser

# Scores a partition. It may improve it first, with the random stream that found it.
Judge = Callable[[Ids, np.random.Generator], Fit]


class ResolutionScan:
    """One Leiden iteration for each step that is asked for. It keeps what it finds.

    Step x is the resolution ``2**(x + offset)``. The results depend on the seed and the order of
    the questions, so one thread at a time may ask.
    """

    def __init__(
        self,
        problem: Problem,
        seed: np.random.SeedSequence,
        monitor: Monitor,
        start: Ids | None = None,
        offset: float = 0.0,
        tolerance: float | None = None,
    ) -> None:
        self._problem, self._seed, self._monitor, self._offset = problem, seed, monitor, offset
        self._start = problem.space.singletons() if start is None else start
        self._tolerance = tuning.TOLERANCE if tolerance is None else tolerance
        self._streams: dict[float, np.random.Generator] = {}
        self.partitions: dict[float, Ids] = {}  # by step, with gapless labels

    def at(self, step: float) -> Ids:
        """The partition of one step."""
        if step not in self.partitions:
            self.partitions[step] = self._searched(step, self._start, self._stream(step))
        return self.partitions[step]

    def best(
        self,
        judge: Judge,
        steps: tuple[float, float],
        floor: float = -math.inf,
        descents: Sequence[tuple[float, float]] = (),
    ) -> Fit:
        """Climb to a step that beats those half a step above it and below.

        It stays within ``steps``. Unless it soon scores above ``floor``, it settles for step 0.
        Last, each descent takes one step's partition on to another, both counted from the best.
        """
        fits, pins = dict[float, Fit](), len(self._problem.space.level.pins)

        def judged(step: float, rng: np.random.Generator) -> Fit:
            return judge(self.at(step), rng)

        def visit(*wanted: float) -> float:
            new = [x for x in wanted if x not in fits and steps[0] <= x <= steps[1]]
            runs = [partial(judged, x, self._stream(x)) for x in new]
            found = side_by_side(runs, pins)
            fits.update(zip(new, found, strict=True))
            return max(fits, key=lambda x: fits[x].score)

        # The best may lie far above step 0, but never far below.
        stride = 1 if visit(0, 1) == 1 and visit(0.5) == 1 else 0.5
        best = visit()
        while (top := visit(best - stride, best + stride)) != best and fits[top].score > floor:
            best = top
        if floor > -math.inf and fits[best].score <= floor:
            return fits[0]
        best = visit(best - 0.5, best + 0.5)

        def descended(start: float, end: float, rng: np.random.Generator) -> Fit:
            labels = fits.get(best + start, fits[best]).labels
            return judge(self._searched(max(best + end, steps[0]), labels, rng), rng)

        runs = [partial(descended, *own, self._new_stream()) for own in descents]
        return max([fits[best], *side_by_side(runs, pins)], key=lambda fit: fit.score)

    def rough_best(self, judge: Judge, steps: tuple[float, float], stride: float) -> Fit:
        """Climb from step 0 by strides, for as long as that gains. It stays within ``steps``."""

        def judged(step: float) -> Fit:
            return judge(self.at(step), self._stream(step))

        best, step = judged(0), stride
        while step <= steps[1] and (fit := judged(step)).score > best.score:
            best, step = fit, step + stride
        return best

    def descent(self, steps: Sequence[float]) -> Iterator[Ids]:
        """The partitions of some steps, each begun from the last, and left out if the same."""
        yield (labels := self.at(steps[0]))
        for step in steps[1:]:
            before, labels = labels, self._searched(step, labels, self._new_stream())
            if overlay(before, labels).max() > min(before.max(), labels.max()):
                yield labels

    def fine_enough(self, count: float) -> float:
        """A step with about ``count`` communities or more, to merge down from."""
        space, step = self._problem.space, 0.0
        count = min(count, effective_count(space.level.volumes) / 2)
        for raises in range(tuning.MAX_RAISES):
            lack = count / effective_count(space.shares(self.at(step)))
            if lack <= (tuning.CLOSE_COUNT if raises else 1):
                break
            step += math.log2(max(lack, tuning.LEAST_RAISE))
        return step

    def _searched(self, step: float, start: Ids, rng: np.random.Generator) -> Ids:
        problem = self._problem.at(2 ** (step + self._offset))
        optimiser = Optimiser(problem, rng, self._monitor)
        labels = optimiser.iterate([problem.objective], start, self._tolerance)
        labels = optimiser.move(problem.objective, labels, self._tolerance).labels
        self._monitor.on_pass()
        return compact(labels)[0]

    def _stream(self, step: float) -> np.random.Generator:
        if step not in self._streams:
            self._streams[step] = self._new_stream()
        return self._streams[step]

    def _new_stream(self) -> np.random.Generator:
        return np.random.default_rng(self._seed.spawn(1)[0])


def effective_count(shares: Floats) -> float:
    """``1 / sum p**2``: how many communities there are, if tiny ones count for little."""
    return 1 / float(shares @ shares)
