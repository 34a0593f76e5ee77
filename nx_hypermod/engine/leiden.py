"""One pass up the hierarchy: move, refine and contract, as in the Leiden algorithm."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .contraction import contract
from .jit import Ids
from .layout import Layout, lay_out
from .level import Level, coarse_labels, compact
from .moves import Moved, move_nodes, refine
from .objective import Objective
from .problem import Problem

# Hyperedges shrink slowly under contraction, so a high level costs nearly as much as the first.
# From this depth on, a level whose moves no longer pay is contracted whole, without refinement.
_ALWAYS_REFINED_LEVELS = 2
# So is a level whose refinement would leave more than this share of the merging undone.
_STALLED = 0.8

# `move_nodes`, or its like for another kind of objective.
Mover = Callable[[Level, Layout, Any, Ids, np.random.Generator, float], Moved]


def climb(
    problem: Problem,
    objectives: Sequence[Any],
    labels: Ids,
    rng: np.random.Generator,
    tolerance: float,
    on_level: Callable[[], None],
    pieces: Ids | None = None,
    mover: Mover = move_nodes,
) -> Ids:
    """Improve a partition under each objective in turn, each taking over where the last ended.

    ``pieces`` subdivides the partition into sets that are to move as one from the start.
    """
    level, layout, owners = problem.level, problem.layout, problem.singletons()
    if pieces is not None:
        level, layout, labels = _ascend(level, compact(labels)[0], pieces)
        owners = pieces
    depth = int(pieces is not None)
    labels, count = compact(labels)
    for objective in objectives:
        while True:
            on_level()
            from_singletons = count == len(labels)
            labels, gain = mover(level, layout, objective, labels, rng, tolerance)
            labels, count = compact(labels)
            if count == len(labels) or (from_singletons and depth and gain <= problem.threshold):
                break
            groups = labels
            if depth < _ALWAYS_REFINED_LEVELS or gain > tolerance:
                groups = pieces_of(level, layout, problem.refiner, labels, rng)
            del layout  # before the next is built: layouts take most of the memory
            level, layout, labels = _ascend(level, labels, groups)
            owners, depth = groups[owners], depth + 1
    return labels[owners]


def pieces_of(
    level: Level, layout: Layout, refiner: Objective, labels: Ids, rng: np.random.Generator
) -> Ids:
    """The parts that refinement splits gapless labels into; or, if it stalls, the labels."""
    pieces, piece_count = compact(refine(level, layout, refiner, labels, rng))
    count = int(labels.max()) + 1
    return pieces if piece_count - count <= _STALLED * (len(labels) - count) else labels


def _ascend(level: Level, labels: Ids, groups: Ids) -> tuple[Level, Layout, Ids]:
    group_count = int(groups.max()) + 1
    coarse = contract(level, groups, group_count)
    return coarse, lay_out(coarse), coarse_labels(labels, groups, group_count)
