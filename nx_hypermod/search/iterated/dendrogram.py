"""The dendrogram below a partition."""

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.components import connected_parts
from ...engine.levels.level import coarse_labels
from ...models.contract import Model
from ..leiden.coarsening import Coarsener
from ..leiden.moves import Moves


def nested_levels(model: Model, final: Ids, floor: Ids | None, seed: int) -> list[Ids]:
    """Ever coarser partitions, with scores that never fall, ending in ``final``.

    These are the levels of Louvain run inside each final community. None scores below ``floor``.
    """
    rng, coarsener, problem = np.random.default_rng(seed), Coarsener(), model.problem()
    assert problem is not None  # its parameters are fixed
    moves = Moves(problem.space.level, problem.space.layout, rng)
    owners, regions, levels = problem.space.singletons(), final, list[Ids]()
    lowest = -np.inf if floor is None else model.fit(floor).score
    highest = model.fit(final).score
    while True:
        alone = np.arange(len(regions), dtype=np.uint32)
        moved = moves.improve(problem.refiner, alone, problem.threshold, regions)
        groups = connected_parts(moves.level, problem.guides["pairs"].credit, moved.labels)
        count = int(groups.max()) + 1
        if moved.gain <= problem.threshold or count in (len(regions), final.max() + 1):
            return [*levels, final]
        owners, regions = groups[owners], coarse_labels(regions, groups, count)
        if lowest <= (score := model.fit(owners).score) <= highest:
            levels.append(owners)
            lowest = score
        moves = Moves(*coarsener.above(moves.level, groups), rng)
