"""Finding the community around some sources.

Section 4 of the paper takes the cheapest passing cut over all sinks, and then intersects it with
the other sinks' cuts, cheapest first. The cuts that cost k or less together remove exactly the
nodes whose connectivity is k or less. So it is enough to remove nodes in order of connectivity,
and only that of the nodes that remain needs proof.
"""

import numpy as np

from ..engine.arrays import Flags, Offsets
from ..engine.flow.connectivity import Connectivity
from ..engine.flow.network import Gadgets
from ..engine.flow.peeling import Peeling, new_peeling, remove, remove_prefix, shrink_to_minimal
from ..engine.flow.sets import SetSystem, distances_from


class CommunitySearch:
    """The searches around one set of sources."""

    def __init__(self, sets: SetSystem, gadgets: Gadgets | None, sources: Flags) -> None:
        self._sets, self._sources = sets, sources
        self._connectivity = Connectivity(sets, gadgets, sources)
        self._distances = distances_from(sets, sources)
        self._degrees = np.diff(sets.node_starts)
        # Near and busy nodes first: they do most to settle the connectivity of the rest.
        outward = np.lexsort((-self._degrees, self._distances))
        self._outward = outward[~sources[outward]]

    def by_cut(self, sinks: Flags) -> Flags | None:
        """The source side of the smallest minimum cut, if the sources pass in it."""
        side = self._connectivity.minimum_cut(np.flatnonzero(sinks))[0]
        return side if self._sources_pass(side) else None

    def by_all_cuts(self) -> Flags | None:
        """The paper's search, peeling after each intersection; None if no cut passes."""
        first = self._cheapest_passing_cut()
        while first is not None:
            peeling = self._peeled(first)
            assert peeling is not None  # only the sources can fail in a minimum cut
            level = self._remove_weakest(peeling)
            if self._connectivity.all_reach(level, self._others(peeling.inside)):
                return peeling.inside
        return None

    def largest_within(self, allowed: Flags) -> Flags | None:
        """The largest community inside a proper subset, less any parts that hold no source."""
        if (peeling := self._peeled(allowed)) is None:
            return None
        return distances_from(self._sets, self._sources, peeling.inside) < len(allowed)

    def minimal_within(self, allowed: Flags) -> Flags | None:
        """A community inside a set, with no smaller one inside it; None if there is none."""
        peeling = self._peeled(allowed)
        if peeling is None:
            return None
        # Far nodes go first, and then busy ones, which need many others in order to pass.
        others = self._others(peeling.inside)
        order = others[np.argsort(-self._distances[others], kind="stable")]
        shrink_to_minimal(self._sets, peeling, order)
        return None if peeling.inside.all() else peeling.inside

    def _cheapest_passing_cut(self) -> Flags | None:
        sinks, upper = self._outward, self._connectivity.bounds.upper
        while len(sinks):
            if self._connectivity.all_reach(upper[sinks].min(), sinks):
                side = self._connectivity.minimum_cut(sinks[[upper[sinks].argmin()]])[0]
                if self._sources_pass(side):
                    return side
                # Any other sink beyond this cut has one that costs the same and keeps no more.
                sinks = sinks[side[sinks]]
        return None

    def _remove_weakest(self, peeling: Peeling) -> int:
        """Apply the known cuts, cheapest first; return the cost of the first that must not be."""
        bounds, others = self._connectivity.bounds, self._others(peeling.inside)
        farness = np.zeros(bounds.cuts.max() + 1, np.int64)
        np.maximum.at(farness, bounds.cuts, self._distances)
        cuts = bounds.cuts[others]
        order = others[np.lexsort((cuts, -farness[cuts], bounds.upper[others]))]
        ends = np.flatnonzero(np.diff(bounds.cuts[order], prepend=-1, append=-1))
        gone = remove_prefix(self._sets, peeling, order, ends)
        return int(bounds.upper[order[ends[gone]]]) if gone + 1 < len(ends) else 0

    def _peeled(self, allowed: Flags) -> Peeling | None:
        peeling = new_peeling(self._sets, self._sources)
        return peeling if remove(self._sets, peeling, np.flatnonzero(~allowed)) else None

    def _sources_pass(self, inside: Flags) -> bool:
        return bool((self._sets.slacks(inside)[self._sources] >= 0).all())

    def _others(self, inside: Flags) -> Offsets:
        return self._outward[inside[self._outward]]
