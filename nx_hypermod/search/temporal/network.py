"""The hyperedges of all times, laid out for sweeps that threads can share."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ...core.incidence import places_in_runs, starts_of
from ...engine.arrays import Floats, Ids, Offsets
from ...engine.evidence.ratios import Observations
from ...engine.jit import edge_batches
from ...engine.temporal.messages import Batch
from ...engine.temporal.options import Surroundings
from ...engine.threads import side_by_side
from ...models.evidence.observations import size_bands
from ...models.evidence.regions import sums
from ...models.temporal.slices import Slices
from ...parallel.monitor import Monitor
from .. import tuning

_Result = TypeVar("_Result")


class Network:
    """Searches only read it. Its parts do not depend on the threads, so neither does a result.

    Paths are read node by node, but hyperedges time by time. So their kernels number the
    appearances by time and then by a likely track, which keeps fellows together in the cache.
    """

    def __init__(
        self, slices: Slices, reading: Observations, tracks: Ids, monitor: Monitor
    ) -> None:
        """``reading`` is one of those of `Slices.edges`."""
        assert slices.edges is not None
        self.slices, self.monitor, count = slices, monitor, len(slices.nodes)
        self.by_time, ranks = np.lexsort((tracks, slices.times)), np.empty(count, np.uint32)
        ranks[self.by_time] = np.arange(count)
        leading = slices.edges.nodes[reading.pins[reading.starts[:-1]]]
        self._order = ranks[leading].argsort(kind="stable")
        lengths = np.diff(reading.starts)[self._order]
        starts, places = gathered(reading.starts, self._order)
        self.members = slices.edges.nodes[reading.pins[places]].astype(np.uint32)  # by pin
        ties = reading.pin_weights[places_in_runs(reading.weight_starts[self._order], lengths)]
        weights = ties, reading.weights[self._order]
        self._edges = Observations(starts, ranks[self.members], *weights, size_bands(lengths))
        self.pin_edges = np.repeat(np.arange(len(lengths), dtype=np.uint32), lengths)
        self.largest, self.band_count = int(lengths.max()), int(self._edges.bands.max()) + 1
        own = starts_of(np.bincount(self.members, minlength=count))
        own_edges = self.pin_edges[self.members.argsort(kind="stable")]
        self.around = Surroundings(slices.follows, starts, self.members, own, own_edges)
        self._parts = _parts(slices.times[leading[self._order]], starts)
        firsts = np.append(np.flatnonzero(~slices.follows), count)
        self._paths = list(pairwise(firsts[_cuts(firsts)].tolist()))

    def weighted(self, factors: Floats) -> tuple[Observations, Floats]:
        """The hyperedges, with a factor for each of the reading's; and each appearance's degree."""
        edges = self._edges._replace(weights=self._edges.weights * factors[self._order])
        amounts = edges.weights[self.pin_edges] * edges.pin_weights
        return edges, sums(amounts, self.members, len(self.slices.nodes)) + 1e-9

    def by_times(self, work: Callable[[list[Batch]], _Result]) -> list[_Result]:
        """Work on the batches of each part's hyperedges. No two parts share a time."""
        self.monitor.on_level()
        return side_by_side([partial(work, part) for part in self._parts])

    def by_nodes(self, work: Callable[[int, int], None]) -> None:
        """Work on ranges of appearances. No two share a node."""
        side_by_side([partial(work, *path) for path in self._paths])


def gathered(starts: Offsets, order: Offsets) -> tuple[Offsets, Offsets]:
    """For runs in another order: where each then begins, and where each of their items was."""
    lengths = np.diff(starts)[order]
    return np.append(0, lengths.cumsum()), places_in_runs(starts[order], lengths)


def _parts(times: Ids, starts: Offsets) -> list[list[Batch]]:
    bounds = np.append(np.flatnonzero(np.diff(times, prepend=-1)), len(times))
    work, cuts = starts * tuning.OPTIONS, bounds[_cuts(starts[bounds])].tolist()
    return [list(edge_batches(work[: last + 1], first)) for first, last in pairwise(cuts)]


def _cuts(starts: Offsets) -> Offsets:
    """The first and the last of these places, and between them one for each part."""
    marks = np.append(np.arange(0, starts[-1], tuning.PINS_PER_PART), starts[-1])
    return np.unique(starts.searchsorted(marks))
