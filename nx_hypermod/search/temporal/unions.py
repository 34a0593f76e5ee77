"""Which tracks are one community, and when.

A *track* is a label that nodes keep. Two communities that merge go on as two tracks, of which one
leads, so that no node has to change its label. A community that splits was two tracks all along.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Flags, Floats, Ids, Offsets
from ...engine.temporal.paths import best_runs

# The last time of a run that never ends.
FOREVER = 2**32 - 1


class Runs(NamedTuple):
    """Each track follows its leader from a first time to a last. No two runs of a track overlap."""

    tracks: Ids
    firsts: Ids
    lasts: Ids
    leaders: Ids  # each is below its track, so that none comes to follow itself

    @classmethod
    def of(cls, *columns: Ids | Offsets) -> "Runs":
        """In order of track and time, as `leaders_of` needs them."""
        order = np.lexsort((columns[1], columns[0]))
        return cls(*(column[order].astype(np.uint32) for column in columns))

    def only(self, is_kept: Flags) -> "Runs":
        """Without the others."""
        return Runs(*(column[is_kept] for column in self))

    def shortened(self) -> "Runs":
        """By one time at each merge and each split."""
        firsts = self.firsts + (self.firsts > 0)
        lasts = self.lasts.astype(np.int64) - (self.lasts < FOREVER)
        own = self._replace(firsts=firsts, lasts=lasts.astype(np.uint32))
        return own.only(firsts <= lasts)

    def are_lifelong(self) -> Flags:
        """Whether each covers all times."""
        return (self.firsts == 0) & (self.lasts == FOREVER)


class Series(NamedTuple):
    """Pairs of tracks, with an entry for each time that has both. In order of pair and time."""

    lower: Ids
    higher: Ids
    times: Ids

    def best_apart(self, gains: Floats, cost: float) -> Flags:
        """When each pair is apart, if that has these gains, and each merge or split this cost."""
        starts = np.append(np.flatnonzero(self._are_first()), len(gains))
        is_apart = np.empty(len(gains), np.bool_)
        best_runs(starts, np.ascontiguousarray(gains), cost, is_apart, np.empty(len(gains)))
        return is_apart

    def runs(self, is_one: Flags) -> Runs:
        """Those of the entries at which a pair is one. Each lasts until the pair is next apart."""
        is_first = self._are_first()
        is_last = np.roll(is_first, -1)
        begins = is_one & (is_first | ~np.roll(is_one, 1))
        ends = is_one & (is_last | ~np.roll(is_one, -1))
        firsts = np.where(is_first, 0, self.times)
        lasts = np.where(is_last, FOREVER, np.roll(self.times, -1).astype(np.int64) - 1)
        return Runs.of(self.higher[begins], firsts[begins], lasts[ends], self.lower[begins])

    def totals(self, values: Floats | Flags) -> Floats:
        """For each entry, the sum over its pair."""
        return np.bincount(self.lower, values)[self.lower].astype(np.float64)

    def _are_first(self) -> Flags:
        return np.diff(self.lower, prepend=-1) != 0


def leaders_of(unions: list[Runs], tracks: Ids, times: Ids | Offsets) -> Ids:
    """The track that leads the community of each of these, at its time."""
    before, leaders = None, tracks
    while before is None or (before != leaders).any():
        before = leaders
        for runs in (runs for runs in unions if len(runs.tracks)):
            run = codes_of(runs.tracks, runs.firsts).searchsorted(codes_of(leaders, times), "right")
            is_led = (run > 0) & (runs.tracks[run - 1] == leaders) & (times <= runs.lasts[run - 1])
            leaders = np.where(is_led, runs.leaders[run - 1], leaders)
    return leaders


def codes_of(tracks: Ids, times: Ids | Offsets) -> Offsets:
    """Numbers that sort by track, and then by time."""
    return tracks.astype(np.int64) << 32 | times
