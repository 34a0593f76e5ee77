"""The four kinds of flow community, for a hyperedge of size d with c members inside."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...core.incidence import Incidence, starts_of
from ...engine.arrays import Flags
from ...engine.flow.network import Gadgets
from ...engine.flow.sets import set_system
from .integer_weights import as_fraction, whole_weights


class Kind(NamedTuple):
    """Each value is for a weight of 1."""

    margin: Callable[[Any, Any], Any]  # of (d, c): what it counts inside, less outside
    cost: Callable[[Any, Any], Any]  # of (d, c), for c < d: its part in the paper's cut
    # Of d: (near, cap, far) such that the cost is min(near * c, cap, far * (d - c)), if any.
    gadget: Callable[[Any], tuple[Any, Any, Any]] | None


_KINDS = {
    "hyperedge": Kind(lambda d, c: 1 * (c == d) - (c == 1), lambda d, c: 1, lambda d: (1, 1, 1)),
    "majority": Kind(
        lambda d, c: np.where(2 * c > d, 1, -1),
        lambda d, c: np.minimum(c, d - c),
        lambda d: (1, d, 1),
    ),
    "node": Kind(lambda d, c: (c - 1) - (d - c), lambda d, c: c * (d - c), None),
    "mixed": Kind(lambda d, c: np.where(c == d, d - 1, -1), lambda d, c: c, lambda d: (1, d, d)),
}
_LETTERS = {"h": "hyperedge", "c": "majority", "n": "node", "mc": "mixed"}


def checked_kind(kind: Any) -> Kind:
    """A kind, by its name or the paper's letter."""
    if not isinstance(kind, str) or _LETTERS.get(kind, kind) not in _KINDS:
        raise ValueError(f"kind must be one of {[*_KINDS, *_LETTERS]}, not {kind!r}")
    return _KINDS[_LETTERS.get(kind, kind)]


class FlowModel:
    """The hyperedges that count, as sets, with one kind's tables and network."""

    def __init__(self, incidence: Incidence, kind: Kind) -> None:
        incidence = incidence.with_repeats("merge")
        counted = (incidence.sizes > 1) & (incidence.weights > 0)
        sizes, pins = incidence.sizes[counted], incidence.pins[np.repeat(counted, incidence.sizes)]
        self._kind, self._sizes, self._weights = kind, sizes, incidence.weights[counted]
        (weights, self.is_exact), starts = whole_weights(self._weights, sizes**2), starts_of(sizes)
        d, w = np.repeat(sizes, sizes), np.repeat(weights, sizes)
        c = np.arange(len(pins)) - np.repeat(starts[:-1], sizes) + 1
        margins, costs = w * kind.margin(d, c), w * kind.cost(d, c) * (c < d)
        self.sets = set_system(starts, pins, len(incidence.nodes), margins, costs)
        self.gadgets = None
        if kind.gadget is not None:
            self.gadgets = Gadgets(
                np.arange(len(sizes)), *(weights * x for x in kind.gadget(sizes))
            )

    def failing(self, inside: Flags) -> Flags:
        """The members with less inside than outside, by the weights as given."""
        sets, counts = self.sets, self.sets.counts_inside(inside)
        terms = sets.entries(sets.margins, counts)
        slacks = sets.sums_by_node(terms)
        failing = inside & (slacks < 0)
        if not self.is_exact:
            # Each weight is off by less than 1, or by a float's own error.
            margins = self._kind.margin(self._sizes, counts)
            errors = sets.sums_by_node(np.abs(margins) + (np.abs(terms) >> 50) + 1)
            for node in np.flatnonzero(inside & (np.abs(slacks) <= errors)):
                edges = sets.node_edges[sets.node_starts[node] : sets.node_starts[node + 1]]
                pairs = zip(self._weights[edges].tolist(), margins[edges].tolist(), strict=True)
                failing[node] = sum(as_fraction(w) * margin for w, margin in pairs if margin) < 0
        return failing
