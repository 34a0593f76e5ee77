"""The ways to split an edge among groups, and the chance of each.

A split is the edge's counts in the groups that it meets, largest first. Its chance is built up a
group at a time. With F(p) for the chance that ``sum(p)`` draws all fall in the groups so far and
split as p, a further group of share v gives

``F'(p) = F(p) + sum over the distinct parts j of p of C(sum(p), j) v**j F(p without j)``.

Every term is positive, so nothing cancels, as it does in the recursion on power sums.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ids, Offsets
from ...jit import WORK_PER_CALL, edge_batches, helper, kernel
from ...levels.level import Level
from ..majorities import log_factorials

Split = tuple[int, ...]


class Steps(NamedTuple):
    """Split ``targets[i]`` is split ``sources[i]`` and one more part. Targets ascend."""

    targets: Ids
    sources: Ids
    parts: Ids
    log_ways: Floats  # log C(size of the target, part)


class Lookup(NamedTuple):
    """Finds a split by the sum of its parts' codes, which a move updates without sorting."""

    codes: Offsets  # by part; 0 for a part of 0
    keys: Offsets  # ascending
    splits: Ids  # the split of each key


class SplitTable(NamedTuple):
    """The splits up to some size and number of parts. Each size begins with its whole split."""

    splits: list[Split]
    sizes: Offsets
    steps: Steps
    lookup: Lookup


def split_count(largest: int, most_parts: int, limit: int) -> int:
    """The length of a `split_table`, or some number past ``limit``."""
    # Splits into at most k parts are as many as splits into parts of at most k.
    counts = np.zeros(largest + 1, np.int64)
    counts[0] = 1
    for part in range(1, min(most_parts, largest) + 1):
        for first in range(part):
            counts[first::part] = counts[first::part].cumsum()
        if counts.sum() > limit:
            break
    return int(counts.sum())


def split_table(largest: int, most_parts: int) -> SplitTable:
    """The splits of up to ``largest`` members into at most ``most_parts`` groups."""
    return _split_table(largest, min(most_parts, largest))


@lru_cache(maxsize=4)
def _split_table(largest: int, most_parts: int) -> SplitTable:
    splits: list[Split] = [()]
    for split in splits:  # grows as it is read
        if len(split) < most_parts:
            highest = min(split[-1] if split else largest, largest - sum(split))
            splits.extend((*split, part) for part in range(highest, 0, -1))
    splits.sort(key=sum)
    sizes = np.fromiter(map(sum, splits), np.int64, len(splits))
    return SplitTable(splits, sizes, _steps(splits, sizes), _lookup(splits, largest))


def _steps(splits: list[Split], sizes: Offsets) -> Steps:
    position = {split: i for i, split in enumerate(splits)}
    rows = [
        (target, position[split[:i] + split[i + 1 :]], part)
        for target, split in enumerate(splits)
        for i, part in enumerate(split)
        if i == 0 or part != split[i - 1]
    ]
    targets, sources, parts = np.array(rows, np.uint32).T.copy()
    factorials = log_factorials(int(sizes[-1]))
    log_ways = factorials[sizes[targets]] - factorials[sizes[sources]] - factorials[parts]
    return Steps(targets, sources, parts, log_ways)


def _lookup(splits: list[Split], largest: int) -> Lookup:
    rng = np.random.default_rng(0)
    while True:
        codes = np.concatenate([[0], rng.integers(2**62 // (largest + 1), size=largest)])
        code = codes.tolist().__getitem__
        keys, order = np.unique([sum(map(code, split)) for split in splits], return_index=True)
        if len(keys) == len(splits):
            return Lookup(codes, keys, order.astype(np.uint32))


def running_log_chances(table: SplitTable, shares: Floats) -> Floats:
    """Row i is log F over the first i groups, so the last row is the log chance of each split."""
    running = np.full((len(shares) + 1, len(table.splits)), -np.inf)
    running[0, 0] = 0.0
    step = WORK_PER_CALL // len(table.splits) + 1
    for first in range(0, len(shares), step):
        _add_groups(table.steps, np.log(shares[first : first + step]), running[first:])
    return running


def split_weights(level: Level, table: SplitTable, labels: Ids) -> Floats:
    """The weight of the edges that are split in each way."""
    weights, members = np.zeros(len(table.splits)), np.zeros(len(labels), np.uint32)
    for first, last in edge_batches(level.starts):
        _weigh_splits(level, table.lookup, labels, first, last, members, weights)
    return weights


@helper
def find_split(lookup: Lookup, key: int) -> int:
    """The split with this key, or the empty split if the table has none."""
    low, high = 0, len(lookup.keys) - 1
    while low < high:
        middle = (low + high) // 2
        if lookup.keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return lookup.splits[low] if lookup.keys[low] == key else 0


@kernel
def _add_groups(steps: Steps, log_shares: Floats, running: Floats) -> None:
    for group in range(len(log_shares)):
        before, after = running[group], running[group + 1]
        for split in range(len(before)):
            after[split] = before[split]
        for i in range(len(steps.targets)):
            term = steps.log_ways[i] + steps.parts[i] * log_shares[group] + before[steps.sources[i]]
            if term > -np.inf:
                so_far = after[steps.targets[i]]
                after[steps.targets[i]] = max(so_far, term) + math.log1p(
                    math.exp(-abs(so_far - term))
                )


@kernel
def _weigh_splits(
    level: Level, lookup: Lookup, labels: Ids, first: int, last: int, members: Ids, weights: Floats
) -> None:
    for edge in range(first, last):
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            members[labels[level.pins[pin]]] += level.counts[pin]
        key = 0
        for pin in range(level.starts[edge], level.starts[edge + 1]):
            key += lookup.codes[members[labels[level.pins[pin]]]]
            members[labels[level.pins[pin]]] = 0
        weights[find_split(lookup, key)] += level.weights[edge]
