"""The partitions of one clique objective at several resolutions.

The lowest levels of a Leiden iteration cost the most, and their pieces are too small for the
resolution to matter. So later steps begin from the pieces of earlier ones.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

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


class _Start(NamedTuple):
    """A partition, and the pieces of it that are to move as one."""

    labels: Ids
    pieces: Ids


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
        self._problem = problem.under(problem.objective)
        self._seed, self._monitor, self._offset = seed, monitor, offset
        self._initial = problem.space.singletons() if start is None else start
        self._tolerance = tuning.TOLERANCE if tolerance is None else tolerance
        self._streams: dict[float, np.random.Generator] = {}
        # Every step's optimiser is a fork of this one, so that they all use the same memory.
        self._optimiser = Optimiser(self._problem, self._stream(0), monitor, tuning.LOW_CAPACITY)
        self._first: _Start | None = None
        self._higher_pieces: dict[float, list[Ids]] = {}  # by step, and from the lowest level up
        self._trusted_step: float | None = None  # the one whose higher pieces others may use
        self.partitions: dict[float, Ids] = {}  # by step, with gapless labels

    def at(self, step: float) -> Ids:
        """The partition of one step."""
        return self._from(self._start_for(step), step)

    def best(
        self,
        judge: Judge,
        steps: tuple[float, float],
        floor: float = -math.inf,
        descends: bool = False,
    ) -> Fit:
        """Climb to a step that beats those half a step above it and below.

        It stays within ``steps``. Unless it soon scores above ``floor``, it settles for step 0.
        If it ``descends``, two further iterations go on from what it has found there.
        """
        fits = dict[float, Fit]()

        def judged(step: float, start: _Start | None, rng: np.random.Generator) -> Fit:
            return judge(self._from(start, step), rng)

        def visit(*wanted: float) -> float:
            new = [x for x in wanted if x not in fits and steps[0] <= x <= steps[1]]
            runs = [partial(judged, x, self._start_for(x), self._stream(x)) for x in new]
            fits.update(zip(new, self._side_by_side(runs), strict=True))
            best = max(fits, key=lambda x: fits[x].score)
            # A search that does not beat chance may have merged faint groups before they formed.
            if self._trusted_step is None and fits[best].base_score > 0:
                self._trusted_step = best
            return best

        visit(0)
        best = visit(1)
        stride = 1 if best == 1 else 0.5  # the best may lie far above step 0, but never far below
        while (top := visit(best - stride, best + stride)) != best and fits[top].score > floor:
            best = top
        if floor > -math.inf and fits[best].score <= floor:
            return fits[0]
        best = visit(best - 0.5, best + 0.5)
        return self._descended(judge, fits, best, steps[0]) if descends else fits[best]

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
            before, labels = labels, self._continued(labels, step, self._new_stream())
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

    def _descended(self, judge: Judge, fits: dict[float, Fit], best: float, lowest: float) -> Fit:
        """The next finer partition goes on down to the best step, and one more to a quarter step.

        On a dense table, half a step leads from a few groups to fragments, and the best lies
        between. The quarter step is on the side of the better neighbour, if that beats chance.
        """
        here = fits[best]
        finer, coarser = fits.get(best + 0.5, here), fits.get(best - 0.5, here)
        goes_up = finer.score > coarser.score and finer.base_score > 0
        quarter = (finer, best + 0.25) if goes_up else (here, best - 0.25)

        def judged(start: Fit, step: float, rng: np.random.Generator) -> Fit:
            return judge(self._continued(start.labels, max(step, lowest), rng), rng)

        runs = [partial(judged, *own, self._new_stream()) for own in (quarter, (finer, best))]
        return max([here, *self._side_by_side(runs)], key=lambda fit: fit.score)

    def _start_for(self, step: float) -> _Start | None:
        """The largest pieces at hand that leave the step a choice; None if it needs its own."""
        if self._first is None or step in self.partitions:
            return None
        nearest = min(sorted(self.partitions), key=lambda x: abs(x - step))
        expected = self._count(self.partitions[nearest]) * 2 ** max(step - nearest, 0)
        trusted = [] if self._trusted_step is None else self._higher_pieces[self._trusted_step]
        for pieces in reversed(trusted):
            if self._count(pieces) >= tuning.HIGHER_PIECES_EACH * expected:
                return _Start(pieces, pieces)
        is_fine = self._count(self._first.pieces) >= tuning.FIRST_PIECES_EACH * expected
        return self._first if is_fine else None

    def _from(self, start: _Start | None, step: float) -> Ids:
        """A step's partition, which is searched for unless it is known."""
        if step not in self.partitions:
            optimiser = self._optimiser_at(step, self._stream(step))
            start = start or _Start(*optimiser.first_pieces(self._initial))
            self._first = self._first or start
            nested = (
                self._higher_pieces.setdefault(step, []) if self._trusted_step is None else None
            )
            labels = optimiser.iterate(
                [optimiser.problem.objective],
                start.labels,
                self._tolerance,
                start.pieces,
                nested=nested,
            )
            self.partitions[step] = self._settled(optimiser, labels, self._tolerance)
        return self.partitions[step]

    def _continued(self, labels: Ids, step: float, rng: np.random.Generator) -> Ids:
        """A whole iteration from a partition, with new pieces."""
        optimiser = self._optimiser_at(step, rng)
        labels = optimiser.iterate([optimiser.problem.objective], labels, tuning.TOLERANCE)
        return self._settled(optimiser, labels, tuning.TOLERANCE)

    def _settled(self, optimiser: Optimiser, labels: Ids, tolerance: float) -> Ids:
        problem = optimiser.problem
        finer = Optimiser(problem, optimiser.rng, self._monitor, tuning.ROUGH_CAPACITY)
        labels = finer.move(problem.objective, labels, tolerance).labels
        self._monitor.on_pass()
        return compact(labels)[0]

    def _optimiser_at(self, step: float, rng: np.random.Generator) -> Optimiser:
        return self._optimiser.on(self._problem.at(2 ** (step + self._offset))).fork(rng)

    def _count(self, labels: Ids) -> float:
        return effective_count(self._problem.space.shares(labels))

    def _side_by_side(self, runs: Sequence[Callable[[], Fit]]) -> list[Fit]:
        return side_by_side(runs, len(self._problem.space.level.pins))

    def _stream(self, step: float) -> np.random.Generator:
        if step not in self._streams:
            self._streams[step] = self._new_stream()
        return self._streams[step]

    def _new_stream(self) -> np.random.Generator:
        return np.random.default_rng(self._seed.spawn(1)[0])


def effective_count(shares: Floats) -> float:
    """``1 / sum p**2``: how many communities there are, if tiny ones count for little."""
    return 1 / float(shares @ shares)
