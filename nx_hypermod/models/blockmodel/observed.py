"""A hypergraph as a blockmodel sees it: counts of hyperedges, on the nodes that have any."""

import math
from functools import cached_property

import numpy as np

from ...core.counted_edges import counted_edges
from ...core.incidence import Incidence
from ...engine.arrays import Floats, Ids
from ...engine.levels.contraction import lowest_level
from ...engine.levels.level import compact
from ...engine.levels.sizes import base_level
from ..space import Space

# Weights that span more than this are not taken for counts.
_LARGEST_COUNT = 1e9


class Observed:
    """The hyperedges that count, of which there must be some. Labels cover ``nodes`` only."""

    def __init__(self, incidence: Incidence, weighting: str) -> None:
        sizes, pins, weights = counted_edges(incidence)[:3]
        self.all_node_count = len(incidence.nodes)
        self.nodes = np.flatnonzero(np.bincount(pins))
        unit = _unit(weights)
        # `counted_edges` scaled the weights; this is the unit on the user's scale.
        self.unit = float(incidence.weights[incidence.sizes > 1].max()) * (
            unit / float(weights.max())
        )
        if weighting == "count":  # whose projection is the "degree" one of heavier hyperedges
            weights = weights * (sizes - 1)
        self.count = float(weights.sum()) / unit  # W, in units
        self.base, self.sizes = base_level(sizes, compact(pins)[0], weights, len(self.nodes))

    @cached_property
    def space(self) -> Space:
        """The space to search."""
        return Space(lowest_level(self.base), self.sizes)

    def log_nulls(self, sizes: Floats, counts: Floats) -> dict[int, float]:
        """``log(W_d / vol**d)`` on the user's scale, for these counts of these sizes."""
        log_unit = math.log(self.unit)
        logs = np.log(counts) + log_unit - sizes * (math.log(sizes @ counts) + log_unit)
        return dict(zip(map(int, sizes), logs.tolist(), strict=True))

    def volumes(self, labels: Ids) -> Floats:
        """Each group's share of all degree."""
        return np.bincount(labels, self.base.volumes).astype(np.float64, copy=False)

    def own_labels(self, labels: Ids) -> Ids:
        """Gapless labels for ``nodes``, from labels for all nodes."""
        return compact(labels[self.nodes])[0]

    def all_labels(self, labels: Ids) -> Ids:
        """Labels for all nodes, in which those outside ``nodes`` are alone."""
        every = np.arange(self.all_node_count, dtype=np.uint32) + np.uint32(len(labels))
        every[self.nodes] = labels
        return every


def has_edges(incidence: Incidence) -> bool:
    """Whether any hyperedge counts."""
    return bool(incidence.weights[incidence.member_counts() > 1].any())


def _unit(weights: Floats) -> float:
    """The weight of one observation: the least if all are whole multiples of it, else the mean.

    So counts equal repeated hyperedges, and no result depends on the scale of the weights.
    """
    least = float(weights.min())
    if weights.max() <= least * _LARGEST_COUNT:
        multiples = weights / least
        if np.allclose(multiples, multiples.round(), rtol=1e-12, atol=0):
            return least
    return float(weights.mean())
