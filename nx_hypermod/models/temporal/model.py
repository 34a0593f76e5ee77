"""The evidence for labels that last: that of each time, and a term for what they keep."""

import math
from typing import Any

import numpy as np

from ...engine.arrays import Flags, Ids, Offsets
from ...engine.levels.level import compact
from ..contract import Fit, Model, Problem, Term
from ..evidence.regions import sums
from ..evidence.score import label_cost, label_costs, weigh
from ..evidence.within import own_modularities
from ..space import Space
from .slices import Slices, cells_of


class SlicedModel(Model):
    """The sum of each time's own evidence, in nats, for a label of every appearance.

    Repeats are not independent, so what the labels save is discounted by the share of the
    hyperedges that repeat those of other times. `Fit.scale` is what is left of it.
    """

    def __init__(self, slices: Slices, trial: Ids) -> None:
        """Weights count by their logarithm or as they are, whichever suits the ``trial``."""
        edges = slices.edges
        assert edges is not None
        super().__init__(Space(edges.level, edges.sizes).among(edges.nodes, len(slices.nodes)))
        self._times, self._edges = slices.times, edges
        self.reading, own = edges.readings[0], cells_of(trial[edges.nodes], edges.regions)[0]
        if len(edges.readings) > 1:
            self.reading = max(edges.readings, key=lambda reading: weigh([reading], own).nats)
        self.novelty = float(np.average(slices.novelties, weights=self.reading.edges.weights))

    def projection(self, link_weights: None = None) -> Problem:  # type: ignore[override]
        return own_modularities(self.space, self._times)

    def _fit(self, labels: Ids) -> Fit:
        edges = self._edges
        own, _, regions = cells_of(labels[edges.nodes], edges.regions)
        found, sizes = weigh([self.reading], own), np.bincount(own)
        cost = float(label_costs(sizes, regions).sum())
        saved = (found.nats + cost) * self.novelty
        shares = found.shares / found.shares.sum()
        return Fit(labels, saved - cost, saved - cost, sizes, shares, saved, found)

    def _problem(self, fit: Fit | None) -> Problem | None:
        return None


class Persistence(Term):
    """The nats that labels save by being stated as paths, and not time by time.

    A node keeps its label with some chance, and else draws one afresh (Pamfil et al. 2019). With
    that chance unknown, saying which c of m steps are changes takes ``log[(m + 1) C(m, c)]``. Only
    those and each node's first appearance then need a label. Paths step over a time whose
    labels are mostly found at no other, and it is stated by itself.
    """

    def __init__(self, slices: Slices) -> None:
        edges = slices.edges
        assert edges is not None
        self._described, self._nodes = edges.nodes, slices.nodes[edges.nodes]
        self._times = edges.regions

    def score(self, fit: Fit) -> float:
        labels = fit.labels[self._described]
        cells, own, times = cells_of(labels, self._times)
        sizes = np.bincount(cells)
        is_brief = np.bincount(own)[own] == 1
        is_linked = sums(sizes * is_brief, times) <= sums(sizes, times) / 2
        if not (on_paths := is_linked[self._times]).any():
            return 0.0
        as_paths = _path_cost(sizes, *(x[on_paths] for x in (self._nodes, cells, labels)))
        return max(float(label_costs(sizes, times)[is_linked].sum()) - as_paths, 0.0)


def _path_cost(sizes: Offsets, nodes: Ids, cells: Ids, labels: Ids) -> float:
    is_first = np.diff(nodes, prepend=-1) != 0
    changes, steps = np.flatnonzero(~is_first & (labels != np.roll(labels, 1))), (~is_first).sum()
    together, is_alone = _flows(sizes, cells[changes - 1], labels[changes], steps)
    drawn = compact(np.append(labels[is_first], labels[changes[is_alone]]))[0]
    return together + float(_choice(steps, is_alone.sum())) + label_cost(drawn)


def _flows(sizes: Offsets, sources: Ids, targets: Ids, steps: int) -> tuple[float, Flags]:
    """The nats for the changes that are cheaper to state together, and which are not.

    Those of a merge or a split all go from one cell to one label.
    """
    if len(sources) == 0:
        return 0.0, np.zeros(0, np.bool_)
    flows, cells, _ = cells_of(sources, targets)
    counts, target = np.bincount(flows), math.log(compact(targets)[1])
    together = math.log(len(sizes)) + target + _choice(sizes[cells], counts)
    is_together = together < counts * (math.log(steps / len(sources)) + target)
    return float(together[is_together].sum()), ~is_together[flows]


def _choice(among: Any, chosen: Any) -> Any:
    """``log[(n + 1) C(n, c)]``: the nats to say how many are chosen, and which."""
    from scipy.special import betaln

    return -betaln(chosen + 1, among - chosen + 1)
