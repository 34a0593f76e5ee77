"""Searching connected components apart, so that each is divided as its own data says.

Beside a second component, a whole one is the best of communities, since no hyperedge leaves it.
One search of both would give up its faint groups for that, and would force one scale on both.
"""

import numpy as np

from ...engine.arrays import Ids, Offsets
from ...engine.levels.level import compact
from ...engine.levels.sizes import base_level
from ...models.evidence.observations import Distinct
from ...models.space import Space
from ...search import tuning
from .free import Data, Found, Settings, best_free, projected


def best_by_component(data: Data, settings: Settings) -> Found:
    """Each component that beats chance by itself keeps that result. The rest share a search."""
    if data.edges is None or len(leaders := _leaders(data.edges)) == 0:
        return best_free(data, settings)
    components = Space(*base_level(*data.counted[:3], data.node_count)).components
    labels, is_left = np.zeros(data.node_count, np.uint32), np.ones(data.node_count, np.bool_)
    settled = 0
    for leader in leaders[: tuning.COMPONENTS_ALONE]:
        within = components == components[leader]
        if (found := best_free(data.only(within), settings)).nats > 0:
            labels[within], is_left[within] = found.labels + labels.max() + 1, False
            settled += 1
    if settled == 0:
        return best_free(data, settings)
    if is_left.any():
        rest = _of_the_rest(data, data.only(is_left), settled < len(leaders), settings)
        labels[is_left] = rest + labels.max() + 1
    return Found(compact(labels)[0], data.nats(labels))


def _leaders(edges: Distinct) -> Offsets:
    """A node of each component that might beat chance, likeliest first; none if there is only one.

    A tree just pays for its labels, so a component's evidence comes from its independent cycles.
    """
    level, components = edges.level, Space(edges.level, edges.sizes).components
    if not components.any():
        return np.zeros(0, np.int64)
    links = np.bincount(components[level.pins[level.starts[:-1]]], np.diff(level.starts) - 1)
    cycles = links - np.bincount(components) + 1
    order = np.argsort(-cycles, kind="stable")[: np.count_nonzero(cycles >= tuning.ENOUGH_CYCLES)]
    members = np.empty(len(cycles), np.int64)
    members[components] = edges.nodes
    return members[order]


def _of_the_rest(data: Data, rest: Data, is_worth_a_search: bool, settings: Settings) -> Ids:
    """With no evidence of their own, they are as the projection of all the data would have them."""
    if is_worth_a_search and (found := best_free(rest, settings)).nats > 0:
        return found.labels
    share = float(rest.incidence.degrees().sum() / data.incidence.degrees().sum())
    return projected(rest, settings._replace(options=settings.options._replace(resolution=share)))
