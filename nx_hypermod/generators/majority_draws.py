"""Drawing the hyperedges of an all-or-nothing or majority model, of any size."""

import numpy as np

from ..engine.arrays import Floats, Ids, Offsets
from ..engine.blockmodel.majorities import class_log_chances, log_factorials
from ..engine.levels.sizes import Sizes
from ..models.blockmodel.affinities import Affinity, Class
from ..models.blockmodel.tabled import MajorityClasses
from .groups import Groups, draws_by_log_odds


class MajorityDraws:
    """Its kinds of hyperedge are the classes: the count of the majority group, or 0."""

    def __init__(self, affinity: Affinity, sizes: list[int], groups: Groups) -> None:
        lengths = np.array(sizes) + 1
        layout = Sizes(np.array(sizes), lengths.cumsum() - lengths, np.ones(len(sizes)))
        table = MajorityClasses(affinity, layout)
        self._groups, self._classes = groups, table.classes
        self._least = dict(zip(sizes, table.least.tolist(), strict=True))
        self._sizes, self._counts = (column[table.places] for column in layout.cells())
        self._log_chances = class_log_chances(layout, table.least, groups.shares)[table.places]
        self._log_factorials = log_factorials(sizes[-1])

    def kinds(self, size: int) -> tuple[list[Class], Floats]:
        """The class of each kind, and the log of its chance."""
        own = slice(*self._sizes.searchsorted([size, size + 1]))
        return self._classes[own], self._log_chances[own]

    def members(self, size: int, numbers: Offsets, rng: np.random.Generator) -> Ids:
        """A row of members for each hyperedge, given how many there are of each kind."""
        blocks = [np.empty((0, size), np.int64)]
        for count, number in zip(self._counts[self._sizes == size], numbers, strict=True):
            if number > 0 and count > 0:
                blocks.append(self._with_majority(size, count, number, rng))
            elif number > 0:
                blocks.append(self._without_majority(size, number, rng))
        return self._groups.members(np.concatenate(blocks), rng)

    def _with_majority(
        self, size: int, count: int, number: int, rng: np.random.Generator
    ) -> Offsets:
        """A group is the majority with odds ``p**c (1 - p)**(d - c)``."""
        shares = self._groups.shares
        log_odds = count * np.log(shares)
        if count < size:
            log_odds += (size - count) * np.log([shares[1:].sum(), *(1 - shares[1:])])
        groups = draws_by_log_odds(log_odds, number, rng)
        others = self._groups.other_than(groups, size - count, rng)
        return np.hstack([np.repeat(groups[:, None], count, axis=1), others])

    def _without_majority(self, size: int, number: int, rng: np.random.Generator) -> Offsets:
        """Draw the counts of the two largest groups exactly, and redraw if a smaller one wins.

        Redrawing alone could take for ever, where one or two groups hold nearly everything.
        """
        rows = self._with_two_largest_short(size, number, rng)
        least, pending = self._least[size], np.arange(number)
        while True:
            ordered = np.sort(rows[pending], axis=1)
            pending = pending[
                (ordered[:, least - 1 :] == ordered[:, : size - least + 1]).any(axis=1)
            ]
            if len(pending) == 0:
                return rows
            rows[pending] = self._with_two_largest_short(size, len(pending), rng)

    def _with_two_largest_short(self, size: int, number: int, rng: np.random.Generator) -> Offsets:
        firsts = np.arange(self._least[size])
        log_odds = np.array([np.logaddexp.reduce(self._log_seconds(size, c)) for c in firsts])
        in_first = np.sort(draws_by_log_odds(log_odds, number, rng))
        in_second = np.concatenate(
            [
                draws_by_log_odds(self._log_seconds(size, count), times, rng)
                for count, times in zip(*np.unique(in_first, return_counts=True), strict=True)
            ]
        )
        rows = (np.arange(size) >= in_first[:, None]).astype(np.int64)
        rest = np.arange(size) >= (in_first + in_second)[:, None]
        if rest.any():
            rows[rest] = self._groups.beyond(2, (int(rest.sum()),), rng)
        return rows

    def _log_seconds(self, size: int, in_first: int) -> Floats:
        """The trinomial odds of each count in the second group, with this count in the first."""
        shares, factorials = self._groups.shares, self._log_factorials
        in_second = np.arange(min(self._least[size], size - in_first + 1))
        in_rest = size - in_first - in_second
        log_odds = in_first * np.log(shares[0]) + in_second * np.log(shares[1])
        log_odds -= factorials[in_first] + factorials[in_second] + factorials[in_rest]
        if len(shares) == 2:
            return np.where(in_rest == 0, log_odds, -np.inf)
        return log_odds + in_rest * np.log(shares[2:].sum())
