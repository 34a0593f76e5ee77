"""One attribute of the nodes, and how far it is trusted.

Any text has topics of its own, whether or not they have to do with the hyperedges, and its many
words could outweigh them. So an attribute must *prove* itself on the communities of the hyperedges
alone, which it had no part in making. Its savings count in full up to `REACH` times what it saves
there, and by their logarithm beyond. One that proves nothing counts for nothing.
"""

import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from ...engine.arrays import Ids
from .column import Column

# Savings grow as the square of a correlation, so this lets the hyperedges miss half of one.
REACH = 4


class Attribute(NamedTuple):
    """What the model and the summary know of it."""

    name: Hashable
    kind: str
    column: Column
    values: Any  # as the user knows them: of each token, or of each node for a number
    weight: float = 1.0  # below 1 if other attributes say the same
    limit: float = math.inf  # the nats up to which it counts in full
    texts: list[str] | None = None  # of each node, for a text: tokens have lost their order

    @property
    def counts(self) -> bool:
        """Whether it is trusted at all."""
        return self.limit > 0

    def saved(self, labels: Ids) -> float:
        """The nats that gapless labels save on it."""
        return float(self.column.savings(labels).sum())

    def credited(self, labels: Ids) -> float:
        """Those of them that count."""
        saved = self.saved(labels)
        return saved * self.trust(saved)

    def proven_limit(self, labels: Ids) -> float:
        """From the hyperedges' own communities. A node that is alone there could prove nothing."""
        has_value = self.column.has_value
        tried = int((has_value & (np.bincount(labels)[labels] > 1)).sum())
        return REACH * self.saved(labels) * int(has_value.sum()) / max(tried, 1)

    def trust(self, saved: float) -> float:
        """The share of so many nats that counts."""
        if not self.counts:
            return 0.0
        return self.slope(saved) * (1 + math.log(max(saved / self.limit, 1)))

    def slope(self, saved: float) -> float:
        """The share of a further nat that would."""
        return self.weight * (self.limit / saved if saved > self.limit else 1.0)
