"""Where the search through time starts: from the partitions of the best length of window.

Pooled times give the surest communities, if those last. Shorter windows take over only if they
explain their hyperedges better, though each pays for its own labels.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import coarse_labels, compact
from ...models.temporal.lineage import joined
from ...models.temporal.model import SlicedModel
from ...models.temporal.slices import Slices, cells_of
from ...parallel.monitor import Monitor
from .. import tuning
from ..scan import ResolutionScan


class Start(NamedTuple):
    """A gapless track for each appearance."""

    tracks: Ids
    beats_chance: bool


class _Windows:
    """So many runs of times, which are searched at once, at one resolution."""

    def __init__(
        self,
        windows: Slices,
        places: Ids,
        rival: Ids,
        seed: np.random.SeedSequence,
        monitor: Monitor,
    ) -> None:
        """The ``rival`` labels each appearance, and no node changes its label within a window."""
        self._windows, self._places = windows, places
        self.rival = compact(coarse_labels(rival, places, len(windows.nodes)))[0]
        self.model = SlicedModel(windows, self.rival)
        self.scan = ResolutionScan(self.model.projection(), seed, monitor)

    def start(self) -> Start:
        """With the communities of one window matched to those of the next."""
        best = self.scan.rough_best(lambda x, _: self.model.fit(x), tuning.DEFAULT_STEPS, stride=1)
        tracks = joined(self._windows, cells_of(best.labels, self._windows.times)[0])
        return Start(tracks[self._places], best.score > 0)


def each_time_alone(
    slices: Slices, pooled: Ids, seed: np.random.SeedSequence, monitor: Monitor
) -> Start:
    """From a window for each time."""
    return _Windows(*slices.in_windows(slices.time_count), pooled, seed, monitor).start()


def best_start(
    slices: Slices, pooled: Start, cost: float, seed: np.random.SeedSequence, monitor: Monitor
) -> Start:
    """The pooled partition, whose labels have this cost; or those of shorter windows."""
    labels, best = pooled.tracks, None
    for count in _window_counts(slices.time_count):
        windows, places = slices.in_windows(count)
        if windows.edges is None:
            continue
        shorter = _Windows(windows, places, labels, seed, monitor)
        own = shorter.model.fit(shorter.scan.at(0))
        so_far = shorter.model.fit(shorter.rival).scale - cost
        if own.score > max(so_far, 0):
            labels, cost, best = own.labels[places], own.scale - own.score, shorter
        elif so_far > 0:
            break
    return pooled if best is None else best.start()


def _window_counts(time_count: int) -> list[int]:
    """Ever more, up to one for each time. A step that would come close to that goes all the way."""
    counts = [tuning.WINDOW_RATIO]
    while 1.5 * counts[-1] <= time_count:
        counts.append(counts[-1] * tuning.WINDOW_RATIO)
    return [*counts[:-1], time_count]
