"""What a timeline holds, and what to call its nodes and communities."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..convert.names import Names, names_of
from ..core.incidence import Attrs
from ..core.rounding import quantised
from ..core.splits import count_splits
from ..drawing.flows import Flows
from ..engine.arrays import Ids
from ..titles.phrases import Members
from ..titles.titler import Side, titles_of
from ..wording import Nouns, nouns_of


class History(NamedTuple):
    """Its fields are the keys of a Timeline's pickle, so each is of a plain type."""

    times: list[Hashable]
    nodes: tuple[Hashable, ...]
    appearances: Ids  # a row for each, in order: the place of its time and of its node, and its id
    events: list[dict[str, Any]]
    coupling: float
    evidence: float
    leads: NDArray[np.float32] | None = None  # by appearance: its ties inside, beyond chance
    titles: list[str] | None = None  # made while the hyperedges were at hand
    node_attributes: dict[int, Attrs] | None = None
    headings: tuple[tuple[str, ...], ...] = ((), ())
    call: str | None = None

    @property
    def id_count(self) -> int:
        """The number of communities that there ever were."""
        return int(self.appearances[:, 2].max()) + 1 if len(self.appearances) else 0

    @property
    def nouns(self) -> Nouns:
        """The user's own words."""
        return nouns_of(*self.headings)

    def flows(self) -> Flows:
        """What an alluvial diagram shows."""
        return Flows(self.appearances)

    def members(self) -> Members:
        """All that each community has ever had, the leading ones over its whole life first."""
        _, nodes, ids = self.appearances.astype(np.int64).T
        leads = None if self.leads is None else self.leads.astype(np.float64)
        ids, nodes, totals = count_splits(ids, nodes, leads)
        order = np.lexsort((-quantised(totals.astype(np.float64)), ids))
        return Members(nodes[order], ids[order])

    def leading(self, most: int) -> list[list[int]]:
        """The first few `members` of each."""
        return self.members().firsts(self.id_count, most)

    def names_by(self, names: Names) -> list[Hashable]:
        """Of the nodes."""
        return names_of(self.nodes, self.node_attributes or {}, names)

    def titles_by(self, names: Names) -> list[str]:
        """Of the communities, if the nodes have these names."""
        if names is None and self.titles is not None:
            return self.titles
        side = Side(self.names_by(names), self.node_attributes or {})
        return titles_of([(side, self.members())], self.id_count)
