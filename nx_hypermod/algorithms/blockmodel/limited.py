"""Inference under limits, for the affinities that run on the engine."""

from collections.abc import Sequence

import numpy as np

from ...blockmodel import Blockmodel
from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...engine.louvain.layout import lay_out
from ...engine.louvain.objective import Prior
from ...models.blockmodel.statistics import LogRatios
from ...models.blockmodel.tabled import Tabled
from ...parallel.monitor import Monitor
from ...parallel.pool import WorkerPool
from ...search.constraints.constraints import Constraints
from ...search.constraints.schedule import plan_for
from ...search.iterated.effort import maximise
from ...search.refitting.ascent import judged
from ...search.refitting.inference import fixed_ratios
from ..louvain.optimiser import SearchOptions

_ROUNDS = 2


class LimitedInference:
    """Its labels cover every node, since those in no hyperedge take up room too."""

    def __init__(
        self,
        family: Tabled,
        constraints: Constraints,
        count_prior: bool,
        options: SearchOptions,
        monitor: Monitor,
    ) -> None:
        self._family, self._limits, self._count_prior = family, constraints, count_prior
        self._options, self._monitor, observed = options, monitor, family.observed
        volumes = np.zeros(len(constraints.loads))
        volumes[observed.nodes] = observed.level.volumes
        pins = observed.nodes[observed.level.pins].astype(np.uint32)
        self._level = observed.level._replace(pins=pins, volumes=volumes)
        self._layout = lay_out(self._level)
        self._prior = Prior(on_count=count_prior * len(observed.nodes) / observed.count)

    def under(self, model: Blockmodel, initial: Ids | None) -> Ids:
        """The best partition under fixed parameters."""
        return self._searched(fixed_ratios(model, self._family), initial)

    def fitted(self, starts: Sequence[Ids]) -> Ids:
        """The best partition, when the parameters are fitted to each start and to its results."""
        family, own = self._family, self._family.observed.own_labels
        found = []
        for labels in starts:
            labels = compact(labels)[0]
            for _ in range(_ROUNDS):
                found += [labels] * self._limits.are_met(labels)
                labels = self._searched(family.statistics(own(labels)).estimates(), labels)
            found.append(labels)
        return max(found, key=lambda labels: judged(family, own(labels), self._count_prior).score)

    def _searched(self, log_ratios: LogRatios, initial: Ids | None) -> Ids:
        own, options = self._family.problem(log_ratios, self._prior), self._options
        problem = own._replace(
            level=self._level,
            layout=self._layout,
            score=lambda labels: own.score(self._family.observed.own_labels(labels)),
        )
        run_all, plan = WorkerPool(problem, 1, self._monitor, 1).run_all, plan_for(self._limits)
        return maximise(self._level, initial, options.effort, options.seed, run_all, plan).labels
