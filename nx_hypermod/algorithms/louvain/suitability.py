"""Telling the caller when the optimum is not what they can have wanted."""

import math
from collections.abc import Callable

import numpy as np

from ...core.warnings import SingletonWarning, StrictRuleWarning, warn_caller
from ...engine.arrays import Ids
from ...engine.levels.score import earned_credit
from ...models.projection.objectives import clique_credit
from ...models.space import Space
from ...search import tuning
from ...search.constraints import Constraints
from ...search.iterated.passes import Found
from ...wording import counted

# Where the rule suits the data, its result keeps over 0.9 of the projection's modularity.
_LEAST_KEPT = 0.85


def warn_if_unsuited(space: Space, found: Found) -> None:
    """Warn if the result loses much of what the search saw in the projection on its way.

    A loss under ``2 / sqrt(incidences)`` is within the noise of a small hypergraph.
    """
    level, sizes = space.level, space.sizes
    if found.flattened is None or sizes.sizes[-1] == 2:
        return
    credit = clique_credit(sizes)

    def modularity(labels: Ids) -> float:
        shares = space.shares(labels)
        return earned_credit(level, credit, labels) - float(shares @ shares)

    kept, seen = modularity(found.labels), modularity(found.flattened)
    if kept < _LEAST_KEPT * seen and (seen - kept) * math.sqrt(len(level.pins)) > 2:
        counts = np.bincount(found.labels)
        warn_caller(
            "the strict rule, which counts only whole hyperedges, does not suit this data: its "
            f"largest community holds {counts.max() / counts.sum():.0%} of the nodes, and "
            f"{(counts == 1).sum() / counts.sum():.0%} are alone. On the clique projection its "
            f"modularity is {kept:z.2f}, where {seen:z.2f} is possible. For better communities, "
            "call "
            'find_communities (through NetworkX, pass rule="auto"), or the quicker clique_louvain. '
            "To silence this, filter StrictRuleWarning",
            StrictRuleWarning,
        )


def warn_of_singletons(labels: Ids, pins: Callable[[], Ids], asked: Constraints | None) -> None:
    """Warn if an exact count was met with lone nodes, and a least size could be asked for.

    A node that is fixed, or is not among the ``pins`` that link it to others, may well be alone.
    """
    if asked is None or (count := asked.bounds.fewest) < asked.bounds.most:
        return
    is_free = (np.bincount(pins(), minlength=len(labels)) > 0) & (asked.fixed == 0)
    alone = np.count_nonzero(is_free & (np.bincount(labels)[labels] == 1))
    least = max(int(tuning.TINY_SHARE * len(labels) / count), 2)
    if alone and asked.with_least_size(least).bounds.smallest == least:
        warn_caller(
            f"n_communities={count} was met by leaving {counted(int(alone), 'node')} alone, as "
            f"that scores best. For communities of a usable size, pass min_size={least} too. To "
            "silence this, filter SingletonWarning",
            SingletonWarning,
        )
