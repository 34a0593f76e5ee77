"""The default method's search under constraints that its free result does not meet."""

from functools import partial

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.contraction import lowest_level
from ...engine.threads import side_by_side
from ...models.contract import Fit
from ...models.evidence.model import EvidenceModel
from ...models.evidence.observations import damped_level
from ...models.evidence.within import problem_within
from ...models.space import Space
from ...search.constraints import Constraints
from ...search.refitting.ascent import best_fit
from ...search.refitting.constrained_starts import Known, constrained_best
from ...search.refitting.division import best_division, must_divide
from ...search.scan import ResolutionScan
from ..cliques import projection_labels
from .free import Data, Found, Settings


def constrained_labels(
    data: Data, free: Found, constraints: Constraints, settings: Settings
) -> Ids:
    """The best that meets them. It searches a space of all nodes, since all take up room."""
    edges, initial, monitor = data.edges, data.initial, settings.monitor
    given = [initial] if initial is not None and constraints.are_met(initial) else []
    divides = must_divide(free.labels, constraints) and not given
    if edges is None or (free.nats <= 0 and not divides):
        return projection_labels(data.incidence, "degree", initial, settings.options)
    base, sizes = damped_level(*data.counted[:4], data.node_count)
    model = EvidenceModel(edges, Space(lowest_level(base), sizes), edges.nodes)
    is_evidence = np.bincount(edges.nodes, minlength=data.node_count) > 0

    def divided(groups: Ids, seed: np.random.SeedSequence) -> Fit | None:
        within = problem_within(data.counted, groups) if must_divide(groups, constraints) else None
        if within is None:
            return None
        return best_division(model, within, groups, constraints, seed, monitor)

    def run(seed: np.random.SeedSequence) -> Fit:
        if divides and (fit := divided(free.labels, seed)) is not None:
            return fit
        scan = ResolutionScan(model.projection(), seed, monitor, initial)
        # On a dense table, a higher resolution leads from a few groups straight to fragments.
        fit = divided(scan.at(0), seed)
        known = Known(free.labels, scan, [*given, fit.labels] if fit else given, is_evidence)
        return constrained_best(model, constraints, known, seed, monitor)

    return best_fit(*side_by_side([partial(run, seed) for seed in settings.seeds(2)])).labels
