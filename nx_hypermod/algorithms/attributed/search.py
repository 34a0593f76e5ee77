"""The searches of the default method, with the attributes as a further term."""

from functools import cached_property, partial

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import compact
from ...engine.threads import side_by_side
from ...models.attributes.joint import JointModel
from ...models.attributes.term import AttributeTerm
from ...models.evidence.terms import Fineness
from ...models.evidence.within import space_of, space_within
from ...models.modularity import Modularity
from ...models.projection.objectives import clique_credit
from ...models.space import Space
from ...search import tuning
from ...search.constraints import Constraints, new_constraints
from ...search.iterated.effort import maximise_here
from ...search.refitting.ascent import Ascent, Round, best_fit
from ...search.refitting.default import DefaultSearch
from ..default.constrained import Free, best_under
from ..default.free import Data, Found, Settings
from .sources import Sources


class JointSearch:
    """In a space of all nodes. ``trial`` is a partition by the hyperedges alone."""

    def __init__(self, data: Data, sources: Sources, trial: Ids, settings: Settings) -> None:
        self._data, self._sources, self._trial, self._settings = data, sources, trial, settings
        self._guide = sources.guide(trial, np.random.default_rng(settings.seeds(0)[0]))
        space = space_of(data.counted, data.node_count)
        self._space = space or Space.of_links(self._guide.likes, data.node_count)
        self._model = self._joint(pays_by_size=True)

    def best_free(self) -> Found:
        """Under no constraints. If the scan finds nothing, a few wide groups may beat chance."""
        if (found := self._found(self._scanned())).nats > 0:
            return found
        found, node_count = self._found(self._by_guide(None)), self._data.node_count
        none_fixed = np.zeros(node_count, np.uint32)
        fewer = (
            self._found(self._by_guide(new_constraints(1, node_count, count, count, none_fixed)))
            for count in tuning.FEW_GROUPS
            if count <= found.labels.max() and node_count < tuning.MANY_NODES
        )
        return max([found, *(own for own in fewer if own.nats > 0)], key=lambda own: own.nats)

    def finished(self, free: Found) -> Found:
        """The free result if it meets the constraints, and else the best that does."""
        data, constraints = self._data, self._settings.options.constraints
        if constraints is None or constraints.are_met(free.labels):
            return free
        if free.nats <= 0:
            return self._found(self._by_guide(constraints))
        starts, is_described = data.starts_under(constraints), self._sources.is_described
        known = Free(free.labels, starts, is_described, self._within)
        rounds = tuning.MAX_ROUNDS  # as a round of moves does not see its own effect on attributes
        return self._found(
            best_under(constraints, self._model, known, data.initial, self._settings, rounds)
        )

    def _joint(self, pays_by_size: bool) -> JointModel:
        sources = self._sources
        model = JointModel(sources.edges, self._space, sources.is_described, pays_by_size)
        return model.plus(AttributeTerm(sources.attributes, self._guide, pays_by_size))

    def _scanned(self) -> Ids:
        model, initial, settings = self._model.plus(Fineness()), self._data.initial, self._settings
        rivals = [model.fit(x) for x in (initial, self._trial) if x is not None]
        is_brief = self._data.node_count >= tuning.MANY_NODES
        start = rivals[0].labels if is_brief else initial
        searches = (
            DefaultSearch(model, start, run, seed, settings.monitor, is_brief)
            for run, seed in enumerate(settings.seeds(1))
        )
        runs = [partial(search.best, *rivals) for search in searches]
        return best_fit(*side_by_side(runs)).labels

    @cached_property
    def _modularity(self) -> Modularity:
        space = self._model.projection().space
        return Modularity(space.level, space.sizes, clique_credit(space.sizes))

    def _by_guide(self, constraints: Constraints | None) -> Ids:
        """Below chance, the evidence is best for a giant and some singletons.

        So this takes the guide's modularity, and then moves nodes as if every label cost the same.
        """
        options, monitor = self._settings.options, self._settings.monitor
        running = self._data.initial, options.effort, options.seed, monitor
        labels = maximise_here(self._modularity, constraints, *running)
        seed = self._settings.seeds(2)[0]
        even = self._joint(pays_by_size=False)
        start, steps = even.fit(compact(labels)[0]), Round(moves_sets=False)
        return Ascent(even, start, constraints, steps, seed, monitor).run(tuning.MAX_ROUNDS).labels

    def _within(self, groups: Ids) -> Space | None:
        return self._guide.within(space_within(self._data.counted, groups), groups)

    def _found(self, labels: Ids) -> Found:
        return Found(labels, self._sources.nats(labels))
