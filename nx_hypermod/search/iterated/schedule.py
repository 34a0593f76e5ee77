"""Which passes to run.

No one blend suits all data: two starts race, and further passes from the winner try other blends
and scales. The exact score decides what is kept. The lowest level costs the most and decides the
least, so the first three passes share its pieces. Twins are searched as one node, and parted only
by the last polish.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.level import Level, compact, overlay
from ...engine.threads import side_by_side
from ...models.modularity import Condensed, Problem
from ...parallel.monitor import Monitor
from ..moves import anneal
from .passes import Found, Passes, Recipe, best_of

# The degree-preserving projection sees faint groups best.
_FIRST_START = Recipe("degree", 1.0, 0.0)
# Where large edges are noise, that one lets a few giants form before the true groups do.
_SECOND_START = Recipe("pairs", 2.0, 0.0)
# A giant's share of all volume. Without one, the second start has nothing to mend. On a graph it
# has no other weighting to offer either, and helps only with a few large communities.
_GIANT, _GIANT_OF_A_GRAPH = 0.02, 0.1
# Large edges pay for far larger communities than any projection suggests.
_COARSER = Recipe("degree", 0.5, 0.7)
_NEAR_THE_RULE = Recipe("pairs", 1.0, 0.9)
_FAR_AHEAD = 1.1  # a core that scores so many times what the starts do needs no coarser pass
PASSES_PER_RUN = 4

# The last pass is repeated while it adds this share to the score. The repeat adds about a sixth.
_WORTH_REPEATING, _MAX_LAST_PASSES = 0.005, 3
_SHAKEN_SHARES = 0.1, 0.45
# In the weight of a usual edge.
_TEMPERATURES, _ANNEALING_SWEEPS = (0.2, 0.5), 60
# Below this, a few shared pieces could decide the result, and sharing saves next to nothing.
_FEW_PINS = 2000


def usual_weight(level: Level, rng: np.random.Generator) -> float:
    """The weight of a usual edge, which is the scale of a temperature."""
    edge_weight = float(np.median(level.weights)) if len(level.weights) else 0.0
    if level.has_shares:  # whose weights are of another scale
        edge_weight = 1 / max(len(level.pins), 1)
    elif len(level.balances):  # counts of visits are so skewed that no one weight is usual
        heavy = float(level.weights @ level.weights)
        edge_weight *= (heavy / edge_weight) ** rng.random()
    return edge_weight


class Schedule:
    """One run: a sequence of passes, drawing on one random stream."""

    def __init__(self, problem: Problem, rng: np.random.Generator, monitor: Monitor) -> None:
        self._problem, self._rng, self._monitor = problem, rng, monitor
        self._passes = Passes(problem, rng, monitor)

    def start(self, initial: Ids | None) -> Found:
        """Search from singletons, or from a partition that the result will be no worse than."""
        problem = self._problem
        if problem.condensed is not None:
            return self._condensed_start(problem.condensed, initial)
        if initial is not None:
            best = self._from_partition(initial)
        elif len(problem.level.pins) < _FEW_PINS:
            best = best_of(self._from_partition(problem.singletons()), self._core(self._passes))
        else:
            best = self._from_pieces()
        return self._finish(best)._replace(flattened=self._passes.first_stages[0])

    def _from_partition(self, initial: Ids) -> Found:
        passes = self._passes
        starts = [passes.run(recipe, initial) for recipe in (_FIRST_START, _SECOND_START)]
        best = best_of(passes.scored(initial, initial), *starts)
        return best_of(best, passes.run(_COARSER, best.loose_labels))

    def _from_pieces(self) -> Found:
        passes = self._passes
        guided = passes.guided(_FIRST_START)
        labels, pieces = passes.first_pieces(guided)
        runs: list[Callable[[], Any]] = [
            partial(passes.start, guided, _FIRST_START, labels, pieces),
            partial(self._second_start, passes.fork(), pieces),
            partial(self._core, passes.fork()),
        ]
        first, second, core = side_by_side(runs, len(self._problem.level.pins))
        # On a thread the second may have run in vain, and must then count for nothing.
        best = first if self._has_no_giant() else best_of(first, second)
        if core is not None and core.score > _FAR_AHEAD * abs(best.score):
            self._monitor.on_pass()
            return core
        coarser = passes.run(_COARSER, best.loose_labels, overlay(pieces, best.loose_labels))
        return best_of(best, coarser, core)

    def _core(self, passes: Passes) -> Found | None:
        return passes.from_core() if self._problem.has_core else None

    def _second_start(self, passes: Passes, pieces: Ids) -> Found | None:
        if self._has_no_giant():
            self._monitor.on_pass()
            return None
        return passes.start(passes.guided(_SECOND_START), _SECOND_START, pieces, pieces)

    def _has_no_giant(self) -> bool:
        """Whether the first start is known to have formed none."""
        stages, level = self._passes.first_stages, self._problem.level
        giant = _GIANT_OF_A_GRAPH if level.is_graph() else _GIANT
        return bool(stages and np.bincount(stages[0], level.volumes).max() < giant)

    def _condensed_start(self, condensed: Condensed, initial: Ids | None) -> Found:
        inner = Schedule(condensed.problem, self._rng, self._monitor)
        found = inner.start(None if initial is None else condensed.coarse(initial))
        best = self._expanded(found, condensed.twins)
        if initial is not None and self._problem.score(initial) > best.score:
            best = self._passes.polished(initial, initial)
        return best._replace(flattened=inner._passes.first_stages[0][condensed.twins])

    def _condensed_improve(self, condensed: Condensed, best: Found, partner: Found) -> Found:
        inner = Schedule(condensed.problem, self._rng, self._monitor)
        both = (
            inner._passes.scored(condensed.coarse(x.labels), condensed.coarse(x.loose_labels))
            for x in (best, partner)
        )
        return best_of(best, self._expanded(inner.improve(*both), condensed.twins))

    def _expanded(self, found: Found, twins: Ids) -> Found:
        """Polished. Where parting twins gains much, as at a high resolution, the search goes on."""
        labels = found.labels[twins]
        best = self._passes.polished(labels, found.loose_labels[twins])
        if best.score - self._problem.score(labels) > _WORTH_REPEATING * abs(best.score):
            best = best_of(best, self._passes.last(_NEAR_THE_RULE, best.labels))
        return best

    def improve(self, best: Found, partner: Found) -> Found:
        """Recombine two partitions. Then anneal the best, shake it, and climb from each."""
        if self._problem.condensed is not None:
            return self._condensed_improve(self._problem.condensed, best, partner)
        pieces = overlay(best.loose_labels, partner.loose_labels)
        best = best_of(best, self._passes.run(self._random_recipe(), best.loose_labels, pieces))
        recipe = self._random_recipe()
        annealed = self._annealed(best.loose_labels, recipe)
        best = best_of(best, self._passes.run(recipe, annealed))
        shaken = self._shaken(best.loose_labels)
        best = best_of(best, self._passes.run(self._random_recipe(), shaken))
        return self._finish(best)

    def _annealed(self, labels: Ids, recipe: Recipe) -> Ids:
        level, layout = self._problem.level, self._problem.layout
        temperature = usual_weight(level, self._rng) * self._rng.uniform(*_TEMPERATURES)
        objective = self._passes.blend(recipe)
        return anneal(level, layout, objective, labels, self._rng, temperature, _ANNEALING_SWEEPS)

    def _shaken(self, labels: Ids) -> Ids:
        """With a random share of the nodes each put alone."""
        nodes = np.arange(len(labels), dtype=np.uint32)
        is_loosed = self._rng.random(len(labels)) < self._rng.uniform(*_SHAKEN_SHARES)
        return compact(np.where(is_loosed, len(labels) + nodes, labels))[0]

    def _random_recipe(self) -> Recipe:
        guides = list(self._problem.guides)
        return Recipe(
            guide=guides[self._rng.integers(len(guides))],
            resolution=2.0 ** self._rng.uniform(-1.3, 0.7),
            rule_share=self._rng.uniform(0.5, 0.9),
        )

    def _finish(self, best: Found) -> Found:
        """Last passes, for as long as they pay; and then moves under the softened rule, if any."""
        # What the first adds to a core is the communities of the rest, and a repeat finds no more.
        for _ in range(1 if best.is_core else _MAX_LAST_PASSES):
            last = self._passes.last(_NEAR_THE_RULE, best.loose_labels)
            before, best = best.score, best_of(last, best)
            if best.score - before <= _WORTH_REPEATING * abs(best.score):
                break
        if self._problem.softened:
            best = best_of(best, self._passes.softly(best.loose_labels))
        self._monitor.on_pass()
        return best if best.is_polished else self._passes.polished(best.labels, best.loose_labels)
