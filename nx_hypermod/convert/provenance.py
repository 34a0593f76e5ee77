"""What a partition remembers of the call that found it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.incidence import Incidence
from ..engine.arrays import Ids
from ..models.attributes.attribute import Attribute
from ..search.constraints import Constraints


class Provenance(NamedTuple):
    """The data, the result and the constraints of one call."""

    incidence: Incidence
    labels: Ids  # numbered in the order of their first nodes
    evidence: float | None  # of the hyperedges alone, in bits, if it is known
    constraints: Constraints | None
    attributes: Sequence[Attribute] = ()

    def describes(self, incidence: Incidence, labels: Ids) -> bool:
        """Whether these are the same hyperedges, weights and partition."""
        own = self.incidence
        return np.array_equal(self.labels, labels) and all(
            np.array_equal(getattr(own, name), getattr(incidence, name))
            for name in ("starts", "pins", "weights", "pin_weights")
        )


class WithProvenance(list[set[Any]]):
    """The part of `Communities` that the layers below it may know."""

    _provenance: Provenance | None = None


def provenance_of(communities: object) -> Provenance | None:
    """None for a partition in any other form."""
    return communities._provenance if isinstance(communities, WithProvenance) else None
