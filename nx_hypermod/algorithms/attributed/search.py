"""One call of the default method, with the attributes as a further term."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...core.incidence import Incidence
from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...engine.threads import side_by_side
from ...models.attributes.attribute import Attribute
from ...models.attributes.joint import JointModel
from ...models.attributes.term import AttributeTerm
from ...models.blockmodel.observed import has_edges
from ...models.evidence.terms import Fineness
from ...models.evidence.within import space_of, space_within
from ...models.modularity import Modularity
from ...models.projection.objectives import clique_credit
from ...models.space import Space
from ...search import tuning
from ...search.constraints import Constraints
from ...search.iterated.effort import maximise_here
from ...search.refitting.ascent import Ascent, Round, best_fit
from ...search.refitting.default import DefaultSearch
from ..default.constrained import Free, best_under
from ..default.evident import Evident, best_alone, finished, most_evident, searching, verdict
from ..default.free import Data, Found, Settings
from ..louvain.optimiser import SearchOptions
from .sources import Sources


def most_evident_with(
    incidence: Incidence,
    attributes: Sequence[Attribute],
    initial: Ids | None,
    options: SearchOptions,
) -> tuple[Evident, list[Attribute]]:
    """As `most_evident`, which it is unless an attribute counts; and how far each is trusted."""
    if not has_edges(incidence) and not any(own.column.has_value.any() for own in attributes):
        return most_evident(incidence, initial, False, options), _unused(attributes)
    with searching(incidence, initial, False, options) as (data, settings):
        alone = best_alone(data, settings)
        # Below chance, a search has mostly fitted noise, and the hyperedges themselves tell more.
        trial = alone.labels if alone.nats > 0 else _by_first_hyperedge(data)
        attributes = _tried(attributes, trial, sets_limits=alone.nats > 0)
        sources = Sources(data.counted, attributes)
        if sources.attributes and (alone.nats <= 0 or sources.nats_if_linked(trial) > alone.nats):
            return verdict(*_JointSearch(data, sources, trial, settings).finished()), attributes
        return verdict(finished(data, alone, settings), alone), _unused(attributes)


def _unused(attributes: Sequence[Attribute]) -> list[Attribute]:
    return [own._replace(limit=0.0) for own in attributes]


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


class _JointSearch:
    """The searches of the default method, in a space of all nodes."""

    def __init__(self, data: Data, sources: Sources, trial: Ids, settings: Settings) -> None:
        self._data, self._sources, self._trial, self._settings = data, sources, trial, settings
        rng = np.random.default_rng(settings.seeds(0)[0])
        self._guide = sources.guide(trial, rng)
        space = space_of(data.counted, data.node_count)
        self._space = space or Space.of_links(self._guide.likes, data.node_count)
        self._model = self._joint(pays_by_size=True)

    def finished(self) -> tuple[Found, Found]:
        """The best partition that meets any constraints, and the best of all."""
        labels, constraints = self._free(), self._settings.options.constraints
        free = self._found(labels)
        if not (beats_chance := free.nats > 0):
            free = self._found(self._by_guide(None))
        if constraints is None or constraints.are_met(free.labels):
            return free, free
        if not beats_chance:
            return self._found(self._by_guide(constraints)), free
        return self._found(self._constrained(labels, constraints)), free

    def _joint(self, pays_by_size: bool) -> JointModel:
        sources = self._sources
        model = JointModel(sources.edges, self._space, sources.is_described, pays_by_size)
        return model.plus(AttributeTerm(sources.attributes, self._guide, pays_by_size))

    def _free(self) -> Ids:
        model, initial, settings = self._model.plus(Fineness()), self._data.initial, self._settings
        rivals = [model.fit(x) for x in (initial, self._trial) if x is not None]
        is_brief = self._data.node_count >= tuning.MANY_NODES
        start = rivals[0].labels if is_brief else initial
        runs = [
            partial(
                DefaultSearch(model, start, run, seed, settings.monitor, is_brief).best, *rivals
            )
            for run, seed in enumerate(settings.seeds(1))
        ]
        return best_fit(*side_by_side(runs)).labels

    def _constrained(self, labels: Ids, constraints: Constraints) -> Ids:
        data, is_described = self._data, self._sources.is_described
        free = Free(labels, data.starts_under(constraints), is_described, self._within)
        rounds = tuning.MAX_ROUNDS  # as a round of moves does not see its own effect on attributes
        return best_under(constraints, self._model, free, data.initial, self._settings, rounds)

    def _by_guide(self, constraints: Constraints | None) -> Ids:
        """Below chance, the evidence is best for a giant and some singletons.

        So this takes the guide's modularity, and then moves nodes as if every label cost the same.
        """
        space, options = self._model.projection().space, self._settings.options
        model = Modularity(space.level, space.sizes, clique_credit(space.sizes))
        monitor, seed = self._settings.monitor, self._settings.seeds(2)[0]
        labels = maximise_here(
            model, constraints, self._data.initial, options.effort, options.seed, monitor
        )
        even = self._joint(pays_by_size=False)
        start, steps = even.fit(compact(labels)[0]), Round(moves_sets=False)
        return Ascent(even, start, constraints, steps, seed, monitor).run(tuning.MAX_ROUNDS).labels

    def _within(self, groups: Ids) -> Space | None:
        return self._guide.within(space_within(self._data.counted, groups), groups)

    def _found(self, labels: Ids) -> Found:
        return Found(labels, self._sources.nats(labels))
