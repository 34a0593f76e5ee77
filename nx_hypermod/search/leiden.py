"""One pass up the hierarchy: move, refine and contract, as in the Leiden algorithm."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..engine.arrays import Ids
from ..engine.levels.level import Level, coarse_labels, compact
from ..engine.louvain.layout import Layout
from ..engine.louvain.objective import Objective
from ..models.modularity import Problem
from .coarsening import Coarsener
from .moves import Moved, move_nodes, refine

# Hyperedges shrink slowly under contraction, so a high level costs nearly as much as the first.
# From this depth on, a level whose moves no longer pay is contracted whole, without refinement.
_ALWAYS_REFINED_LEVELS = 2
# So is a level whose refinement would leave more than this share of the merging undone.
_STALLED = 0.8

# `move_nodes`, or its like for another kind of objective.
Mover = Callable[[Level, Layout, Any, Ids, np.random.Generator, float], Moved]


def leiden_iteration(
    problem: Problem,
    objectives: Sequence[Any],
    labels: Ids,
    rng: np.random.Generator,
    tolerance: float,
    on_level: Callable[[], None],
    pieces: Ids | None = None,
    mover: Mover = move_nodes,
    coarsener: Coarsener | None = None,
    is_rough: bool = False,
    stages: list[Ids] | None = None,
) -> Ids:
    """Improve a partition under each objective in turn, each taking over where the last ended.

    ``pieces`` subdivides the partition into sets that are to move as one from the start.
    An objective ends at a level where merging gains less than the threshold; or less than
    ``tolerance``, if another objective follows or the climb ``is_rough``. The partition that
    each ends with is added to ``stages``.
    """
    level, layout, owners = problem.level, problem.layout, problem.singletons()
    coarsener, depth = coarsener or Coarsener(), int(pieces is not None)
    if pieces is not None:
        level, layout = coarsener.shared_above(level, pieces)
        owners, labels = pieces, coarse_labels(labels, pieces, len(level.volumes))
    labels, count = compact(labels)
    for turn, objective in enumerate(objectives, 1):
        enough = tolerance if is_rough or turn < len(objectives) else problem.threshold
        while True:
            on_level()
            from_singletons = count == len(labels)
            labels, gain = mover(level, layout, objective, labels, rng, tolerance)
            labels, count = compact(labels)
            if count == len(labels) or (from_singletons and depth and gain <= enough):
                break
            groups = labels
            if depth < _ALWAYS_REFINED_LEVELS or gain > tolerance:
                groups = pieces_of(level, layout, problem.refiner, labels, rng)
            level, layout = coarsener.above(level, groups)
            labels = coarse_labels(labels, groups, len(level.volumes))
            owners, depth = groups.take(owners), depth + 1
        if stages is not None:
            stages.append(labels[owners])
    return labels[owners]


def pieces_of(
    level: Level, layout: Layout, refiner: Objective, labels: Ids, rng: np.random.Generator
) -> Ids:
    """The parts that refinement splits gapless labels into; or, if it stalls, the labels."""
    pieces, piece_count = compact(refine(level, layout, refiner, labels, rng))
    count = int(labels.max()) + 1
    return pieces if piece_count - count <= _STALLED * (len(labels) - count) else labels
