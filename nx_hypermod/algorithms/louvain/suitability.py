"""Telling the caller when the strict rule does not suit their data."""

import math

import numpy as np

from ...core.warnings import StrictRuleWarning, warn_caller
from ...engine.arrays import Ids
from ...engine.levels.score import earned_credit
from ...models.projection.objectives import clique_credit
from ...models.space import Space
from ...search.iterated.passes import Found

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
            f"{(counts == 1).sum() / counts.sum():.0%} are alone. Its clique modularity is "
            f"{kept:z.2f}, where {seen:z.2f} can be had. For better communities, call "
            'find_communities (through NetworkX, pass rule="auto"), or the quicker clique_louvain. '
            "To silence this, filter StrictRuleWarning",
            StrictRuleWarning,
        )
