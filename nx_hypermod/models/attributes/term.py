"""The attributes as a term of the evidence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.splits import count_splits, largest_in_each_row
from ...engine.arrays import Floats, Ids
from ...engine.louvain.objective import Objective
from ..contract import Fit, Problem, Term, plain_problem
from ..projection.objectives import degree_objective
from ..space import Space
from .attribute import Attribute

# In nats, far beyond what any node could gain by moving.
_HELD = 1e9


class Guide(NamedTuple):
    """Where a search should look. No score depends on it."""

    likes: Ids  # a row for each pair of nodes whose attributes are alike
    wide: int  # so many of them come first, and show wide groups. The rest show narrow ones
    share: float  # of all degree, that they take beside the hyperedges
    fellows: Ids  # a row for each of some pairs that share a hyperedge

    def within(self, space: Space | None, groups: Ids) -> Space | None:
        """A space of what hyperedges there are inside some groups, with the likes inside them."""
        likes = self.likes[np.equal(*groups[self.likes.T])]
        if len(likes) == 0:
            return space
        if space is None:
            return Space.of_links(likes, len(groups))
        return space.with_links(likes, self.share)


class AttributeTerm(Term):
    """The nats that a partition saves in describing the attributes, as far as each is trusted.

    It also shows single moves what labels cost, if the model ``pays_by_size``.
    """

    def __init__(self, attributes: Sequence[Attribute], guide: Guide, pays_by_size: bool) -> None:
        self._attributes, self._guide, self._pays_by_size = attributes, guide, pays_by_size

    def score(self, fit: Fit) -> float:
        return sum(own.credited(fit.labels) for own in self._attributes)

    def added_to(self, problem: Problem, fit: Fit | None) -> Problem:
        """With no fit, like nodes are linked. With one, each community pulls those it suits."""
        if fit is None or problem.nats is None:
            space = problem.space.with_links(self._guide.likes, self._guide.share)
            return plain_problem(space, degree_objective(space.sizes))
        nodes, anchors, gains = self._pulls(fit.labels)
        own = problem.objective
        cell = len(own.union)
        space = problem.space.with_pulls(nodes, anchors, gains / problem.nats, cell)
        objective = Objective(own.credit, np.append(own.union, 1), *own[2:])
        return problem._replace(space=space, objective=objective, moves_sets=False)

    def _pulls(self, labels: Ids) -> tuple[Ids, Ids, Floats]:
        """For each node, the gain in its own community and in those of its likes and fellows.

        A community is known by its *anchor*, the member that suits it best, which stays there.
        """
        everyone = np.arange(len(labels), dtype=np.uint32)
        pairs = np.concatenate([self._guide.likes, self._guide.fellows, np.c_[everyone, everyone]])
        targets, nodes = (
            x.astype(np.uint32) for x in count_splits(labels[pairs[:, 1]], pairs[:, 0])[:2]
        )
        is_home = labels[nodes] == targets
        gains = np.log(np.maximum(np.bincount(labels)[targets] - is_home, 1)) * self._pays_by_size
        for own in self._attributes:
            gains += own.slope(own.saved(labels)) * own.column.gains(labels, nodes, targets)
        homes = np.flatnonzero(is_home)
        firmest = homes[largest_in_each_row(targets[homes], nodes[homes], gains[homes], 1)]
        # A community that a node does not try must not seem better than one that it does.
        lowest = np.zeros(len(labels))
        np.minimum.at(lowest, nodes, gains)
        gains -= lowest[nodes]
        gains[firmest[np.bincount(labels) > 1]] = _HELD
        return nodes, nodes[firmest][targets], gains
