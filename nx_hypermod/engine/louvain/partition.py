"""A partition under search. Every move goes through `move`, which keeps it consistent."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ids
from ..jit import helper, kernel, span
from ..levels.level import Level
from ..tuples import passed_whole
from .layout import TALLY_CAPACITY, Layout
from .tallies import Tallies, count_tallies, transfer


@passed_whole
class Partition(NamedTuple):
    """Communities are numbered below the node count, so a node can always be alone."""

    labels: Ids
    volumes: Floats
    sizes: Ids
    vacant: Ids  # a stack of the empty communities; entry 0 holds its height
    tallies: Tallies
    open: Ids  # the communities that every node tries: the largest, when the search began
    balances: Floats  # if the level has them


def new_partition(
    level: Level, layout: Layout, labels: Ids, open_count: int = 0, capacity: int = TALLY_CAPACITY
) -> Partition:
    """The state for a copy of ``labels``."""
    node_count = len(labels)
    volumes, sizes = np.zeros(node_count), np.zeros(node_count, np.uint32)
    vacant = np.zeros(node_count + 1, np.uint32)
    balances = np.zeros(len(level.balances))
    _measure(labels, level.volumes, level.balances, volumes, balances, sizes, vacant)
    largest = (
        (-volumes).argsort(kind="stable")[:open_count].astype(np.uint32)
        if open_count
        else sizes[:0]
    )
    tallies = count_tallies(level, layout, labels, capacity)
    return Partition(labels.copy(), volumes, sizes, vacant, tallies, largest, balances)


@kernel
def _measure(
    labels: Ids,
    node_volumes: Floats,
    node_balances: Floats,
    volumes: Floats,
    balances: Floats,
    sizes: Ids,
    vacant: Ids,
) -> None:
    for node in range(len(labels)):
        volumes[labels[node]] += node_volumes[node]
        sizes[labels[node]] += 1
    for node in range(len(balances)):
        balances[labels[node]] += node_balances[node]
    for community in range(len(labels)):
        if sizes[community] == 0:
            vacant[0] += 1
            vacant[vacant[0]] = community


@helper
def community_count(partition: Partition) -> int:
    """The number of communities that are not empty."""
    return len(partition.labels) - partition.vacant[0]


@helper
def vacant_community(partition: Partition) -> int:
    """The one empty community that `move` accepts. It exists unless every node is alone."""
    return partition.vacant[partition.vacant[0]]


@helper
def move(level: Level, layout: Layout, partition: Partition, node: int, target: int) -> None:
    """Move a node to another community."""
    source, vacant = partition.labels[node], partition.vacant
    if partition.sizes[target] == 0:
        vacant[0] -= 1
    partition.labels[node] = target
    partition.sizes[source] -= 1
    partition.sizes[target] += 1
    partition.volumes[source] -= level.volumes[node]
    partition.volumes[target] += level.volumes[node]
    if len(level.balances):
        left = partition.balances[source] - level.balances[node]
        partition.balances[source] = left if partition.sizes[source] else 0.0
        partition.balances[target] += level.balances[node]
    if partition.sizes[source] == 0:
        partition.volumes[source] = 0.0  # sheds the rounding error
        vacant[0] += 1
        vacant[vacant[0]] = source
    for place in span(layout.large_starts, node):
        large = layout.larges[place]
        transfer(partition.tallies, large, source, target)
