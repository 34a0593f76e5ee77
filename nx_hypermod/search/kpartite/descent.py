"""The two phases: move nodes, then move whole communities on the reduced relation."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...engine.kpartite.moves import sweep
from ...engine.kpartite.relation import Labels, Relation
from ...models.kpartite import length_of
from .. import tuning


class Found(NamedTuple):
    """A scored partition."""

    length: float
    labels: Labels


class Descent:
    """Local search on one relation."""

    def __init__(
        self, relation: Relation, rng: np.random.Generator, on_descent: Callable[[], None]
    ) -> None:
        self._relation, self._rng, self._on_descent = relation, rng, on_descent

    def descend(self, labels: Labels, shares: Sequence[float], tolerance: float) -> Found:
        """The local minimum below a partition, by way of these shares of the communities' cost."""
        rough = max(tuning.ROUGH_NATS, tolerance)
        if shares:
            labels = self._settled(self._relation, labels, 0.0, rough)
        for share in shares:
            if (merged := self.merged(labels, share)) is not None:
                labels = self._settled(self._relation, merged, share, rough)
        self._on_descent()
        return self.finish(labels, tolerance)

    def finish(self, labels: Labels, tolerance: float) -> Found:
        """Alternate the phases at the true cost, until no communities merge."""
        for _ in range(tuning.MAX_DESCENT_ROUNDS):
            labels = self._settled(self._relation, labels, 1.0, tolerance)
            if (merged := self.merged(labels, 1.0)) is None:
                break
            labels = merged
        return Found(length_of(self._relation, labels), labels)

    def merged(self, labels: Labels, share: float) -> Labels | None:
        """The second phase; None if it changes nothing."""
        reduced = self._relation.reduced(labels)
        coarse = self._settled(reduced, reduced.singletons(), share, 0.0)
        if all(own.max() + 1 == len(own) for own in coarse):
            return None
        return [own[fine] for own, fine in zip(coarse, labels, strict=True)]

    def _settled(
        self, relation: Relation, labels: Labels, share: float, tolerance: float
    ) -> Labels:
        labels, node_count = list(labels), sum(map(len, labels))
        breadth = tuning.EXACT_CANDIDATES, tuning.SPARE_COMMUNITIES
        # A type is swept again only if enough has been gained since its last sweep began.
        gained, least = np.full(len(labels), np.inf), tolerance * node_count
        for _ in range(tuning.MAX_DESCENT_ROUNDS):
            for kind in self._rng.permutation(len(labels)).tolist():
                if gained[kind] <= least:
                    continue
                gained[kind] = 0.0
                if share == 1 or labels[kind].any():  # else there is nowhere to move
                    labels[kind], gain = sweep(relation, labels, kind, share, self._rng, *breadth)
                    gained += gain
            if gained.max() <= least:
                break
        return labels
