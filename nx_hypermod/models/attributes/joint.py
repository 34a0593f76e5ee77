"""The evidence of the hyperedges in a model that labels every node, for attributes to add to."""

import math

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.levels.level import compact
from ...engine.louvain.objective import Objective, tax_shares
from ..contract import Fit, Model, Problem, plain_problem
from ..evidence.model import EvidenceModel
from ..evidence.observations import Distinct
from ..evidence.score import label_cost
from ..space import Space


class JointModel(Model):
    """It scores in nats. Each node that ``is_described`` costs a label, in a hyperedge or not.

    Without ``edges`` that is all, and the space only says which nodes there are. Unless it
    ``pays_by_size``, a label costs no less in a large community than in a small one.
    """

    def __init__(
        self, edges: Distinct | None, space: Space, is_described: Flags, pays_by_size: bool
    ) -> None:
        super().__init__(space)
        self._is_described, self._pays_by_size = is_described, pays_by_size
        self._hyperedges = None if edges is None else EvidenceModel(edges, space, edges.nodes)

    def _fit(self, labels: Ids) -> Fit:
        described = compact(labels[self._is_described])[0]
        own = None if self._hyperedges is None else self._hyperedges.fit(labels)
        saved = 0.0 if own is None else own.base_score + label_cost(own.parameters.labels)
        sizes = np.bincount(described)
        cost = (
            label_cost(described) if self._pays_by_size else len(described) * math.log(len(sizes))
        )
        nats = saved - cost
        return Fit(labels, nats, nats, sizes, sizes / len(described), saved + cost, own)

    def _problem(self, fit: Fit | None) -> Problem | None:
        """Hyperedges that save nothing pull no node, and leave the moves to the terms."""
        if fit is None:
            return None
        if self._hyperedges is not None and fit.parameters.scale > 0:
            return self._hyperedges.problem(fit.parameters)
        space = self.space.only(np.zeros(len(self.space.sizes.sizes), np.bool_))
        flat = Objective(np.zeros(0), np.zeros(0), 0 * tax_shares(), True)
        return plain_problem(space, flat)._replace(nats=float(space.node_count))
