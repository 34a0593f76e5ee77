"""Searching connected components apart, so that each is divided as its own data says.

Beside a second component, a whole one is the best of communities, since no hyperedge leaves it.
One search of both would give up its faint groups for that, and would force one scale on both.
"""

import math

import numpy as np

from ...engine.arrays import Flags, Ids, Offsets
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import compact
from ...models.contract import plain_problem
from ...models.evidence.observations import Distinct, damped_level
from ...models.projection.objectives import degree_objective
from ...models.space import Space
from ...search import tuning
from ...search.scan import ResolutionScan
from .free import Data, Found, Settings, best_free


def best_by_component(data: Data, settings: Settings) -> Found | None:
    """Each component that beats chance by itself keeps that result.

    If none does, they are searched as one. None if that too finds nothing.
    """
    pins = data.counted.pins
    if data.edges is None or (data.components[pins] == data.components[pins[0]]).all():
        return best_free(data, settings)
    labels, is_left = data.components.copy(), np.ones(data.node_count, np.bool_)
    promising = _promising(data.edges, data.components)
    parts = [data.components == component for component in promising[: tuning.COMPONENTS_ALONE]]
    if len(promising) > len(parts):
        parts.append(np.isin(data.components, promising[len(parts) :]))
    for within in parts:
        if (found := best_free(data.only(within), settings)) is not None:
            labels[within], is_left[within] = found.labels + labels.max() + 1, False
    if is_left.all():
        return best_free(data, settings)
    flattened = labels.copy()
    flattened[is_left] = _flattened(data, is_left, settings) + labels.max() + 1
    # One that was searched in vain may be better left whole.
    options = [flattened, labels] if any(is_left[x].any() for x in parts) else [flattened]
    return max((Found(compact(x)[0], data.nats(x)) for x in options), key=lambda x: x.nats)


def _promising(edges: Distinct, components: Ids) -> Offsets:
    """Those that might beat chance by themselves, likeliest first.

    A tree just pays for its labels, so a component's evidence comes from its independent cycles.
    """
    level, components = edges.level, components[edges.nodes]
    links = np.bincount(components[level.pins[level.starts[:-1]]], np.diff(level.starts) - 1)
    cycles = links - np.bincount(components) + 1
    return np.argsort(-cycles, kind="stable")[: np.count_nonzero(cycles >= tuning.ENOUGH_CYCLES)]


def _flattened(data: Data, is_left: Flags, settings: Settings) -> Ids:
    """Some components, as the projection of all the data would have them. Small ones stay whole."""
    components, count = compact(data.components[is_left])
    if count == len(components):
        return components
    rest = data.only(is_left)
    level, sizes = damped_level(*rest.counted[:4], rest.node_count)
    problem = plain_problem(Space(lowest_level(level), sizes), degree_objective(sizes))
    scan = ResolutionScan(problem, settings.seeds(3)[0], settings.monitor, rest.initial)
    return scan.at(math.log2(len(rest.counted.pins) / len(data.counted.pins)))
