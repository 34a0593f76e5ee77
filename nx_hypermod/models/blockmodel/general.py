"""The affinities that need each hyperedge's whole split."""

from collections.abc import Collection
from typing import NamedTuple, NoReturn

import numpy as np

from ...engine.arrays import Floats, Ids, Offsets
from ...engine.blockmodel.symmetric.moves import Symmetric
from ...engine.blockmodel.symmetric.splits import (
    SplitTable,
    running_log_chances,
    split_count,
    split_table,
    split_weights,
)
from ...engine.louvain.objective import Prior
from ..contract import Problem, plain_problem
from ..priors import REPELLING
from ..projection.objectives import degree_objective
from .affinities import Affinity, Class, class_of
from .family import Family
from .observed import Observed
from .statistics import LOG_CEILING, LogRatios, Statistics, statistics_of

MAX_SPLITS = 100_000
MAX_GROUPS_BY_SPLITS = 20_000_000
MAX_NODES_BY_GROUPS_BY_SPLITS = 2_000_000_000


class SplitClasses(NamedTuple):
    """The splits of the sizes in use, and their classes."""

    table: SplitTable
    splits: Offsets  # as positions in the table
    class_numbers: Offsets  # of each of those
    classes: list[Class]


def split_classes(affinity: Affinity, sizes: Collection[int], group_count: int) -> SplitClasses:
    """The ways to split these sizes among this many groups, unless they are too many."""
    count = split_count(max(sizes), group_count, MAX_SPLITS)
    among = f"hyperedges of up to {max(sizes):,} members split among {group_count:,} groups in"
    if count > MAX_SPLITS:
        _refuse(f"{among} over {MAX_SPLITS:,} ways, which is the limit")
    if count * group_count > MAX_GROUPS_BY_SPLITS:
        _refuse(f"{among} {count:,} ways, and groups times ways may be {MAX_GROUPS_BY_SPLITS:,}")
    table = split_table(max(sizes), group_count)
    splits = np.flatnonzero(np.isin(table.sizes, list(sizes)))
    own = [class_of(affinity, table.splits[split]) for split in splits.tolist()]
    classes = list(dict.fromkeys(own))
    if not callable(affinity):
        classes.sort()
    numbers = {split_class: i for i, split_class in enumerate(classes)}
    return SplitClasses(table, splits, np.array([numbers[c] for c in own]), classes)


def _refuse(fault: str) -> NoReturn:
    raise ValueError(
        f'{fault}. The "all_or_nothing", "majority" and "clique" affinities have no such limit; '
        "or drop the largest hyperedges, or use fewer groups"
    )


class General(Family):
    """Group number, relative plurality, pairwise, or a user's function."""

    def __init__(self, affinity: Affinity, observed: Observed) -> None:
        super().__init__(affinity, observed)
        self._sizes: list[int] = observed.sizes.sizes.tolist()
        self._size_weights = np.zeros(self._sizes[-1] + 1)
        self._size_weights[self._sizes] = observed.sizes.weights
        self._known: dict[int, SplitClasses] = {}

    def statistics(self, labels: Ids) -> Statistics:
        observed, volumes = self.observed, self.observed.volumes(labels)
        table, splits, numbers, classes = self._classes(len(volumes))
        weights = np.bincount(numbers, split_weights(observed.base, table, labels)[splits])
        chances = running_log_chances(table, volumes / volumes.sum())[-1, splits]
        log_expected = np.full(len(classes), -np.inf)
        totals = self._size_weights[table.sizes[splits]] * observed.count
        np.logaddexp.at(log_expected, numbers, chances + np.log(totals))
        return statistics_of(classes, weights.astype(float) * observed.count, log_expected)

    def likelihood(self, log_ratios: LogRatios, group_count: int) -> Problem:
        """With room for some more groups."""
        capacity = min(group_count + max(2, group_count // 4), len(self.observed.nodes))
        while capacity > group_count and self.search_cost(capacity) > 1:
            capacity = (capacity + group_count) // 2
        table, splits, numbers, classes = self._classes(capacity)
        credit = np.zeros(len(table.splits))
        credit[splits] = log_ratios(classes)[numbers]
        rates = self._size_weights[table.sizes] * np.exp(np.minimum(credit, LOG_CEILING))
        spread, repulsion = self._spread(table, credit)
        return plain_problem(self.space, degree_objective(self.space.sizes))._replace(
            symmetric=Symmetric(table, credit, rates, Prior(), capacity, True, spread),
            nats=self.observed.count,
            repels=repulsion > REPELLING * spread,
        )

    def search_cost(self, group_count: int) -> float:
        count = split_count(self._sizes[-1], group_count, MAX_SPLITS)
        if count > MAX_SPLITS or count * group_count > MAX_GROUPS_BY_SPLITS:
            return np.inf
        return len(self.observed.nodes) * group_count * count / MAX_NODES_BY_GROUPS_BY_SPLITS

    def check_search(self, group_count: int) -> None:
        if self.search_cost(group_count) > 1:
            count = len(self._classes(group_count).table.splits)  # which may refuse first
            _refuse(
                f"a search of {len(self.observed.nodes):,} nodes in {group_count:,} groups would "
                f"weigh {count:,} splits; the product may be {MAX_NODES_BY_GROUPS_BY_SPLITS:,}"
            )

    def _classes(self, group_count: int) -> SplitClasses:
        parts = min(group_count, self._sizes[-1])
        known = self._known.get(parts)
        if known is None or len(known.table.splits) * group_count > MAX_GROUPS_BY_SPLITS:
            known = self._known[parts] = split_classes(self.affinity, self._sizes, group_count)
        return known

    def _spread(self, table: SplitTable, credit: Floats) -> tuple[float, float]:
        """The mean over edges of the range of credit, and of what a whole edge loses."""
        firsts = table.sizes.searchsorted(np.arange(len(self._size_weights)))  # the whole splits
        highest, lowest = np.maximum.reduceat(credit, firsts), np.minimum.reduceat(credit, firsts)
        shortfall = -np.minimum(credit[firsts], 0)
        return float((highest - lowest) @ self._size_weights), float(shortfall @ self._size_weights)
