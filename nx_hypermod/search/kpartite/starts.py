"""Which partitions to descend from: groups of alike nodes at several scales, then splits."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.kpartite.relation import Labels, Relation
from ...engine.levels.level import compact
from ...models.kpartite import length_of
from .. import tuning
from ..embedding import embedding
from .descent import Descent, Found
from .spectral import clusters, partner_matrices, rest_matrices


def minimise(
    relation: Relation, rng: np.random.Generator, on_descent: Callable[[], None]
) -> Labels:
    """The shortest partition found. It is one block only if nothing shorter was."""
    if relation.total == 0:
        return relation.one_block()
    return _Search(relation, rng, on_descent).run()


class _Search:
    def __init__(
        self, relation: Relation, rng: np.random.Generator, on_descent: Callable[[], None]
    ) -> None:
        self._relation, self._rng = relation, rng
        self._descent = Descent(relation, rng, on_descent)
        self._best = Found(length_of(relation, relation.one_block()), relation.one_block())
        # More blocks than this cost more to count than one block costs in all.
        self._most_blocks = self._best.length / math.log1p(relation.total)
        self._most_groups = max(self._most_blocks ** (1 / len(relation.sizes)), 2)
        work = (int(relation.total) + 1000) * len(relation.sizes) ** 2
        self._patience = min(tuning.PATIENT_WORK // work + 1, tuning.MAX_PATIENCE)
        self._pace = tuning.THOROUGH if self._patience > 1 else tuning.BRISK
        degree = relation.total / sum(map(len, relation.sizes))
        self._tolerance = max(self._pace.trial_nats * degree, tuning.FINE_NATS)

    def run(self) -> Labels:
        views = [self._embedded(partner_matrices(self._relation))]
        self._try_scales(views[0])
        if len(self._relation.sizes) > 2 and (matrices := rest_matrices(self._relation)):
            views.append(self._embedded(matrices))
            # If every type is divided already, the splits will find what only this view shows.
            if not all(own.any() for own in self._best.labels):
                self._try_scales(views[1])
        pace, failures = self._pace, 0
        for _ in range(tuning.MAX_SPLIT_CYCLES):
            starts = self._splits(views, self._patience > 1)
            gains = [self._try(labels, pace.split_shares) for labels in starts]
            if (fewer := self._descent.merged(self._best.labels, tuning.OVERCHARGE)) is not None:
                gains.append(self._try(fewer, ()))
            failures = 0 if max(gains) > pace.least_gain * self._best.length else failures + 1
            if failures == self._patience:
                break
        return self._descent.finish(self._best.labels, pace.last_nats).labels

    def _embedded(self, matrices: list[Any]) -> list[Floats]:
        rank = min(int(self._most_groups) + 4, tuning.MAX_RANK)
        return [embedding(matrix, rank, tuning.POWER_ITERATIONS, self._rng) for matrix in matrices]

    def _try(self, labels: Labels, shares: Sequence[float]) -> float:
        """Descend, and keep the result if it is the best; return what it gains."""
        found = self._descent.descend(labels, shares, self._tolerance)
        gain = self._best.length - found.length
        if gain > 1e-6:
            self._best = found
        return gain

    def _try_scales(self, points: list[Floats]) -> None:
        """Start from ever more groups of each type, until far fewer than that survive."""
        count = 2
        while count <= 2 * self._most_groups:
            labels = [clusters(own[:, :count], count, self._rng) for own in points]
            self._try(labels, self._pace.scale_shares)
            if (
                count >= 16
                and count >= 2 * max(int(own.max()) + 1 for own in self._best.labels) > 2
            ):
                return
            count = max(count + 1, int(count * self._pace.scale_step))

    def _splits(self, views: list[list[Floats]], afresh: bool) -> Iterator[Labels]:
        """Ways to divide the communities of whichever partition is the best at the time."""
        rng = self._rng
        for points in views:
            pairs = zip(self._best.labels, points, strict=True)
            yield [_halved_by_likeness(labels, own) for labels, own in pairs]
        for kind, (starts, *_) in enumerate(self._relation.by_node):
            labels = list(self._best.labels)
            # Unless blocks are degree-corrected, busy nodes often belong apart from quiet ones.
            keys = np.diff(starts) * rng.integers(2) + rng.random(len(starts) - 1)
            labels[kind] = _halved(labels[kind], keys)
            yield labels
        if afresh:
            # Two types may be worth merging only together.
            yield [labels * np.uint32(rng.integers(2)) for labels in self._best.labels]
            counts = rng.integers(2, int(self._most_groups) + 2, len(self._relation.sizes))
            pairs = zip(counts, self._relation.sizes, strict=True)
            yield [compact(rng.integers(count, size=len(sizes)))[0] for count, sizes in pairs]


def _halved(labels: Ids, keys: Floats) -> Ids:
    """Each community split at its mean key."""
    means = np.bincount(labels, keys) / np.bincount(labels)
    return compact(2 * labels + (keys > means[labels]))[0]


def _halved_by_likeness(labels: Ids, points: Floats) -> Ids:
    """Each community split across the axis along which its points spread most."""
    keys = np.empty(len(labels))
    for members in np.split(labels.argsort(kind="stable"), np.bincount(labels).cumsum()[:-1]):
        centred = points[members] - points[members].mean(axis=0)
        keys[members] = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]
    return _halved(labels, keys)
