"""The blockmodels of one affinity, as a model to search under."""

from abc import abstractmethod
from copy import copy
from functools import cached_property
from typing import Self

import numpy as np

from ...engine.arrays import Ids
from ..contract import Fit, Model, Problem
from ..space import Space
from .affinities import Affinity
from .observed import Observed
from .statistics import LogRatios, Statistics


class Family(Model):
    """It scores in nats over chance. Each fit estimates the rates, and is charged for them."""

    def __init__(self, affinity: Affinity, observed: Observed) -> None:
        self.affinity, self.observed = affinity, observed
        self._fixed_ratios: LogRatios | None = None

    @cached_property
    def space(self) -> Space:  # type: ignore[override]
        """It is built when first read, since a mere estimate needs none."""
        return self.observed.space

    @abstractmethod
    def statistics(self, labels: Ids) -> Statistics:
        """The classes under gapless labels of the observed nodes."""

    @abstractmethod
    def likelihood(self, log_ratios: LogRatios, group_count: int) -> Problem:
        """The problem of given rates, for a search from so many groups."""

    def with_rates(self, log_ratios: LogRatios) -> Self:
        """The one blockmodel of these rates, which estimates nothing."""
        model = copy(self)
        model._fixed_ratios = log_ratios
        return model

    def on_all_nodes(self) -> Self:
        """With the nodes in no hyperedge too, since they take up room under constraints."""
        model = copy(self)
        model.space = self.space.among(self.observed.nodes, self.observed.all_node_count)
        return model

    def _fit(self, labels: Ids) -> Fit:
        observed = self.observed
        own = labels if self.space is observed.space else observed.own_labels(labels)
        statistics = self.statistics(own)
        if self._fixed_ratios is None:
            score, scale = statistics.charged_evidence(), float(len(own))
        else:
            score, scale = statistics.evidence(self._fixed_ratios(statistics.classes)), 1e-6
        return Fit(labels, score, score, np.bincount(own), observed.volumes(own), scale, statistics)

    def _problem(self, fit: Fit | None) -> Problem | None:
        if fit is not None:
            return self.likelihood(self._fixed_ratios or fit.parameters.estimates(), len(fit.sizes))
        if self._fixed_ratios is None:
            return None
        return self.likelihood(self._fixed_ratios, len(self.observed.nodes))
