"""One level of the hierarchy, and labels for its nodes."""

from typing import NamedTuple

import numpy as np

from .jit import Floats, Ids, Offsets


class Level(NamedTuple):
    """A hypergraph whose nodes may each stand for many original ones.

    Edge ``e`` holds ``counts[i]`` original members in node ``pins[i]``, for ``i`` in
    ``starts[e]:starts[e + 1]``. After a contraction, an edge lists a node at most once.
    """

    starts: Offsets
    pins: Ids
    counts: Ids
    rows: Ids  # where the credit for each edge's original size begins in a credit table
    weights: Floats  # as shares of all original weight
    volumes: Floats  # each node's share of all degree


def compact(labels: Ids | Offsets) -> tuple[Ids, int]:
    """The same partition with gapless labels, and their number."""
    used = np.zeros(labels.max() + 1, np.uint32)
    used[labels] = 1
    ranks = used.cumsum(dtype=np.uint32)
    return ranks[labels] - np.uint32(1), int(ranks[-1])


def overlay(first: Ids, second: Ids) -> Ids:
    """The sets of nodes that both partitions keep together."""
    pairs = first.astype(np.int64) * len(first) + second
    return np.unique(pairs, return_inverse=True)[1].astype(np.uint32)


def coarse_labels(labels: Ids, groups: Ids, group_count: int) -> Ids:
    """The label of each group, where groups do not cross communities."""
    coarse = np.empty(group_count, np.uint32)
    coarse[groups] = labels
    return coarse
