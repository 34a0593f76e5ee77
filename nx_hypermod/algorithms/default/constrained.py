"""The default method's search under constraints that its free result does not meet."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Flags, Ids
from ...engine.threads import side_by_side
from ...models.contract import Fit, Model
from ...models.evidence.model import EvidenceModel
from ...models.evidence.within import own_modularities, space_of, space_within
from ...models.space import Space
from ...search import tuning
from ...search.constraints import Constraints
from ...search.refitting.ascent import best_fit
from ...search.refitting.constrained_starts import Known, constrained_best
from ...search.refitting.division import best_division, must_divide
from ...search.scan import ResolutionScan
from ..cliques import projection_labels
from .free import Data, Found, Settings


class Free(NamedTuple):
    """What the search under no constraints had, and what it found."""

    labels: Ids
    starts: list[Ids]  # the user's own partition, if it meets the constraints
    is_described: Flags  # the nodes that the model's score depends on
    space_within: Callable[[Ids], Space | None]  # what there is inside some groups


def constrained_labels(
    data: Data, free: Found, constraints: Constraints, settings: Settings
) -> Ids:
    """The best that meets them. It searches a space of all nodes, since all take up room."""
    edges, starts = data.edges, data.starts_under(constraints)
    divides = must_divide(free.labels, constraints) and not starts
    if edges is None or (free.nats <= 0 and not divides):
        return projection_labels(data.incidence, "degree", data.initial, settings.options)
    space = space_of(data.counted, data.node_count)
    assert space is not None  # a hyperedge that is evidence joins two nodes
    is_evidence = np.bincount(edges.nodes, minlength=data.node_count) > 0
    known = Free(free.labels, starts, is_evidence, partial(space_within, data.counted))
    model, rounds = EvidenceModel(edges, space, edges.nodes), tuning.MAX_CONSTRAINED_ROUNDS
    return best_under(constraints, model, known, data.initial, settings, rounds)


def best_under(
    constraints: Constraints,
    model: Model,
    free: Free,
    initial: Ids | None,
    settings: Settings,
    rounds: int,
) -> Ids:
    """Divide the free partition or merge it down, and then ascend for so many rounds."""
    monitor = settings.monitor

    def divided(groups: Ids, seed: np.random.SeedSequence) -> Fit | None:
        if not must_divide(groups, constraints) or (space := free.space_within(groups)) is None:
            return None
        within = own_modularities(space, groups)
        return best_division(model, within, groups, constraints, seed, monitor)

    def run(seed: np.random.SeedSequence) -> Fit:
        if not free.starts and (fit := divided(free.labels, seed)) is not None:
            return fit
        scan = ResolutionScan(model.projection(), seed, monitor, initial)
        # On a dense table, a higher resolution leads from a few groups straight to fragments.
        fit = divided(scan.at(0), seed)
        starts = [*free.starts, fit.labels] if fit else free.starts
        known = Known(free.labels, scan, starts, free.is_described)
        return constrained_best(model, constraints, known, rounds, seed, monitor)

    return best_fit(*side_by_side([partial(run, seed) for seed in settings.seeds(2)])).labels
