"""The default method: of many partitions, the one with the most evidence against chance."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...core.counted_edges import CountedEdges, counted_edges
from ...core.incidence import Incidence, starts_of
from ...core.splits import pluralities
from ...engine.arrays import Ids, Offsets
from ...engine.levels.level import compact, overlay
from ...engine.levels.twins import twins_of
from ...engine.threads import side_by_side
from ...models.evidence.observations import Distinct, damped_level, distinct_edges
from ...models.evidence.score import Evidence, label_cost, weigh
from ...parallel.monitor import Monitor
from ...search.refitting.constrained import LimitedEvidence
from ...search.refitting.default import EvidenceSearch, merit
from ...search.refitting.space import SearchSpace
from ..cliques import projection_labels
from ..louvain.optimiser import SearchOptions


def most_evident(
    incidence: Incidence,
    initial: Ids | None,
    count_prior: bool,
    options: SearchOptions,
    monitor: Monitor,
) -> tuple[Ids, float]:
    """Labels and their evidence in nats; or, if none has any, those of `clique_louvain`.

    Under limits it is the evidence of the best free partition, which tells if there is any to find.
    """
    # Large counts are weights here. As repeats they would link a node to itself, by their unit.
    incidence = replace(incidence, are_repeats=False)
    counted = counted_edges(incidence).quantised()
    edges, constraints = distinct_edges(*counted[:4]), options.constraints
    free = options._replace(constraints=None)
    labels, nats = _without_limits(incidence, counted, edges, initial, count_prior, free, monitor)
    labels = compact(labels)[0]
    if constraints is None or constraints.are_met(labels):
        return labels, nats
    if edges is None or nats <= 0:
        return projection_labels(
            incidence, "degree", initial, options._replace(progress=False)
        ), nats
    search = LimitedEvidence(
        edges, *damped_level(*counted[:4], len(labels)), constraints, labels, monitor
    )
    seeds = np.random.SeedSequence([options.seed, 2]).spawn(options.effort)
    runs = [partial(search.run, initial, seed) for seed in seeds]
    return max(side_by_side(runs), key=lambda found: found.merit).labels, nats


def _without_limits(
    incidence: Incidence,
    counted: CountedEdges,
    edges: Distinct | None,
    initial: Ids | None,
    count_prior: bool,
    options: SearchOptions,
    monitor: Monitor,
) -> tuple[Ids, float]:
    def projected() -> Ids:
        labels = projection_labels(
            incidence, "degree", initial, options._replace(progress=False, effort=1)
        )
        monitor.on_pass()
        return labels

    if edges is None or not (twins := _twins(counted, edges, initial, len(incidence.nodes))).any():
        return projected(), 0.0
    space, judge = SearchSpace(edges, twins), _merit_under_prior if count_prior else merit
    start = None if initial is None else compact(initial[edges.nodes])[0]
    seeds = np.random.SeedSequence([options.seed, 1]).spawn(options.effort)
    # Each further run puts its ladder between the rungs of the others.
    searches = [
        EvidenceSearch(space, judge, seed, monitor, start, _offset(i))
        for i, seed in enumerate(seeds)
    ]
    runs: list[Callable[[], Any]] = [projected, *(search.best_rung for search in searches)]
    projection, *rungs = side_by_side(runs, len(counted.pins))
    flattened = weigh(edges.readings, compact(projection[edges.nodes])[0])
    rivals = [flattened] if start is None else [weigh(edges.readings, start), flattened]
    runs = [
        partial(search.best, *rivals, rung) for search, rung in zip(searches, rungs, strict=True)
    ]
    best = max(side_by_side(runs), key=judge)
    if best.nats <= 0:
        return projection, flattened.nats
    return _for_all_nodes(counted, edges.nodes, best.labels, projection), best.nats


def _twins(counted: CountedEdges, edges: Distinct, initial: Ids | None, node_count: int) -> Ids:
    """Gapless labels for the nodes that are evidence. Those that begin apart are no twins."""
    twins = twins_of(
        starts_of(counted.sizes), counted.pins, counted.pin_weights_or_ones(), node_count
    )
    return compact((twins if initial is None else overlay(twins, initial))[edges.nodes])[0]


def _for_all_nodes(edges: CountedEdges, nodes: Offsets, found: Ids, projection: Ids) -> Ids:
    """A node that was no evidence joins most of its hyperedge, or else stays as projected."""
    if len(nodes) == len(projection):
        return found
    labels = projection + np.uint32(len(found))
    labels[nodes] = found
    pin_edges = np.repeat(np.arange(len(edges.sizes)), edges.sizes)
    is_found = labels[edges.pins] < len(found)
    votes = labels[edges.pins[is_found]], len(edges.sizes), edges.pin_weights_or_ones()[is_found]
    homes = pluralities(pin_edges[is_found], *votes)
    joins = ~is_found & (homes[pin_edges] >= 0)
    labels[edges.pins[joins]] = homes[pin_edges[joins]]
    return labels


def _offset(run: int) -> float:
    """0, and then an even spread from -1/4 to 1/4, by the golden ratio."""
    return ((run * (math.sqrt(5) - 1) / 2 + 0.5) % 1 - 0.5) / 2


def _merit_under_prior(found: Evidence) -> float:
    """`merit`, where the labels of a partition that beats chance cost the paper's ``n log k``."""
    if found.nats <= 0:
        return merit(found) - len(found.labels) * math.log(len(found.labels))
    by_count = len(found.labels) * math.log(len(found.shares))
    return found.nats + label_cost(found.labels) - by_count
