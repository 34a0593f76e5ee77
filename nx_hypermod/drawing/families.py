"""Which communities belong together, and so share a hue."""

from typing import Any

import networkx as nx
import numpy as np

from ..convert.communities import canonical_labels
from ..engine.arrays import Floats, Offsets

_HUES = 9  # so many can be told apart
_GROUPED = 200  # of the largest; no picture shows more


def families_of(sizes: Offsets, sources: Any, targets: Any, weights: Floats) -> Offsets:
    """A family for each community, from the ties between them. The first has the largest one.

    A few communities are a family each. More are grouped by Louvain.
    """
    order, families = (-sizes).argsort(kind="stable"), np.arange(len(sizes))
    if (sizes > 1).sum() > _HUES:
        is_grouped = order.argsort() < _GROUPED
        kept = is_grouped[sources] & is_grouped[targets] & (sources < targets)
        graph = nx.Graph()
        ties = zip(*(x[kept].tolist() for x in (sources, targets, weights)), strict=True)
        graph.add_weighted_edges_from(ties)
        # NetworkX's own code, even where this package is its preferred backend.
        for family in nx.community.louvain_communities(graph, seed=0, backend="networkx"):
            families[list(family)] = min(family)
    return canonical_labels(families[order]).astype(np.int64)[order.argsort()]
