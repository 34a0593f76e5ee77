"""Births, deaths, merges and splits: the changes of whole communities that chance would not make.

A birth is a death with time reversed, and a split is a merge, so only those two are looked for.
"""

from typing import NamedTuple

import numpy as np

from ...core.splits import count_splits, largest_in_each_row
from ...engine.arrays import Flags, Floats, Ids, Offsets
from ...engine.levels.level import compact
from ..evidence.regions import sums
from .lineage import CONTINUITY, Lives, lives_of
from .slices import Slices

# How many events of each kind chance alone may be expected to make in a whole timeline.
FALSE_EVENTS = 0.02


class Endings(NamedTuple):
    """Each of these labels is present at its time, and not at the next."""

    labels: Offsets
    times: Offsets
    heirs: Offsets  # the label that it merges into; or -1, if it dies
    is_final: Flags  # it never comes back


def endings(slices: Slices, labels: Ids) -> Endings:
    """The merges and the deaths of gapless labels."""
    return _endings(slices.follows, slices.times, labels, slices.activities)


def beginnings(slices: Slices, labels: Ids) -> Endings:
    """The splits and the births: each label is absent just before, and its heir is its parent."""
    last, follows = np.uint32(slices.time_count - 1), np.roll(slices.follows, -1)
    found = _endings(
        follows[::-1], last - slices.times[::-1], labels[::-1], slices.activities[::-1]
    )
    return found._replace(times=int(last) - found.times)


def _endings(follows: Flags, times: Ids, labels: Ids, activities: Floats) -> Endings:
    count, labels = int(labels.max()) + 1, _with_remnants_apart(labels, times)
    lives = lives_of(labels, times)
    heirs = _heirs(lives, np.flatnonzero(follows), times, labels)
    heirs[heirs >= count] = -1
    is_last, is_event = np.zeros((2, len(heirs)), np.bool_)
    is_last[lives.lasts], is_event[lives.lasts] = True, _dies(lives, activities)
    cells = np.flatnonzero((is_event | (heirs >= 0)) & (lives.labels < count))
    own, at = (x[cells].astype(np.int64) for x in (lives.labels, lives.times))
    return Endings(own, at, heirs[cells], is_last[cells])


def _with_remnants_apart(labels: Ids, times: Ids) -> Ids:
    """A life is over once all that is left of it is too little to continue it."""
    lives = lives_of(labels, times)
    passed = lives.sizes.cumsum()
    is_over = passed[lives.lasts[lives.labels]] - passed < CONTINUITY * lives.sizes
    earlier = is_over.cumsum() - is_over
    is_remnant = earlier > earlier[lives.firsts[lives.labels]]
    return compact(labels + is_remnant[lives.cells] * np.uint32(len(lives.firsts)))[0]


def _dies(lives: Lives, activities: Floats) -> Flags:
    """By label. If its m hyperedges could fall anywhere from its first time on, they all fall in a
    life that has the share f of the data with the chance ``f**m``.
    """
    by_cell = sums(activities, lives.cells)
    elapsed = np.append(0, sums(by_cell, lives.times).cumsum())
    before = elapsed[lives.times[lives.firsts]]
    lived = (elapsed[lives.times[lives.lasts] + 1] - before + 1e-9) / (elapsed[-1] - before + 1e-9)
    return lived ** sums(by_cell, lives.labels) * len(lived) < FALSE_EVENTS


def _heirs(lives: Lives, later: Offsets, times: Ids, labels: Ids) -> Offsets:
    """By cell: the label in which most of its nodes are next seen, while its own is absent; or -1.

    They must be too many to have moved there one by one, at the rate at which other nodes move.
    """
    from scipy.special import bdtrc

    heirs = np.full(len(lives.sizes), -1)
    sources, targets, width = labels[later - 1], labels[later], np.int64(times.max()) + 1
    codes = lives.labels * width + lives.times
    latest = codes.searchsorted(sources * width + times[later], "right") - 1
    if not (is_lost := lives.times[latest] < times[later]).any():
        return heirs
    cells, others, counts = flows = count_splits(latest[is_lost], targets[is_lost])
    cells, others, counts = (x[largest_in_each_row(cells, others, counts, 1)] for x in flows)
    # A node that is absent as long as its community is, and returns to it, has not left.
    stays = later[sources == targets]
    away, back = (np.bincount(lives.cells[x], minlength=len(heirs)) for x in (stays - 1, stays))
    members = (np.bincount(latest[is_lost], minlength=len(heirs)) + (away - back).cumsum())[cells]
    members = np.maximum(members, lives.sizes[cells])
    churn = ((sources != targets)[~is_lost].sum() + 1) / ((~is_lost).sum() + 2)
    present = sums(np.bincount(times)[lives.times], lives.labels)
    shares = (sums(lives.sizes, lives.labels) / present)[others]
    is_rare = bdtrc(counts - 1, members, churn * shares) * len(cells) < FALSE_EVENTS
    # An heir that begins only now has taken its place, which is no merge.
    is_older = lives.times[lives.firsts[others]] <= lives.times[cells]
    is_merge = is_rare & is_older & (counts > np.maximum(members * (1 - churn) / 2, 1))
    heirs[cells[is_merge]] = others[is_merge]
    return heirs
