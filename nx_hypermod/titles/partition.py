"""The titles of the communities of one hypergraph, on any level."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property

import numpy as np

from ..algorithms.attributed.sources import attributes_known
from ..convert.names import Naming, hyperedge_names, node_names
from ..convert.provenance import Provenance
from ..convert.sides import homes_of
from ..core.counted_edges import counted_edges
from ..core.incidence import Incidence
from ..core.rounding import quantised, share_of
from ..engine.arrays import Floats, Offsets
from ..models.projection.ties import Ties, ties_of
from ..wording import nouns_of
from .phrases import Members
from .titler import Side, titles_of


class Namer:
    """What to call the nodes, the hyperedges and the communities of a hypergraph."""

    def __init__(self, incidence: Incidence, naming: Naming, known: Provenance | None) -> None:
        self.incidence, self.nouns = incidence, nouns_of(*incidence.headings)
        self.attributes = attributes_known(incidence, known)
        self.nodes: Sequence[Hashable] = node_names(incidence, naming.nodes)
        self.edges: Sequence[Hashable] = hyperedge_names(incidence, naming)

    def titles(
        self, labels: Offsets, ties: Ties | None = None, homes: Offsets | None = None
    ) -> list[str]:
        """By label. The ``ties`` and the hyperedges' ``homes`` are worked out unless given."""
        if ties is None:
            ties = ties_of(counted_edges(self.incidence), labels, outward=False)
        count = max(int(x.max(initial=-1)) for x in (labels, labels if homes is None else homes))
        order = ties.characteristic_order()
        return self.of_members(
            Members(order, labels[order]),
            count + 1,
            lambda: housed_edges(self.incidence, labels, homes),
        )

    def of_members(self, members: Members, count: int, housed: Callable[[], Members]) -> list[str]:
        """The titles of so many communities, in which the hyperedges are so ``housed``."""
        nodes, sides = self._node_side, [(self._node_side, members)]
        if nodes.has_only_ids and (not self._edge_side.has_only_ids or self._edge_side.sources):
            sides.append((self._edge_side, housed()))
        return titles_of(sides, count)

    @cached_property
    def _node_side(self) -> Side:
        return Side(self.nodes, self.incidence.attributes.nodes, self.attributes)

    @cached_property
    def _edge_side(self) -> Side:
        return Side(self.edges, self.incidence.attributes.edges)


def purities_of(incidence: Incidence, labels: Offsets, homes: Offsets) -> Floats:
    """The share of each hyperedge that lies in its home."""
    rows, pin_weights = incidence.pin_edges(), incidence.pin_weights_or_ones()
    at_home = pin_weights * (labels[incidence.pins] == homes[rows])
    own, total = (np.bincount(rows, x, len(homes)) for x in (at_home, pin_weights))
    return share_of(own, total)


def housed_edges(incidence: Incidence, labels: Offsets, homes: Offsets | None = None) -> Members:
    """`purest_first`, for a caller that has no purities."""
    homes = homes_of(incidence, labels) if homes is None else homes
    return purest_first(incidence, homes, purities_of(incidence, labels, homes))


def purest_first(incidence: Incidence, homes: Offsets, purities: Floats) -> Members:
    """The hyperedges by home, and in each the purest first, and of those the largest and heaviest.

    Purity is scaled by ``d / (d + 1)``, so that one whole pair does not outrank all others.
    """
    sizes, housed = incidence.sizes, np.flatnonzero(homes >= 0)
    scores = quantised(purities * sizes / (sizes + 1))[housed]
    order = housed[np.lexsort((-incidence.weights[housed], -scores, homes[housed]))]
    return Members(order, homes[order])
