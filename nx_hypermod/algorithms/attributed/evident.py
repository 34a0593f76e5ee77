"""One call of the default method, and which of the attributes count in it."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...models.attributes.attribute import Attribute
from ...models.blockmodel.observed import has_edges
from ..default.evident import Evident, best_alone, finished, most_evident, searching, verdict
from ..default.free import Data
from ..louvain.optimiser import SearchOptions
from .search import JointSearch
from .sources import Sources


def most_evident_with(
    incidence: Incidence,
    attributes: Sequence[Attribute],
    initial: Ids | None,
    options: SearchOptions,
) -> tuple[Evident, list[Attribute]]:
    """As `most_evident`, which it is unless the attributes add evidence; and their limits."""
    unused = [own._replace(limit=0.0) for own in attributes]
    if not any(own.column.has_value.any() for own in attributes):
        return most_evident(incidence, initial, False, options), unused
    with searching(incidence, initial, False, options) as (data, settings):
        alone = best_alone(data, settings)
        # Below chance, a search has mostly fitted noise, and the hyperedges themselves tell more.
        trial = alone.labels if alone.nats > 0 else _by_first_hyperedge(data)
        tried = _tried(attributes, trial, sets_limits=alone.nats > 0)
        sources = Sources(data.counted, tried)
        if sources.attributes and (alone.nats <= 0 or sources.nats(trial) > alone.nats):
            search = JointSearch(data, sources, trial, settings)
            if (free := search.best_free()).nats > alone.nats or not has_edges(incidence):
                return verdict(search.finished(free), free), tried
        return verdict(finished(data, alone, settings), alone), unused


def _tried(attributes: Sequence[Attribute], trial: Ids, sets_limits: bool) -> list[Attribute]:
    """With the limits that they prove on a partition by the hyperedges.

    Hyperedges that do not beat chance set no limit. They still choose among the attributes, unless
    they bear none out.
    """
    limits = [own.proven_limit(trial) for own in attributes]
    if not sets_limits:
        leads = limits if any(limits) else [own.column.has_value.any() for own in attributes]
        limits = [math.inf if own else 0.0 for own in leads]
    return [own._replace(limit=limit) for own, limit in zip(attributes, limits, strict=True)]


def _by_first_hyperedge(data: Data) -> Ids:
    counted = data.counted
    firsts = np.arange(data.node_count, dtype=np.uint32) + np.uint32(len(counted.sizes))
    np.minimum.at(firsts, counted.pins, counted.pin_edges())
    return compact(firsts)[0]
