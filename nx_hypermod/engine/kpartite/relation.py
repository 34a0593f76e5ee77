"""Weighted k-tuples, and their reduction to blocks."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..numbering.rows import distinct_rows

# For each type, a gapless label for each node.
Labels: TypeAlias = list[Ids]


class ByNode(NamedTuple):
    """Node v of one type is in the tuples ``starts[v]:starts[v + 1]``."""

    starts: Offsets
    others: list[Ids]  # their members of each other type
    counts: Floats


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
    def by_node(self) -> list[ByNode]:
        """For each type, the tuples in the order of its nodes."""
        found = []
        for kind, (own, sizes) in enumerate(zip(self.members, self.sizes, strict=True)):
            order = own.argsort(kind="stable")
            starts = np.concatenate([[0], np.bincount(own, minlength=len(sizes)).cumsum()])
            others = [members[order] for t, members in enumerate(self.members) if t != kind]
            found.append(ByNode(starts, others, self.counts[order]))
        return found

    @cached_property
    def log_factorials(self) -> Floats:
        """Of every count up to the total. Only the corrected length needs them."""
        from scipy.special import gammaln

        return gammaln(np.arange(self.total + 1 if self.is_corrected else 0.0) + 1)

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
        columns = [own.take(members) for own, members in zip(labels, self.members, strict=True)]
        blocks, distinct = distinct_rows(columns)
        counts = np.bincount(blocks, self.counts).astype(np.float64, copy=False)
        reduced = Relation(distinct, counts, self.community_sizes(labels), self.is_corrected)
        reduced.log_factorials = self.log_factorials
        return reduced


def cells_of(members: Sequence[Ids], sizes: Sequence[Floats]) -> Floats:
    """For each row of nodes, the product of their sizes."""
    cells = np.ones(len(members[0]))
    for column, own in zip(members, sizes, strict=True):
        cells *= own[column]
    return cells
