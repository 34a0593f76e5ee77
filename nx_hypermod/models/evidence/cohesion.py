"""Which groups of communities hold together, and which of their members belong.

`meetings` knows a community only by its links, and must put each in some group. So those with no
kin make a group of leftovers, or follow one stray link. Their volumes show them up. The *density*
between two sets is the weight of their links over their *room*, the product of their volumes.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.blockmodel.majorities import log_factorials
from ...engine.levels.level import coarse_labels, mixed
from .meetings import Meetings
from .regions import sums

# Real members differ widely in how much they mix, so only one below this share of the group's
# density is taken for a stranger.
_LOOSEST = 0.2
# A share of volume below this is rounding.
_NOTHING = 1e-12


class _Ties(NamedTuple):
    """The links of each of some sets, inside its group and out of it, and the room for them."""

    inside: Floats
    outside: Floats
    room_inside: Floats
    room_outside: Floats

    def saved(self) -> Floats:
        """The nats by which more are inside than their room would give.

        One more link is taken to leave, or a single one inside would be beyond all chance.
        """
        due, leaving = self.room_inside / (self.room_inside + self.room_outside), self.outside + 1
        seen = np.maximum(self.inside / (self.inside + leaving), due)
        return self.inside * np.log(seen / due) + leaving * np.log((1 - seen) / (1 - due))


def cohesive(met: Meetings, groups: Ids) -> Ids:
    """Gapless labels, in which a community is alone unless it belongs to a group that holds.

    A group holds if its links pay for picking out its members. A member belongs if its own links
    pay for picking it, or if they are not far sparser than the group's.
    """
    inside, of_group = met.degrees_within(groups), sums(met.shares, groups)[groups]
    own = _Ties(
        inside=inside,
        outside=np.maximum(met.degrees - inside, 0),
        room_inside=met.shares * np.maximum(of_group - met.shares, _NOTHING),
        room_outside=met.shares * np.maximum(1 - of_group, _NOTHING),
    )
    # What is inside a group was counted at both ends.
    total = _Ties(*(sums(x, groups) / ends for x, ends in zip(own, (2, 1, 2, 1), strict=True)))
    sizes = np.bincount(groups)
    counts = np.bincount(met.regions)[coarse_labels(met.regions, groups, len(sizes))]
    logs = log_factorials(int(counts.max()))
    holds = total.saved() > logs[counts] - logs[sizes] - logs[counts - sizes]
    enough = _LOOSEST * (total.inside / total.room_inside)[groups] * own.room_inside
    belongs = (own.saved() > np.log(counts)[groups]) | (inside > enough)
    return mixed(groups, np.arange(len(groups), dtype=np.uint32), ~(holds[groups] & belongs))


def with_lone_as_one(groups: Ids, regions: Ids) -> Ids:
    """For `Meetings.weigh`: to be in no group is one label, in each region."""
    return mixed(groups, regions, np.bincount(groups)[groups] == 1)
