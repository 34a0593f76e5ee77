"""One call of the search through time, and its verdict."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...engine.threads import side_by_side
from ...models.blockmodel.observed import has_edges
from ...models.evidence.score import label_cost
from ...models.temporal.model import Persistence, SlicedModel
from ...models.temporal.slices import Slices, cells_of
from ...search.temporal.network import Network
from ...search.temporal.schedule import followed
from ...search.temporal.windows import Start, best_start, each_time_alone
from ..chance.evidence import weighed_edges
from ..default.evident import best_alone, searching, verdict
from ..default.free import Found, Settings
from ..louvain.optimiser import SearchOptions

# The default method's own searches draw on the streams before these.
_WINDOWS_STAGE, _PATHS_STAGE = 4, 5


class Lasting(NamedTuple):
    """A gapless id for each appearance, the evidence for them, and the coupling."""

    labels: Ids
    bits: float
    coupling: float


def slices_of(incidence: Incidence, times: Ids) -> Slices:
    """From the gapless time of each hyperedge that has a member."""
    appearances, nodes, at = appearances_of(incidence, times)
    return Slices(nodes, at, weighed_edges(appearances))


def appearances_of(incidence: Incidence, times: Ids) -> tuple[Incidence, Ids, Ids]:
    """The hyperedges with each node at each time as a member; and the node and time of each."""
    pins, nodes, at = cells_of(incidence.pins, np.repeat(times, incidence.sizes))
    return replace(incidence, nodes=range(len(nodes)), pins=pins), nodes, at  # type: ignore[arg-type]


def most_evident_through_time(
    incidence: Incidence, slices: Slices, coupling: float | None, options: SearchOptions
) -> Lasting:
    """The best ids, with a warning unless they beat chance.

    A coupling that is to be learned is 1, unless changing communities have more evidence than
    those of the pooled times.
    """
    if not has_edges(incidence):
        return Lasting(compact(slices.nodes)[0], 0.0, 1.0 if coupling is None else coupling)
    with searching(incidence, None, False, options) as (data, settings):
        alone = best_alone(data, settings)
        best, learned = alone._replace(labels=compact(alone.labels[slices.nodes])[0]), 1.0
        if coupling != 1 and slices.time_count > 1 and slices.edges is not None:
            best, learned = _changing(slices, best, label_cost(alone.labels), coupling, settings)
    return Lasting(*verdict(best, best), learned if coupling is None else coupling)


def _changing(
    slices: Slices, pooled: Found, cost: float, coupling: float | None, settings: Settings
) -> tuple[Found, float]:
    """The best ids and their coupling, from the pooled partition and the cost of its labels."""
    running = settings.seeds(_WINDOWS_STAGE)[0], settings.monitor
    if coupling == 0:
        start = each_time_alone(slices, pooled.labels, *running)
    else:
        start = best_start(slices, Start(pooled.labels, pooled.nats > 0), cost, *running)
    model = SlicedModel(slices, start.tracks).plus(Persistence(slices))
    network = Network(slices, model.reading.edges, start.tracks, settings.monitor)
    search = partial(followed, model, network, start, coupling)
    runs = side_by_side([partial(search, seed) for seed in settings.seeds(_PATHS_STAGE)])
    best = max(runs, key=lambda run: run.fit.score)
    # Where most labels are in doubt, stating them all costs more than the truth would. What members
    # foretell of each other needs no such statement, but owes something to the pooled labels.
    found = Found(best.fit.labels, max(best.fit.score, best.foretold * model.novelty - cost))
    # Each time fits its own noise, so fixed communities lose next to nothing at a time when all are
    # one. A merge or a split has passed its own test, and wins a tie within the cost of naming it.
    nats, tie = model.fit(pooled.labels).score, best.has_events * math.log(len(slices.nodes))
    if coupling is not None or found.nats > max(nats - tie, 0):
        return found, best.coupling
    # Times may be too thin to show, each by itself, what they show together.
    return pooled._replace(nats=max(nats, pooled.nats)), 1.0
