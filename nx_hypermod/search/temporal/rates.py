"""The parameters that propagation fits as it goes, by expectation and maximisation."""

import math
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.temporal.paths import Posterior
from ...models.evidence.regions import sums
from ...models.temporal.slices import Slices, cells_of
from .. import tuning

# Hazards under which no node keeps its label, few do, and all do.
_CERTAIN, _LIKELY, _LEAST = 20.0, 3.0, 1e-9


class Rates(NamedTuple):
    """How members follow their fellows, and how nodes change and visit."""

    cohesions: Floats  # by band of sizes
    hazards: Floats  # by time: a node keeps its label into it with the chance exp(-hazard)
    visits: Floats  # by time

    @classmethod
    def first(
        cls, band_count: int, time_count: int, coupling: float | None, is_sure: bool
    ) -> "Rates":
        """For a start that ``is_sure``, or not. Under a given coupling there are no visitors."""
        hazard = min(tuning.FIRST_CHANGES / time_count, tuning.MOST_FIRST_HAZARD)
        hazard, visits = hazard if is_sure else tuning.LOOSE_HAZARD, tuning.FIRST_VISITS
        if coupling is not None:
            hazard, visits = -math.log(coupling) if coupling else _CERTAIN, 0.0
        cohesions = np.full(band_count, tuning.FIRST_COHESION)
        return cls(cohesions, np.full(time_count, hazard), np.full(time_count, visits))

    def keeps(self, slices: Slices) -> Floats:
        """By appearance, the chance that it has kept the label of the one before."""
        elapsed = np.diff(self.hazards.cumsum()[slices.times], prepend=0)
        return np.exp(-np.maximum(elapsed, _LEAST)) * slices.follows

    def visiting(self, slices: Slices) -> Floats:
        """By appearance, the chance of a visit. Only a return could tell one from a change."""
        return self.visits[slices.times] * slices.is_inner

    def refitted(self, slices: Slices, keeps: Floats, found: Posterior) -> "Rates":
        """With the hazards and the visits that a posterior expects.

        A step over several times that was redrawn held ``hazard / (1 - keep)`` draws in each.
        """
        later = slices.later
        draws = self.hazards * slices.spanning(found.redrawn[later] / (1 - keeps[later]))
        hazards = _shrunk(draws, slices.spans, (draws.sum() + 1) / (slices.spans.sum() + 1))
        visitors, inner = (sums(x, slices.times) for x in (found.visiting, slices.is_inner))
        visits = _shrunk(visitors, inner, visitors.sum() / max(inner.sum(), 1))
        # Where most nodes seem to be away, the communities are simply others.
        is_apart = visits > tuning.MOST_VISITS
        hazards[is_apart | np.append(False, is_apart[:-1])], visits[is_apart] = _LIKELY, _LEAST
        return self._replace(hazards=hazards, visits=visits)

    def without_visitors(self) -> "Rates":
        """Each visit becomes a change there and a change back. Fitting never revives them."""
        hazards = self.hazards + self.visits + np.roll(self.visits, 1)
        return self._replace(hazards=hazards, visits=np.zeros_like(self.visits))

    def coupling(self, slices: Slices) -> float:
        """The mean chance that a node keeps its label from one time to the next."""
        return float(np.average(np.exp(-self.hazards[1:]), weights=slices.spans[1:] + _LEAST))


def has_visitors(slices: Slices, shown: Ids) -> bool:
    """Whether more nodes return straight to a label than would among those that simply move.

    Without this test, fitting would take the chance returns of fast change for visits.
    """
    from scipy.special import pdtrc

    times, cells = slices.times, cells_of(shown, slices.times)[0]
    has_moved = slices.follows & (shown != np.roll(shown, 1))
    moving = sums(has_moved, times) / np.maximum(sums(slices.follows, times), 1)
    shares, away = np.bincount(cells)[cells] / slices.sizes[times], has_moved & slices.is_inner
    before, after = np.flatnonzero(away) - 1, np.flatnonzero(away) + 1
    goes_back = shares[before] / np.maximum(1 - shares[away], shares[before])  # if it moves at all
    returns, expected = (shown[before] == shown[after]).sum(), moving[times[after]] @ goes_back
    return bool(returns > 0 and pdtrc(returns - 1, expected) < tuning.FALSE_VISITORS)


def _shrunk(counts: Floats, among: Floats, usual: float) -> Floats:
    return (counts + tuning.USUAL_FOR_RATES * usual) / (among + tuning.USUAL_FOR_RATES)
