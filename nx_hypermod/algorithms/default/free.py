"""The default method's search of one hypergraph, under no constraints."""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.incidence import Incidence, starts_of
from ...engine.arrays import Flags, Ids
from ...engine.levels.level import compact, overlay
from ...engine.levels.sizes import base_level
from ...engine.levels.twins import twins_of
from ...engine.threads import side_by_side
from ...models.evidence.leaves import with_leaves_placed
from ...models.evidence.model import EvidenceModel
from ...models.evidence.observations import Distinct, distinct_edges
from ...models.evidence.terms import CostByCount, Fineness, LabelCost
from ...models.space import Space
from ...parallel.monitor import Monitor
from ...search.constraints import Constraints
from ...search.refitting.ascent import best_fit
from ...search.refitting.default import DefaultSearch
from ..chance.evidence import evidence_in_nats, weighed_edges
from ..louvain.optimiser import SearchOptions


class Settings(NamedTuple):
    """What every search of one call shares."""

    options: SearchOptions
    by_count: bool
    monitor: Monitor

    def seeds(self, stage: int) -> list[np.random.SeedSequence]:
        """One for each run that effort buys."""
        return np.random.SeedSequence([self.options.seed, stage]).spawn(self.options.effort)


class Data:
    """A hypergraph in the forms that the search needs, and any partition to start from."""

    def __init__(self, incidence: Incidence, initial: Ids | None) -> None:
        self.incidence, self.initial, self.node_count = incidence, initial, len(incidence.nodes)

    @cached_property
    def counted(self) -> CountedEdges:
        """The hyperedges that count, repeated ones included."""
        return weighed_edges(self.incidence)

    @cached_property
    def edges(self) -> Distinct | None:
        """The hyperedges as evidence, if any are."""
        return distinct_edges(*self.counted[:4])

    @cached_property
    def components(self) -> Ids:
        """The connected component of each node."""
        return Space(*base_level(*self.counted[:3], self.node_count)).components

    def only(self, is_kept: Flags) -> "Data":
        """With some of the components."""
        initial = None if self.initial is None else compact(self.initial[is_kept])[0]
        part = Data(self.incidence.induced(is_kept), initial)
        part.components = compact(self.components[is_kept])[0]
        return part

    def starts_under(self, constraints: Constraints) -> list[Ids]:
        """The partition to start from, if there is one and it meets them."""
        initial = self.initial
        return [initial] if initial is not None and constraints.are_met(initial) else []

    def nats(self, labels: Ids) -> float:
        """The evidence for a label of every node."""
        return evidence_in_nats(self.edges, labels)


class Found(NamedTuple):
    """A gapless label for every node, and the evidence for them."""

    labels: Ids
    nats: float


def best_free(data: Data, settings: Settings) -> Found | None:
    """The best partition; None if none beats chance. Twins are searched as one node."""
    if (edges := data.edges) is None or not (twins := _twins(data, edges)).any():
        return None
    space = Space(edges.level, edges.sizes)
    has_twins = twins.max() + 1 < len(twins)
    model = EvidenceModel(edges, space.contracted(twins) if has_twins else space, twins)
    model = model.plus(CostByCount() if settings.by_count else Fineness(), LabelCost())
    del data.counted  # freed for the search, where memory peaks; it is built again after
    rivals, start = [], None
    if data.initial is not None:
        rivals.append(model.fit_apart(compact(data.initial[edges.nodes])[0]))
        start = rivals[0].labels
    runs = [
        partial(DefaultSearch(model, start, run, seed, settings.monitor).best, *rivals)
        for run, seed in enumerate(settings.seeds(1))
    ]
    if (best := best_fit(*side_by_side(runs))).base_score <= 0:
        return None
    labels = with_leaves_placed(data.counted, edges, best.parameters.labels, data.components)
    return Found(labels, best.base_score)


def _twins(data: Data, edges: Distinct) -> Ids:
    """Gapless labels for the nodes that are evidence. Those that begin apart are no twins."""
    counted, initial = data.counted, data.initial
    twins = twins_of(
        starts_of(counted.sizes), counted.pins, counted.pin_weights_or_ones(), data.node_count
    )
    return compact((twins if initial is None else overlay(twins, initial))[edges.nodes])[0]
