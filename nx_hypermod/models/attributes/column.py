"""What the model asks of one attribute.

Each community draws the attribute from a distribution of its own, which was itself drawn around
that of all the nodes. The *strength* of that prior is the number of members at which a community's
own distribution counts as much as the common one. It is fitted, so an attribute that the
communities do not share saves nothing. As for the hyperedges, every fit is taken by region.
"""

from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np

from ...engine.arrays import Flags, Floats, Ids, Offsets

# From communities that each have one value, to those that hardly differ.
STRENGTHS = 2.0 ** np.arange(-7, 14)
# So many partitions keep their savings.
_KEPT = 4


class Column(ABC):
    """The values of one attribute, for nodes that each lie in a gapless region."""

    regions: Ids
    has_value: Flags
    _weighed: tuple[tuple[Ids, Floats], ...] = ()

    @abstractmethod
    def savings(self, labels: Ids) -> Floats:
        """By region, the nats that gapless labels save on the values, which are never below 0."""

    @abstractmethod
    def gains(self, labels: Ids, nodes: Ids, targets: Ids) -> Floats:
        """The nats that each of these nodes would save among the others of a target community.

        There must be one region. The targets are in ascending order.
        """

    @abstractmethod
    def within(self, nodes: Offsets, regions: Ids) -> Self:
        """For some of the nodes, each in the given region."""

    @abstractmethod
    def merged(self, labels: Ids) -> Self:
        """With each community as one node, whose value is what its members show of it."""

    @abstractmethod
    def _weigh(self, labels: Ids) -> Floats:
        """The savings, with the regions on the first axis and the strengths on the last."""

    def _by_strength(self, labels: Ids) -> Floats:
        """`_weigh`. A search comes back to its best partitions, so the last answers are kept."""
        for own, savings in (weighed := self._weighed):
            if np.array_equal(own, labels):
                return savings
        savings = self._weigh(labels)
        self._weighed = ((labels.copy(), savings), *weighed[: _KEPT - 1])
        return savings


def net_of_parameter(savings: Floats, counts: Floats) -> Floats:
    """The best over the strengths, on the last axis, less ``log n`` for naming one."""
    return np.maximum(savings.max(axis=-1) - np.log(counts + 2), 0)


def summing(labels: Ids | Offsets, count: int = 0) -> Any:
    """The sparse matrix that adds up the rows of each label."""
    from scipy.sparse import csc_array

    shape = count or int(labels.max()) + 1, len(labels)
    places = np.arange(len(labels) + 1, dtype=np.int32)
    return csc_array((np.ones(len(labels)), labels.astype(np.int32), places), shape).tocsr()
