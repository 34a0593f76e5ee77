"""What a partition must meet, and one number for how far it is from that.

The *violation* counts the nodes by which communities are too large or too small, and a usual
community's worth for each that is one too many or too few. Unless it is 0, some move lowers it: of
one node, or where there are too many communities, of a whole one. Fixed nodes need no term, since
they begin in their own communities and never move.
"""

import heapq
from typing import NamedTuple

import numpy as np

from ..engine.arrays import Ids, Offsets
from ..engine.levels.level import coarse_labels, compact
from ..engine.louvain.priced import Bounds


class Constraints(NamedTuple):
    """Bounds, and the nodes of one level as they see them."""

    bounds: Bounds
    loads: Offsets  # how many original nodes each stands for
    fixed: Ids  # 0 for a free node, and otherwise a number for those that it must stay with

    def sizes(self, labels: Ids) -> Offsets:
        """The size of each community."""
        return np.bincount(labels, self.loads).astype(np.int64)

    def violation(self, labels: Ids) -> int:
        """Of gapless labels."""
        return self.bounds.violation(self.sizes(labels))

    def caps_sizes(self) -> bool:
        """Whether a community could be too large."""
        return self.bounds.largest < int(self.loads.sum())

    def bounds_sizes(self) -> bool:
        """Whether any size is ruled out."""
        return self.bounds.smallest > 1 or self.caps_sizes()

    def fixes_all_communities(self) -> bool:
        """Whether every community has fixed nodes."""
        return int(self.fixed.max()) == self.bounds.most

    def relaxed(self, slack: int) -> "Constraints":
        """With sizes that may be off by so many nodes."""
        return self._replace(bounds=self.bounds.relaxed(slack))

    def with_least_size(self, size: int) -> "Constraints":
        """With no community below this size, if that leaves them as sure to be met as they were."""
        blocks, bounds = np.bincount(self.fixed)[1:], self.bounds
        needed = np.maximum(blocks, size).sum() + (bounds.most - len(blocks)) * size
        if size <= bounds.smallest or needed > len(self.loads):
            return self
        return self._replace(bounds=bounds._replace(smallest=size))

    def with_fixed_apart(self, labels: Ids) -> Ids:
        """With each set of fixed nodes taken out, as a community of its own."""
        if not self.fixed.any():
            return compact(labels)[0]
        return compact(np.where(self.fixed > 0, labels.max() + self.fixed, labels))[0]

    def seated(self, labels: Ids) -> Ids:
        """With each set of fixed nodes in the community that holds most of it, if that is free."""
        held = np.flatnonzero(self.fixed)
        if len(held) == 0:
            return compact(labels)[0]
        span, fixed = int(labels.max()) + 1, self.fixed[held].astype(np.int64)
        pairs, counts = np.unique(fixed * span + labels[held], return_counts=True)
        seats, taken = np.arange(fixed.max() + 1) + span, set()
        for pair in pairs[(-counts).argsort(kind="stable")].tolist():
            label, community = divmod(pair, span)
            if seats[label] >= span and community not in taken:
                seats[label] = community
                taken.add(community)
        return compact(np.where(self.fixed > 0, seats[self.fixed], labels))[0]

    def keeps_fixed(self, labels: Ids) -> bool:
        """Whether fixed nodes are together just where they must be."""
        fixed, homes = self.fixed[self.fixed > 0], labels[self.fixed > 0]
        pairs = np.unique(fixed.astype(np.int64) * len(labels) + homes)
        return len(pairs) == len(np.unique(fixed)) == len(np.unique(homes))

    def are_met(self, labels: Ids) -> bool:
        """By gapless labels."""
        return self.violation(labels) == 0 and self.keeps_fixed(labels)

    def split(self, labels: Ids, parts: Ids) -> Ids:
        """With as many of their gapless parts on their own as the bounds allow, largest first.

        What stays of a community is its largest part, or all those that hold fixed nodes.
        """
        bounds, sizes, part_sizes = self.bounds, self.sizes(labels).tolist(), self.sizes(parts)
        homes = coarse_labels(labels, parts, len(part_sizes))
        is_fixed = self.above(parts).fixed > 0
        has_core = np.bincount(homes, is_fixed) > 0
        order = (-part_sizes).argsort(kind="stable")
        for part in order[(part_sizes >= bounds.smallest)[order] & ~is_fixed[order]].tolist():
            home, size = int(homes[part]), int(part_sizes[part])
            if (
                has_core[home]
                and len(sizes) < bounds.most
                and sizes[home] - size >= bounds.smallest
            ):
                sizes[home] -= size
                homes[part] = len(sizes)
                sizes.append(size)
            has_core[home] = True
        return homes[parts]

    def above(self, groups: Ids) -> "Constraints":
        """For the level whose nodes are these gapless groups. None may mix two fixed labels."""
        count, is_fixed = int(groups.max()) + 1, self.fixed > 0
        fixed = np.zeros(count, np.uint32)
        fixed[groups[is_fixed]] = self.fixed[is_fixed]
        return Constraints(self.bounds, self.sizes(groups), fixed)


def new_constraints(smallest: int, largest: int, fewest: int, most: int, fixed: Ids) -> Constraints:
    """For the original nodes."""
    bounds = Bounds(smallest, largest, fewest, most, len(fixed) // fewest + 1)
    return Constraints(bounds, np.ones(len(fixed), np.int64), fixed)


def without_edges(node_count: int, constraints: Constraints | None) -> Ids:
    """Where no hyperedge counts: the most communities, with the free nodes spread evenly."""
    if constraints is None:
        return np.arange(node_count, dtype=np.uint32)
    count, labels = constraints.bounds.most, constraints.fixed - np.uint32(1)
    sizes = np.bincount(constraints.fixed, minlength=count + 1)[1:].tolist()
    smallest = sorted(zip(sizes, range(count), strict=True))
    for node in np.flatnonzero(constraints.fixed == 0).tolist():
        size, labels[node] = smallest[0]
        heapq.heapreplace(smallest, (size + 1, smallest[0][1]))
    return labels
