"""How much likelier each edge is under a partition than by chance, at each level of noise.

An edge has a home community r, drawn with its share of degree p. Each member is drawn by degree:
from all nodes with chance t, else from the home. With c of its d members in r, the ratio is

    sum_r  p t**(d - c) (t + (1 - t) / p)**c  z**max(c - 1, 0)

The factor z gives back what the home wastes on drawing one node twice. It is the chance that two
draws by degree differ, over the chance that two draws from this home do.
"""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ids, Offsets
from ..jit import edge_batches, helper, kernel, span
from ..levels.contraction import scrambled

# Beside t = 1, which is chance itself.
NOISE = np.array([0.005, 0.15, 0.4, 0.65, 0.85, 0.95])


class Observations(NamedTuple):
    """Edges of distinct nodes. Nothing counts for more than one, or chance could earn evidence."""

    starts: Offsets
    pins: Ids
    pin_weights: Floats  # what each member counts for
    weights: Floats  # what each edge counts for
    bands: Ids  # the band of sizes that each edge is in
    volumes: Floats  # each node's share of all degree


class Patterns(NamedTuple):
    """Edges that have the same ratios, taken together. There is a row for each such set."""

    weights: Floats
    bands: Ids
    log_ratios: Floats  # a column for each level of `NOISE`
    lengths: Offsets  # the number of members
    together: Floats  # the share of its pairs of members that lie in one community
    rows: Ids  # of each edge


class _Homes(NamedTuple):
    """A row for each community, and a column for each level of noise."""

    shares: Floats  # p
    log_shares: Floats
    log_pulls: Floats  # log(1 + (1 - t) / (t p))
    log_refunds: Floats  # log z
    log_noise: Floats  # log t


class _Split(NamedTuple):
    """Scratch space: how the edge in hand is split."""

    communities: Ids
    counts: Floats  # by community; all zero between edges


class _Index(NamedTuple):
    """A hash table of the patterns met so far."""

    buckets: Ids  # a pattern's number plus one, or 0
    codes: Offsets
    examples: Ids
    weights: Floats
    rows: Ids  # by edge


def patterns_of(edges: Observations, labels: Ids, shares: Floats) -> Patterns:
    """For gapless labels, whose communities have these shares of all degree."""
    edge_count = len(edges.weights)
    split = _Split(np.empty(len(shares) + 1, np.uint32), np.zeros(len(shares)))
    index = _Index(
        buckets=np.zeros(1 << (3 * edge_count // 2).bit_length(), np.uint32),
        codes=np.empty(edge_count, np.int64),
        examples=np.empty(edge_count, np.uint32),
        weights=np.empty(edge_count),
        rows=np.empty(edge_count, np.uint32),
    )
    homes, counts = _homes(edges.volumes, labels, shares), [0]
    for first, last in edge_batches(edges.starts):
        counts.append(_gather(edges, labels, first, last, split, index, counts[-1]))
    count, examples = counts[-1], index.examples[: counts[-1]]
    patterns = Patterns(
        weights=index.weights[:count],
        bands=edges.bands[examples],
        log_ratios=np.empty((count, len(NOISE))),
        lengths=edges.starts[examples + 1] - edges.starts[examples],
        together=np.empty(count),
        rows=index.rows,
    )
    for first, last in pairwise(counts):
        _describe(edges, labels, examples, first, last, split, homes, patterns)
    return patterns


def _homes(volumes: Floats, labels: Ids, shares: Floats) -> _Homes:
    squares = np.bincount(labels, volumes**2)[:, None]
    total, pulls = squares.sum(), 1 + (1 - NOISE) / NOISE / shares[:, None]
    same_twice = NOISE**2 * (total + (pulls**2 - 1) * squares)
    log_refunds = np.log(max(1 - total, 1e-12) / np.maximum(1 - same_twice, 1e-12))
    return _Homes(shares, np.log(shares), np.log(pulls), log_refunds, np.log(NOISE))


@helper
def _count(edges: Observations, labels: Ids, edge: Any, split: _Split) -> int:
    """Fill in an edge's split; return the number of communities that it meets."""
    met = 0
    for pin in span(edges.starts, edge):
        community = labels[edges.pins[pin]]
        split.communities[np.uint64(met)] = community
        met += split.counts[community] == 0
        split.counts[community] += edges.pin_weights[pin]
    return met


@kernel
def _gather(
    edges: Observations,
    labels: Ids,
    first: int,
    last: int,
    split: _Split,
    index: _Index,
    count: int,
) -> int:
    """Add edges to the ``count`` patterns so far, and return their new number.

    A community with one member adds the same whichever it is, so it is left out of the code.
    Codes have 64 bits, and are trusted to differ.
    """
    mask = len(index.buckets) - 1
    for edge in range(np.uint64(first), np.uint64(last)):
        met = _count(edges, labels, edge, split)
        length: Any = edges.starts[edge + np.uint64(1)] - edges.starts[edge]
        code = scrambled(-met - (length << 32))
        for community in split.communities[:met]:
            members, split.counts[community] = split.counts[community], 0.0
            code += (members != 1) * scrambled(scrambled(community) + np.int64(members * 2**32))
        place = (code >> 32) & mask
        while index.buckets[place] and index.codes[index.buckets[place] - 1] != code:
            place = (place + 1) & mask
        if index.buckets[place] == 0:
            index.codes[count], index.examples[count], index.weights[count] = code, edge, 0.0
            count += 1
            index.buckets[place] = count
        index.rows[edge] = index.buckets[place] - 1
        index.weights[index.rows[edge]] += edges.weights[edge]
    return count


@kernel
def _describe(
    edges: Observations,
    labels: Ids,
    examples: Ids,
    first: int,
    last: int,
    split: _Split,
    homes: _Homes,
    patterns: Patterns,
) -> None:
    for pattern in range(first, last):
        met = _count(edges, labels, examples[pattern], split)
        size, squares, own_squares = 0.0, 0.0, 0.0
        for community in split.communities[:met]:
            size += split.counts[community]
            squares += split.counts[community] ** 2
        for pin in span(edges.starts, examples[pattern]):
            own_squares += edges.pin_weights[pin] ** 2
        patterns.together[pattern] = (squares - own_squares) / (size**2 - own_squares)
        for level in range(len(homes.log_noise)):
            log_sum = _log_sum_over_homes(split, met, homes, level)
            patterns.log_ratios[pattern, level] = size * homes.log_noise[level] + log_sum
        for community in split.communities[:met]:
            split.counts[community] = 0.0


@helper
def _log_term(split: _Split, homes: _Homes, community: int, level: int) -> float:
    """``log(p pull**c z**max(c - 1, 0))``."""
    members = split.counts[community]
    refund = max(members - 1, 0.0) * homes.log_refunds[community, level]
    return homes.log_shares[community] + members * homes.log_pulls[community, level] + refund


@helper
def _log_sum_over_homes(split: _Split, met: int, homes: _Homes, level: int) -> float:
    """The log of the ratio over ``t**d``. The communities that the edge misses are one term."""
    top, missed = 0.0, 1.0
    for community in split.communities[:met]:
        top = max(top, _log_term(split, homes, community, level))
        missed -= homes.shares[community]
    total = max(missed, 0.0) * math.exp(-top)
    for community in split.communities[:met]:
        total += math.exp(_log_term(split, homes, community, level) - top)
    return top + math.log(total)
