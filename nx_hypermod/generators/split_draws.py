"""Drawing the hyperedges of any symmetric model, by undoing the sums in `engine.symmetric`."""

import numpy as np

from ..engine.arrays import Floats, Ids, Offsets
from ..engine.blockmodel.symmetric.splits import running_log_chances
from ..models.blockmodel.affinities import Affinity, Class
from ..models.blockmodel.general import split_classes
from .groups import Groups


class SplitDraws:
    """Its kinds of hyperedge are the splits."""

    def __init__(self, affinity: Affinity, sizes: list[int], groups: Groups) -> None:
        self._groups, self._classes = groups, split_classes(affinity, sizes, len(groups.shares))
        self._table = self._classes.table
        self._running = running_log_chances(self._table, groups.shares)

    def kinds(self, size: int) -> tuple[list[Class], Floats]:
        """The class of each kind, and the log of its chance."""
        _, splits, numbers, classes = self._classes
        own = self._table.sizes[splits] == size
        return [classes[number] for number in numbers[own]], self._running[-1, splits[own]]

    def members(self, size: int, numbers: Offsets, rng: np.random.Generator) -> Ids:
        """A row of members for each hyperedge, given how many there are of each kind.

        Each step draws the last group that an edge meets, and then which part of it lies there.
        """
        steps = self._table.steps
        splits = np.repeat(np.flatnonzero(self._table.sizes == size), numbers)
        rows, edges = np.empty((len(splits), size), np.int64), np.arange(len(splits))
        groups = np.full(len(splits), len(self._groups.shares))
        while len(edges):
            groups = self._last_groups(splits, groups, rng)
            chosen = self._last_steps(splits, groups, rng)
            splits = steps.sources[chosen].astype(np.int64)
            for offset in range(steps.parts[chosen].max()):
                long = steps.parts[chosen] > offset
                rows[edges[long], self._table.sizes[splits[long]] + offset] = groups[long]
            edges, groups, splits = edges[splits > 0], groups[splits > 0], splits[splits > 0]
        return self._groups.members(rows, rng)

    def _last_groups(
        self, splits: Offsets, constraints: Offsets, rng: np.random.Generator
    ) -> Offsets:
        """Of the first ``limit`` groups, the last met is below j with chance ``F_j / F_limit``."""
        level = self._running[constraints, splits] - rng.standard_exponential(len(splits))
        low, high = np.zeros_like(constraints), constraints - 1
        while (low < high).any():
            middle = (low + high) // 2
            reached = self._running[middle + 1, splits] >= level
            low, high = np.where(reached, low, middle + 1), np.where(reached, middle, high)
        return high

    def _last_steps(self, splits: Offsets, groups: Offsets, rng: np.random.Generator) -> Offsets:
        """One of each split's steps, in proportion to its term in F, by the largest Gumbel."""
        steps, log_shares = self._table.steps, np.log(self._groups.shares)[groups]
        firsts, ends = (steps.targets.searchsorted(splits, side) for side in ("left", "right"))
        chosen, best = firsts, np.full(len(splits), -np.inf)
        for offset in range((ends - firsts).max()):
            step = np.minimum(firsts + offset, ends - 1)
            term = steps.log_ways[step] + steps.parts[step] * log_shares
            term += self._running[groups, steps.sources[step]] + rng.gumbel(size=len(splits))
            better = (term > best) & (firsts + offset < ends)
            chosen, best = np.where(better, step, chosen), np.where(better, term, best)
        return chosen
