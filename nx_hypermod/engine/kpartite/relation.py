"""Weighted k-tuples, their reduction to blocks, and their description length."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..numbering.rows import distinct_rows
from .binomials import histogram_cost, sum_log_choose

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

    def cells(self) -> Floats:
        """The number of original tuples that each tuple could stand for."""
        return cells_of(self.members, self.sizes)

    def length(self, labels: Labels) -> float:
        """``sum_t n_t log c_t + prod_t c_t log(m + 1) + sum_blocks log C(N, A)``, or corrected."""
        blocks = self.reduced(labels)
        names = sum(sizes.sum() * math.log(len(sizes) or 1) for sizes in blocks.sizes)
        if self.is_corrected:
            return float(names + self._corrected_length(blocks))
        counts = math.prod(map(len, blocks.sizes)) * math.log1p(self.total)
        return float(names + counts + sum_log_choose(blocks.cells(), blocks.counts))

    def _corrected_length(self, blocks: "Relation") -> float:
        """The degrees, each as likely; the blocks' counts; and the tuples, given both."""
        from scipy.special import gammaln

        if self.total == 0:
            return 0.0
        nodes = np.array([len(sizes) for sizes in self.sizes], np.float64)
        length = sum_log_choose(nodes + self.total - 1, nodes - 1)
        block_count = float(math.prod(map(len, blocks.sizes)))
        length += histogram_cost(block_count, float(len(blocks.counts)), self.total)
        for relation, sign in ((blocks, 1), (self, -1)):
            for members in relation.members:
                length += sign * gammaln(np.bincount(members, relation.counts) + 1).sum()
        return float(length - gammaln(blocks.counts + 1).sum())


def cells_of(members: Sequence[Ids], sizes: Sequence[Floats]) -> Floats:
    """For each row of nodes, the product of their sizes."""
    cells = np.ones(len(members[0]))
    for column, own in zip(members, sizes, strict=True):
        cells *= own[column]
    return cells
