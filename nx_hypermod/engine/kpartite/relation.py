"""Weighted k-tuples, and their reduction to blocks."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..numbering.rows import distinct_rows

# For each type, a gapless label for each node.
Labels: TypeAlias = list[Ids]


class Relation:
    """Distinct tuples over nodes that may each stand for many.

    Tuple i holds node ``members[t][i]`` of each type t, and stands for ``counts[i]`` tuples.
    Its length is the paper's, or the degree-corrected one.
    """

    def __init__(
        self, members: list[Ids], counts: Floats, sizes: list[Floats], is_corrected: bool = False
    ) -> None:
        self.members, self.counts, self.sizes = members, counts, sizes
        self.total, self.is_corrected = float(counts.sum()), is_corrected

    @cached_property
    def by_node(self) -> list[tuple[Offsets, Ids]]:
        """For each type, the tuples in the order of their nodes, and where each node's begin."""
        return [
            (
                np.concatenate([[0], np.bincount(members, minlength=len(sizes)).cumsum()]),
                members.argsort(kind="stable").astype(np.uint32),
            )
            for members, sizes in zip(self.members, self.sizes, strict=True)
        ]

    def singletons(self) -> Labels:
        """Every node alone."""
        return [np.arange(len(sizes), dtype=np.uint32) for sizes in self.sizes]

    def one_block(self) -> Labels:
        """One community of each type."""
        return [np.zeros(len(sizes), np.uint32) for sizes in self.sizes]

    def community_sizes(self, labels: Labels) -> list[Floats]:
        """The number of original nodes in each community."""
        pairs = zip(labels, self.sizes, strict=True)
        return [np.bincount(own, sizes).astype(np.float64, copy=False) for own, sizes in pairs]

    def reduced(self, labels: Labels) -> "Relation":
        """The relation whose nodes are the communities, and whose tuples are the filled blocks."""
        columns = [own[members] for own, members in zip(labels, self.members, strict=True)]
        blocks, distinct = distinct_rows(columns)
        counts = np.bincount(blocks, self.counts).astype(np.float64, copy=False)
        return Relation(distinct, counts, self.community_sizes(labels), self.is_corrected)


def cells_of(members: Sequence[Ids], sizes: Sequence[Floats]) -> Floats:
    """For each row of nodes, the product of their sizes."""
    cells = np.ones(len(members[0]))
    for column, own in zip(members, sizes, strict=True):
        cells *= own[column]
    return cells
