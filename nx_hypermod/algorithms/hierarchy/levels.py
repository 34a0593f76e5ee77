"""Which levels there are. The widest gap in scale is searched first, until none holds a level."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...convert.communities import canonical_labels
from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...engine.levels.level import mixed
from ...models.attributes.attribute import Attribute
from ...parallel.progress import monitored
from ...parallel.threads import threads_for
from ..attributed.sources import Sources
from ..chance.evidence import weighed_edges
from ..default.evident import Evident
from ..default.free import Settings
from ..louvain.optimiser import SearchOptions
from .attributed import AttributedSteps
from .steps import Steps, is_divided, parents

# More levels than this are too many to read, and closer ones are hard to tell apart.
MOST_LEVELS, CLEARLY_FINER = 6, 1.3


class Levels(NamedTuple):
    """Nested partitions, coarsest first, with canonical labels.

    Each has the bits that it adds to the next coarser. The one that they were found from is as it
    was given, with its evidence.
    """

    partitions: list[Evident]
    origin: int  # the position of that one


def levels_around(
    incidence: Incidence,
    found: Evident,
    options: SearchOptions,
    attributes: Sequence[Attribute] = (),
) -> Levels:
    """A partition that is no better than chance has no other level."""
    found = found._replace(labels=canonical_labels(found.labels))  # the search depends on the order
    if found.bits <= 0:
        return Levels([found], 0)
    with threads_for(options.n_jobs), monitored(None, options.progress) as monitor:
        settings = Settings(options, False, monitor)
        return _Hierarchy(steps_from(found.labels, incidence, attributes, settings), found).filled()


def steps_from(
    origin: Ids, incidence: Incidence, attributes: Sequence[Attribute], settings: Settings
) -> Steps:
    """With the attributes, if any counts."""
    sources = Sources(weighed_edges(incidence), attributes)
    if sources.attributes:
        return AttributedSteps(sources, origin, settings)
    return Steps(sources.counted, origin, settings)


def effective_number(labels: Ids) -> float:
    """``exp(entropy)``: the number of equal communities that would say as much of a node."""
    shares = np.bincount(labels) / len(labels)
    return math.exp(-shares @ np.log(shares))


class _Hierarchy:
    """Gap i lies above level i. The first reaches to one community, and the last to singletons."""

    def __init__(self, steps: Steps, found: Evident) -> None:
        self._steps, self._divisions = steps, steps.divisions()
        self._levels, self._origin, self._is_open = [found], 0, [True, True]
        self._node_count = len(found.labels)

    def filled(self) -> Levels:
        while len(self._levels) < MOST_LEVELS and any(self._is_open):
            scales = [1, *(effective_number(x.labels) for x in self._levels), self._node_count]
            gap = int(np.argmax(np.divide(scales[1:], scales[:-1]) * self._is_open))
            if self._fill(gap):
                self._is_open.insert(gap, True)
            else:
                self._is_open[gap] = False
        levels = [Evident(canonical_labels(labels), bits) for labels, bits in self._levels]
        return Levels(levels, self._origin)

    def _fill(self, gap: int) -> bool:
        """Add a level in the gap, if the data has one."""
        if gap == len(self._levels):
            return self._add_finest()
        fine = self._levels[gap].labels
        coarse = self._levels[gap - 1].labels if gap else np.zeros_like(fine)
        if (middle := self._between(coarse, fine)) is None:
            return False
        add = self._add_coarser if gap <= self._origin else self._add_finer
        return add(gap, coarse, middle, fine)

    def _between(self, coarse: Ids, fine: Ids) -> Ids | None:
        """A partition that is too like one end is a step on the way to the next."""
        upper, lower = coarse, fine
        if effective_number(fine) < CLEARLY_FINER**2 * effective_number(coarse):
            return None
        while (middle := self._steps.grouped(upper, lower)) is not None:
            if not _are_apart(coarse, middle):
                upper = middle
            elif not _are_apart(middle, fine):
                lower = middle
            else:
                return middle
        return None

    def _add_finest(self) -> bool:
        coarse = self._levels[-1].labels
        for fine in self._divisions:
            if _are_apart(coarse, fine):
                nats = self._steps.nats_of_parts(coarse, fine)
                # What took several steps must also pay as one.
                if _are_apart(coarse, fine := mixed(coarse, fine, nats[coarse] > 0)):
                    self._levels.append(_level(fine, nats[nats > 0].sum()))
                    return True
        return False

    def _add_finer(self, gap: int, coarse: Ids, middle: Ids, fine: Ids) -> bool:
        """A community keeps its new parts only if they pay, and their own parts still do."""
        upper = self._steps.nats_of_parts(coarse, middle)
        lower = self._steps.nats_of_parts(middle, fine)
        fails = is_divided(coarse, middle) & (upper <= 0)
        fails[parents(coarse, middle)[is_divided(middle, fine) & (lower <= 0)]] = True
        if fails.any():
            middle = mixed(middle, coarse, fails[coarse])
            upper, lower = upper[~fails], self._steps.nats_of_parts(middle, fine)
        if not _are_apart(coarse, middle):
            return False
        self._levels[gap : gap + 1] = _level(middle, upper.sum()), _level(fine, lower.sum())
        return True

    def _add_coarser(self, gap: int, coarse: Ids, middle: Ids, fine: Ids) -> bool:
        """It must pay, and a coarser level below it must still do so."""
        steps = [(coarse, middle), (middle, fine)] if gap < self._origin else [(coarse, middle)]
        levels = [_level(own, self._steps.nats_of_groups(above, own)) for above, own in steps]
        if min(level.bits for level in levels) <= 0:
            return False
        self._levels[gap : gap + len(levels) - 1] = levels
        self._origin += 1
        return True


def _are_apart(coarse: Ids, fine: Ids) -> bool:
    return effective_number(fine) >= CLEARLY_FINER * effective_number(coarse)


def _level(labels: Ids, nats: float) -> Evident:
    return Evident(labels, float(nats) / math.log(2))
