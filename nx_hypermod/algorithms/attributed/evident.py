"""One call of the default method, and which of the attributes count in it."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...models.attributes.attribute import Attribute
from ...models.blockmodel.observed import has_edges
from ...search import tuning
from ..default.evident import Evident, best_alone, finished, most_evident, searching, verdict
from ..default.free import Data, Found, Settings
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
        tried = _tried(attributes, trial, leads=alone.nats <= 0)
        sources = Sources(data.counted, tried)
        if sources.attributes and (alone.nats <= 0 or sources.nats(trial) > alone.nats):
            search, free, tried = _with_all_that_agree(data, sources, trial, settings)
            if free.nats > alone.nats or not has_edges(incidence):
                return verdict(search.finished(free), free), tried
        return verdict(finished(data, alone, settings), alone), unused


def _tried(attributes: Sequence[Attribute], trial: Ids, leads: bool) -> list[Attribute]:
    """With the limits that they prove on a partition by the hyperedges.

    Where those do not beat chance, the attributes lead. The hyperedges still choose among them,
    unless they bear none out.
    """
    limits = [own.proven_limit(trial) for own in attributes]
    if leads and not any(limits):
        limits = [float(own.column.has_value.any()) for own in attributes]
    return _with_limits(attributes, limits, leads)


def _with_all_that_agree(
    data: Data, sources: Sources, trial: Ids, settings: Settings
) -> tuple[JointSearch, Found, list[Attribute]]:
    """An attribute that failed its trial gets another on each result that it had no part in."""
    attributes, leads = list(sources.tried), math.isinf(sources.attributes[0].limit)
    for _ in range(tuning.MOST_TRIALS):
        used, search = attributes, JointSearch(data, sources, trial, settings)
        trial = (free := search.best_free()).labels
        limits = [own.limit or own.proven_limit(trial) for own in used]
        if np.count_nonzero(limits) == len(sources.attributes):
            break
        attributes = _with_limits(used, limits, leads)
        sources = Sources(data.counted, attributes)
    return search, free, used


def _with_limits(
    attributes: Sequence[Attribute], limits: list[float], leads: bool
) -> list[Attribute]:
    """Where the attributes lead, each counts in full or not at all."""
    limits = [math.inf if leads and limit else limit for limit in limits]
    return [own._replace(limit=limit) for own, limit in zip(attributes, limits, strict=True)]


def _by_first_hyperedge(data: Data) -> Ids:
    counted = data.counted
    firsts = np.arange(data.node_count, dtype=np.uint32) + np.uint32(len(counted.sizes))
    np.minimum.at(firsts, counted.pins, counted.pin_edges())
    return compact(firsts)[0]
