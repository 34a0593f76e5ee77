"""The dendrogram below a partition."""

import numpy as np

from ...engine.arrays import Ids
from ...engine.levels.components import connected_parts
from ...engine.levels.level import coarse_labels
from ...models.modularity import Problem
from ..coarsening import Coarsener
from ..moves import move_nodes


def nested_levels(problem: Problem, final: Ids, floor: Ids | None, seed: int) -> list[Ids]:
    """Ever coarser partitions, with scores that never fall, ending in ``final``.

    These are the levels of Louvain run inside each final community. None scores below ``floor``.
    """
    rng, coarsener = np.random.default_rng(seed), Coarsener()
    level, layout, owners, regions = problem.level, problem.layout, problem.singletons(), final
    lowest, highest = -np.inf if floor is None else problem.score(floor), problem.score(final)
    levels: list[Ids] = []
    while True:
        alone = np.arange(len(regions), dtype=np.uint32)
        moved = move_nodes(level, layout, problem.refiner, alone, rng, problem.threshold, regions)
        groups = connected_parts(level, problem.guides["pairs"].credit, moved.labels)
        count = int(groups.max()) + 1
        if moved.gain <= problem.threshold or count in (len(regions), final.max() + 1):
            return [*levels, final]
        owners, regions = groups[owners], coarse_labels(regions, groups, count)
        if lowest <= (score := problem.score(owners)) <= highest:
            levels.append(owners)
            lowest = score
        level, layout = coarsener.above(level, groups)
