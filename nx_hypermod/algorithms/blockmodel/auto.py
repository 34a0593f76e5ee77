"""The default method: of many partitions, the one with the most evidence against chance."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.incidence import Incidence, starts_of
from ...core.splits import pluralities
from ...core.warnings import NoStructureWarning, warn_caller
from ...engine.arrays import Ids
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import compact, overlay
from ...engine.levels.twins import twins_of
from ...engine.threads import side_by_side
from ...models.blockmodel.observed import has_edges
from ...models.contract import Fit
from ...models.evidence.model import EvidenceModel
from ...models.evidence.observations import Distinct, damped_level, distinct_edges
from ...models.evidence.terms import CostByCount, Evenness, Fineness, LabelCost, usual_size
from ...models.space import Space
from ...parallel.monitor import Monitor
from ...parallel.progress import monitored
from ...parallel.threads import threads_for
from ...search.constraints import Constraints, without_edges
from ...search.refitting.ascent import best_fit
from ...search.refitting.constrained_starts import Known, constrained_best
from ...search.refitting.default import DefaultSearch
from ...search.scan import ResolutionScan, effective_count
from ..chance.evidence import weighed_edges
from ..cliques import projection_labels
from ..louvain.optimiser import SearchOptions


class Evident(NamedTuple):
    """A label for every node, and the hyperedges as evidence."""

    labels: Ids
    edges: Distinct | None


def most_evident(
    incidence: Incidence, initial: Ids | None, by_count: bool, options: SearchOptions
) -> Evident:
    """The best partition; or, with a warning if none beats chance, that of `clique_louvain`.

    ``by_count`` asks for the paper's prior.
    """
    if not has_edges(incidence):
        return Evident(without_edges(len(incidence.nodes), options.constraints), None)
    with threads_for(options.n_jobs), monitored(None, options.progress) as monitor:
        call = _Call(incidence, initial, options._replace(progress=False), monitor)
        labels, nats = call.free(by_count)
        if options.constraints is not None and not options.constraints.are_met(labels):
            labels = call.constrained(labels, nats, options.constraints)
    if nats <= 0:
        warn_caller(
            "no partition was found that is better than chance, so this one may mean nothing: "
            f"its evidence is {nats / math.log(2):z,.1f} bits. Real groups can be missed in "
            "data that is small, is sparse, or has few distinct hyperedges; significance() is a "
            "more sensitive test. To silence this, filter NoStructureWarning",
            NoStructureWarning,
        )
    return Evident(labels, call.edges)


class _Call:
    """The models of one call, and what its free search leaves for a constrained one."""

    def __init__(
        self, incidence: Incidence, initial: Ids | None, options: SearchOptions, monitor: Monitor
    ) -> None:
        self._incidence = replace(incidence, are_repeats=False)  # as in `weighed_edges`
        self._initial, self._options, self._monitor = initial, options, monitor
        self._counted = weighed_edges(incidence)
        self.edges = distinct_edges(*self._counted[:4])
        self._scans: list[ResolutionScan] = []
        self._twins = self._projection = np.zeros(0, np.uint32)

    def free(self, by_count: bool) -> tuple[Ids, float]:
        """The best partition under no constraints, and its nats. Twins are searched as one node."""
        if (edges := self.edges) is None:
            return self._projected(), 0.0
        self._twins = twins = _twins(self._counted, edges, self._initial, self._node_count)
        if not twins.any():
            return self._projected(), 0.0
        model = EvidenceModel(edges, Space(edges.level, edges.sizes).contracted(twins), twins)
        model = model.plus(CostByCount() if by_count else Fineness(), LabelCost())
        rivals, start = [], None
        if self._initial is not None:
            rivals.append(model.fit_apart(compact(self._initial[edges.nodes])[0]))
            start = rivals[0].labels
        searches = [
            DefaultSearch(model, start, run, seed, self._monitor)
            for run, seed in enumerate(self._seeds(1))
        ]
        self._scans = [search.scan for search in searches]
        runs: list[Callable[[], Any]] = [self._projected, *(x.best_of_scan for x in searches)]
        self._projection, *scanned = side_by_side(runs, len(self._counted.pins))
        rivals.append(model.fit_apart(compact(self._projection[edges.nodes])[0]))
        runs = [partial(x.best, *rivals, own) for x, own in zip(searches, scanned, strict=True)]
        if (best := best_fit(*side_by_side(runs))).base_score <= 0:
            return self._projection, rivals[-1].base_score
        return self._for_all_nodes(edges, best.parameters.labels), best.base_score

    def constrained(self, free: Ids, nats: float, constraints: Constraints) -> Ids:
        """The best that meets them. It searches a space of all nodes, since all take up room."""
        if (edges := self.edges) is None or nats <= 0:
            return projection_labels(self._incidence, "degree", self._initial, self._options)
        base, sizes = damped_level(*self._counted[:4], self._node_count)
        space, bounds = Space(lowest_level(base), sizes), constraints.bounds
        usual = 1.0 if constraints.fixes_all_communities() else usual_size(free, bounds)
        model = EvidenceModel(edges, space, edges.nodes).plus(Evenness(usual))
        count = min(max(effective_count(space.shares(free)), bounds.fewest), bounds.most)
        is_evidence = np.bincount(edges.nodes, minlength=self._node_count) > 0

        def run(scan: ResolutionScan, seed: np.random.SeedSequence) -> Fit:
            step = scan.fine_enough(count)
            fine = self._for_all_nodes(edges, scan.at(step)[self._twins])
            known = Known(free, fine, 2**step, usual, is_evidence)
            return constrained_best(model, constraints, known, self._initial, seed, self._monitor)

        runs = [partial(run, *own) for own in zip(self._scans, self._seeds(2), strict=True)]
        return best_fit(*side_by_side(runs)).labels

    @property
    def _node_count(self) -> int:
        return len(self._incidence.nodes)

    def _seeds(self, stage: int) -> list[np.random.SeedSequence]:
        return np.random.SeedSequence([self._options.seed, stage]).spawn(self._options.effort)

    def _projected(self) -> Ids:
        options = self._options._replace(effort=1, constraints=None)
        labels = projection_labels(self._incidence, "degree", self._initial, options)
        self._monitor.on_pass()
        return compact(labels)[0]

    def _for_all_nodes(self, edges: Distinct, found: Ids) -> Ids:
        """A node that was no evidence joins most of its hyperedge, or else stays as projected."""
        if len(edges.nodes) == self._node_count:
            return found
        counted, labels = self._counted, self._projection + np.uint32(len(found))
        labels[edges.nodes] = found
        pin_edges = np.repeat(np.arange(len(counted.sizes)), counted.sizes)
        is_found = labels[counted.pins] < len(found)
        voters, weights = counted.pins[is_found], counted.pin_weights_or_ones()[is_found]
        homes = pluralities(pin_edges[is_found], labels[voters], len(counted.sizes), weights)
        joins = ~is_found & (homes[pin_edges] >= 0)
        labels[counted.pins[joins]] = homes[pin_edges[joins]]
        return compact(labels)[0]


def _twins(counted: CountedEdges, edges: Distinct, initial: Ids | None, node_count: int) -> Ids:
    """Gapless labels for the nodes that are evidence. Those that begin apart are no twins."""
    twins = twins_of(
        starts_of(counted.sizes), counted.pins, counted.pin_weights_or_ones(), node_count
    )
    return compact((twins if initial is None else overlay(twins, initial))[edges.nodes])[0]
