"""The evidence against chance, as a model to search under."""

from copy import copy
from typing import Self

import numpy as np

from ...engine.arrays import Ids, Offsets
from ...engine.levels.level import compact
from ..contract import Fit, Model, Problem, plain_problem
from ..space import Space
from .observations import Distinct
from .score import Evidence, by_each_reading, weigh
from .surrogate import surrogate


class EvidenceModel(Model):
    """It scores in nats. Node i of the evidence is node ``places[i]`` of the space.

    So the space may hold several nodes as one, or further nodes that are no evidence.
    """

    def __init__(self, edges: Distinct, space: Space, places: Ids | Offsets) -> None:
        super().__init__(space)
        self._readings, self._places = edges.readings, places
        self._edge_count = float(edges.readings[0].edges.weights.sum())

    def fit_apart(self, own_labels: Ids) -> Fit:
        """`fit`, for gapless labels of the evidence's nodes. They may part nodes held as one."""
        labels = np.zeros(self.space.node_count, np.uint32)
        labels[self._places] = own_labels
        return self._scored(_fit_of(compact(labels)[0], weigh(self._readings, own_labels)))

    def near(self, labels: Ids) -> Self:
        """With just the reading that suits them best, if they beat chance."""
        if len(self._readings) == 1:
            return self
        own_labels = compact(labels[self._places])[0]
        nats = [found.nats for found in by_each_reading(self._readings, own_labels)]
        if max(nats) <= 0:
            return self
        model = copy(self)
        model._readings = [self._readings[int(np.argmax(nats))]]
        return model

    def _fit(self, labels: Ids) -> Fit:
        own_labels = compact(labels[self._places])[0]
        if np.array_equal(own_labels, labels):  # a scan keeps many fits, so they are held once
            own_labels = labels
        return _fit_of(labels, weigh(self._readings, own_labels))

    def _problem(self, fit: Fit | None) -> Problem | None:
        sizes = self.space.sizes
        # A surrogate is a table by whole counts of members.
        if fit is None or self.space.level.has_shares:
            return None
        if (fitted := surrogate(sizes, fit.parameters)) is None:
            return None
        objective, scale = fitted
        space = self.space.only(np.maximum.reduceat(abs(objective.credit), sizes.rows) > 0)
        return plain_problem(space, objective)._replace(
            nats=self._edge_count * scale, repels=objective.open_count > 0
        )


def _fit_of(labels: Ids, found: Evidence) -> Fit:
    sizes, saved = np.bincount(found.labels), float(found.savings.sum())
    return Fit(labels, found.nats, found.nats, sizes, found.shares, saved, found)
