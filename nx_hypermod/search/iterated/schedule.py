"""Which passes one run makes, with or without constraints.

No one blend suits all data: two starts race, and further passes from the winner try other blends
and scales. The exact score decides what is kept. The lowest level costs the most and decides the
least, so the passes before the last share its pieces. Twins are searched as one node, and parted
only by the last polish.
"""

from collections.abc import Callable
from copy import deepcopy
from functools import partial

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import Level, compact, overlay
from ...engine.louvain.layout import TALLY_CAPACITY
from ...engine.threads import side_by_side
from ...models.contract import Problem
from ...models.softening import pays_only_majorities, pays_only_whole_edges
from ...parallel.monitor import Monitor
from .. import tuning
from ..constraints import Constraints
from ..leiden.choice import optimiser_for
from ..leiden.optimiser import Optimiser
from ..scan import ResolutionScan
from .constrained_start import constrained_start
from .passes import Found, Passes, Recipe, best_of
from .prepared import Prepared, Twins


class Schedule:
    """One run: a sequence of passes, drawing on one random stream.

    A run that ``is_thorough`` has the longest tallies throughout, for the last few thousandths.
    """

    def __init__(
        self,
        prepared: Prepared,
        constraints: Constraints | None,
        rng: np.random.Generator,
        monitor: Monitor,
        is_thorough: bool = False,
    ) -> None:
        self._prepared, self._constraints = prepared, constraints
        self._rng, self._monitor, self._is_thorough = rng, monitor, is_thorough
        problem = prepared.model.problem()
        assert problem is not None  # its parameters are fixed
        self._problem = problem
        capacity = TALLY_CAPACITY if is_thorough else _rough_capacity(problem)
        optimiser = optimiser_for(problem, constraints, rng, monitor, capacity)
        self._passes = Passes(prepared.model, optimiser, monitor)

    def start(self, initial: Ids | None) -> Found:
        """Search from singletons, or from a partition that the result will be no worse than."""
        if self._constraints is not None:
            free = Schedule(self._prepared, None, self._rng, self._monitor)
            best = constrained_start(
                self._passes, self._constraints, free.start, self._scan(), initial
            )
            return best if best.is_polished else self._finished(best)
        if self._prepared.twins is not None:
            return self._start_as_one(self._prepared.twins, initial)
        space = self._problem.space
        if initial is not None:
            best = self._from_partition(initial)
        elif len(space.level.pins) < tuning.SHARED_PIECES_FROM_PINS:
            best = self._from_partition(space.singletons())
            best = best_of(best, self._passes.from_core()) if self._may_have_core() else best
        else:
            best = self._from_pieces()
        return self._finished(best)._replace(flattened=self._passes.first_stages[0])

    def improve(self, best: Found, partner: Found) -> Found:
        """Recombine two partitions. Then anneal the best, perturb it, and make a pass from each."""
        if self._prepared.twins is not None and self._constraints is None:
            return self._improve_as_one(self._prepared.twins, best, partner)
        pieces = overlay(best.loose_labels, partner.loose_labels)
        best = best_of(best, self._passes.run(self._random_recipe(), best.loose_labels, pieces))
        is_cramped = self._constraints is not None and len(pieces) < tuning.CRAMPED_BELOW_NODES
        for _ in range(tuning.CRAMPED_TRIES if is_cramped else 1):
            best = best_of(best, self._annealed(best.loose_labels, self._random_recipe()))
            perturbed = self._perturbed(best.loose_labels)
            best = best_of(best, self._passes.run(self._random_recipe(), perturbed))
        return self._finished(best)

    def _scan(self) -> ResolutionScan:
        """Of the "pairs" projection, in which large edges form no giants."""
        model, sizes = self._prepared.model, self._prepared.model.space.sizes.sizes
        # Seeded from a copy, to leave the run's stream as a search without constraints finds it.
        seed = np.random.SeedSequence(int(deepcopy(self._rng).integers(2**62)))
        problem, tolerance = model.projection(1 / (sizes - 1) / sizes), tuning.STARTING_TOLERANCE
        return ResolutionScan(problem, seed, self._monitor, tolerance=tolerance)

    def _from_partition(self, initial: Ids) -> Found:
        passes = self._passes
        starts = [
            passes.run(Recipe(*recipe), initial)
            for recipe in (tuning.FIRST_START, tuning.SECOND_START)
        ]
        best = best_of(passes.scored(initial), *starts)
        return best_of(best, passes.run(Recipe(*tuning.COARSER_PASS), best.loose_labels))

    def _from_pieces(self) -> Found:
        passes = self._passes
        guided = passes.guided(Recipe(*tuning.FIRST_START))
        labels, pieces = guided.first_pieces(guided.problem.space.singletons())
        best, core = self._starts(guided, labels, pieces)
        needs_coarser = self._problem.space.has_large_edges() or not self._pays_only_whole_edges()
        if not needs_coarser or _is_far_ahead(core, best):
            return best_of(best, core)
        pieces = overlay(pieces, best.loose_labels)
        coarser = passes.run(Recipe(*tuning.COARSER_PASS), best.loose_labels, pieces)
        return best_of(best, coarser, core)

    def _starts(self, guided: Optimiser, labels: Ids, pieces: Ids) -> tuple[Found, Found | None]:
        """The better of two starts from the same pieces, and the dense core if one is sought."""
        passes, rival, found = self._passes, self._passes.fork(), dict[str, Found]()

        def first() -> None:
            found["first"] = passes.start(guided, Recipe(*tuning.FIRST_START), labels, pieces)

        def core(own: Passes) -> None:
            found["core"] = own.from_core()

        def needs_second() -> bool:
            return not (
                self._has_no_giant() or _is_far_ahead(found.get("core"), found.get("first"))
            )

        def second() -> None:
            if needs_second():
                recipe = Recipe(*tuning.SECOND_START)
                found["second"] = rival.start(rival.guided(recipe), recipe, pieces, pieces)

        runs: list[Callable[[], None]] = [first, second]
        if self._may_have_core():
            runs.insert(1, partial(core, passes.fork()))
        side_by_side(runs, len(self._problem.space.level.pins))
        # On a thread the second may have run in vain, and must then count for nothing.
        best = best_of(found["first"], found["second"] if needs_second() else None)
        return best, found.get("core")

    def _may_have_core(self) -> bool:
        return self._problem.space.has_large_edges() and self._pays_only_whole_edges()

    def _pays_only_whole_edges(self) -> bool:
        return pays_only_whole_edges(self._problem.space.sizes, self._problem.objective)

    def _has_no_giant(self) -> bool:
        """Whether the first start is known to have formed none."""
        stages, space = self._passes.first_stages, self._problem.space
        giant = tuning.GIANT_OF_A_GRAPH if space.level.is_graph() else tuning.GIANT
        return bool(stages and space.shares(stages[0]).max() < giant)

    def _as_one(self, twins: Twins) -> "Schedule":
        """This run, with each set of twins as one node."""
        model = self._prepared.model.contracted(twins.space)
        assert model is not None  # or it would have no twins
        return Schedule(Prepared(model), None, self._rng, self._monitor, self._is_thorough)

    def _start_as_one(self, twins: Twins, initial: Ids | None) -> Found:
        inner = self._as_one(twins)
        best = self._parted(inner.start(None if initial is None else twins.coarse(initial)), twins)
        if initial is not None and self._passes.scored(initial).score > best.score:
            best = self._passes.polished(initial, initial)
        return best._replace(flattened=inner._passes.first_stages[0][twins.labels])

    def _improve_as_one(self, twins: Twins, best: Found, partner: Found) -> Found:
        inner = self._as_one(twins)
        both = (
            inner._passes.scored(twins.coarse(found.labels), twins.coarse(found.loose_labels))
            for found in (best, partner)
        )
        return best_of(best, self._parted(inner.improve(*both), twins))

    def _parted(self, found: Found, twins: Twins) -> Found:
        """Polished. Where parting twins gains much, as at a high resolution, the search goes on."""
        labels = found.labels[twins.labels]
        best = self._passes.polished(labels, found.loose_labels[twins.labels])
        gain = best.score - self._passes.scored(labels).score
        if gain > tuning.WORTH_REPEATING * abs(best.score):
            best = best_of(best, self._passes.last(best.labels))
        return best

    def _annealed(self, labels: Ids, recipe: Recipe) -> Found:
        passes, is_free = self._passes, self._constraints is None
        heats = tuning.TEMPERATURES if is_free else tuning.CONSTRAINED_HEATS
        heat = _usual_weight(self._problem.space.level, self._rng) * self._rng.uniform(*heats)
        labels = passes.optimiser.anneal(
            passes.blend(recipe), labels, heat, tuning.ANNEALING_SWEEPS
        )
        # Constraints leave few partitions, and a pass would lead back to the guide's best.
        return passes.run(recipe, labels) if is_free else passes.under_objective(labels)

    def _perturbed(self, labels: Ids) -> Ids:
        """With a random share of the nodes each put alone."""
        shares = tuning.PERTURBED_SHARES if self._constraints is None else tuning.CONSTRAINED_SHARES
        is_alone = self._rng.random(len(labels)) < self._rng.uniform(*shares)
        alone = len(labels) + self._problem.space.singletons()
        return compact(np.where(is_alone, alone, labels))[0]

    def _random_recipe(self) -> Recipe:
        guides = list(self._problem.guides)
        return Recipe(
            guide=guides[self._rng.integers(len(guides))],
            resolution=2.0 ** self._rng.uniform(*tuning.RANDOM_RESOLUTIONS),
            share=self._rng.uniform(*tuning.RANDOM_SHARES),
        )

    def _finished(self, best: Found) -> Found:
        """Last passes, for as long as they pay; and then moves under any softened objectives."""
        # What the first adds to a core is the communities of the rest, and a repeat finds no more.
        for _ in range(1 if best.is_core else tuning.MAX_LAST_PASSES):
            before, best = best.score, best_of(self._passes.last(best.loose_labels), best)
            if best.score - before <= tuning.WORTH_REPEATING * abs(best.score):
                break
        if self._problem.softened:
            best = best_of(best, self._passes.softly(best.loose_labels))
        return best if best.is_polished else self._passes.polished(best.labels, best.loose_labels)


def _is_far_ahead(core: Found | None, start: Found | None) -> bool:
    if core is None or start is None:
        return False
    return core.score > tuning.FAR_AHEAD * abs(start.score)


def _rough_capacity(problem: Problem) -> int:
    space = problem.space
    if space.has_large_edges() and pays_only_majorities(space.sizes, problem.objective):
        return tuning.LOW_CAPACITY
    return tuning.ROUGH_CAPACITY


def _usual_weight(level: Level, rng: np.random.Generator) -> float:
    """The weight of a usual edge, which is the scale of a temperature."""
    edge_weight = float(np.median(level.weights)) if len(level.weights) else 0.0
    if level.has_shares:  # whose weights are of another scale
        edge_weight = 1 / max(len(level.pins), 1)
    elif len(level.balances):  # counts of visits are so skewed that no one weight is usual
        heavy = float(level.weights @ level.weights)
        edge_weight *= (heavy / edge_weight) ** rng.random()
    return edge_weight
