"""Categories, tags and words: each node has some *tokens*, and a category is a single one.

A community's distribution of tokens comes from a Dirichlet prior, and its members are described in
turn, each by those before it (Newman and Clauset 2016). Under the strength m, a token that the
share f of the other nodes have, and c of the earlier members, saves ``log(1 + c / (m f))``. Each of
a node's tokens also loses ``log(1 + N / (m L))``, where the earlier members have N tokens and the
mean node has L. If f counted the node itself, few nodes would seem to avoid each other's tokens.
"""

from typing import Any, Self

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.levels.level import coarse_labels
from ...engine.numbering.rows import distinct_rows
from ...engine.products import chosen_sums, pattern_of
from ..evidence.regions import sums
from .column import STRENGTHS, Column, net_of_parameter, summing


class Tokens(Column):
    """``rows`` is a sparse matrix of nodes by tokens, whose entries are 1 unless it was `merged`.

    No token is in two regions.
    """

    def __init__(self, rows: Any, regions: Ids | None = None) -> None:
        self.rows = rows
        self.regions = np.zeros(rows.shape[0], np.uint32) if regions is None else regions
        self._lengths = rows.sum(axis=1)
        self._squares = rows if (rows.data == 1).all() else rows.power(2)
        self.has_value = self._lengths > 0
        self._counts = sums(self.has_value, self.regions)
        self._mean_lengths = sums(self._lengths, self.regions) / np.maximum(self._counts, 1)
        regions = np.zeros(rows.shape[1], np.uint32)
        regions[rows.indices] = np.repeat(self.regions, np.diff(rows.indptr))
        totals, squares = (_as_ids(own.sum(axis=0)) for own in (rows, self._squares))
        self._repeats = max(float(squares.sum()), 1) / max(float(totals.sum()), 1)
        # Tokens are of one class if they are as common in one region.
        self._classes, (self._class_regions, totals, squares) = distinct_rows(
            [regions, totals, squares]
        )
        of_others = totals - squares / np.maximum(totals, 1)
        other_nodes = np.maximum(self._counts - 1, 1)[self._class_regions]
        self._rates = np.maximum(of_others, 0.5) / other_nodes

    def savings(self, labels: Ids) -> Floats:
        # Where a node has a token several times, those are not so many observations.
        return net_of_parameter(self._by_strength(labels) / self._repeats, self._counts)

    def gains(self, labels: Ids, nodes: Ids, targets: Ids) -> Floats:
        strength, table = self._strength(labels), summing(labels) @ self.rows
        priors = strength * self._rates[self._classes[table.indices]]
        gains, is_home = np.empty(len(nodes)), labels[nodes] == targets
        for chosen, own in ((is_home, 1), (~is_home, 0)):
            values, pairs = np.log1p((table.data - own) / priors), (nodes[chosen], targets[chosen])
            width = table.shape[1]
            gains[chosen] = chosen_sums(
                pattern_of(self.rows), pattern_of(table), values, width, pairs
            )
        others = sums(self._lengths, labels)[targets] - is_home * self._lengths[nodes]
        return gains - self._lengths[nodes] * np.log1p(others / (strength * self._mean_lengths[0]))

    def within(self, nodes: Offsets, regions: Ids) -> Self:
        rows = self.rows[nodes]
        tokens = distinct_rows([np.repeat(regions, np.diff(rows.indptr)), pattern_of(rows)[1]])[0]
        shape = len(nodes), int(tokens.max(initial=0)) + 1
        rows = type(rows)((rows.data, tokens.astype(np.int32), rows.indptr), shape)
        return type(self)(rows[:, np.flatnonzero(np.bincount(tokens) > 1)], regions)

    def merged(self, labels: Ids) -> Self:
        """A token that is common in a community is mostly a copy of another member's.

        Of c, about ``m f log(1 + c / (m f))`` are not, and only those count.
        """
        from scipy.special import digamma

        table = summing(labels) @ self.rows
        priors = self._strength(labels) * self._rates[self._classes[table.indices]]
        table.data = np.rint(priors * (digamma(priors + table.data) - digamma(priors)))
        return type(self)(table)

    def _strength(self, labels: Ids) -> float:
        return float(STRENGTHS[self._by_strength(labels)[0].argmax()])

    def _weigh(self, labels: Ids) -> Floats:
        lengths, squares = sums(self._lengths, labels), sums(self._lengths**2, labels)
        is_shared = lengths**2 > squares
        regions = coarse_labels(self.regions, labels, len(lengths))[is_shared]
        lost = _in_turn(lengths[is_shared], squares[is_shared], self._mean_lengths[regions])
        return self._saved(labels) - summing(regions, len(self._counts)) @ lost

    def _saved(self, labels: Ids) -> Floats:
        """Millions of cells have a few thousand distinct savings, so each is worked out once."""
        adder = summing(labels)
        table = adder @ self.rows
        squares = table.data if self._squares is self.rows else (adder @ self._squares).data
        is_shared = table.data**2 > squares
        keys = self._classes[table.indices[is_shared]], table.data[is_shared], squares[is_shared]
        kinds, (classes, totals, squares) = distinct_rows(list(map(_as_ids, keys)))
        saved = _in_turn(totals, squares, self._rates[classes]) * np.bincount(kinds)[:, None]
        return summing(self._class_regions[classes], len(self._counts)) @ saved


def _in_turn(totals: Any, squares: Any, usual: Floats) -> Floats:
    """By cell and strength m: ``sum t log(1 + i t / (m u))``, over the members i = 0, 1, ...

    Here u is usual for a node. Members are taken to bring equal amounts t, which have the same
    total and the same sum of squares as the true ones.
    """
    from scipy.special import gammaln

    each = (squares / totals)[:, None]
    members, prior = totals[:, None] / each, STRENGTHS * usual[:, None] / each
    return each * (gammaln(prior + members) - gammaln(prior) - members * np.log(prior))


def _as_ids(counts: Any) -> Ids:
    return np.minimum(counts, 2**32 - 1).astype(np.uint32)
