"""How much likelier each edge's counts in the communities are under a partition than by chance.

An edge has a home r, drawn with its share of degree p. Each member is in the home, or with the
chance t in any community, drawn by its share. With c of its d members in r, the counts are
likelier than with no home by

    sum_r  p t**(d - c) (t + (1 - t) / p)**c

Chance draws distinct nodes by their odds, of which a community has the share X. With the D of
`draws`, the counts are likelier with no home than by chance by

    D(d) prod_r  (p / X)**c / D_r(c)
"""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ids, Offsets
from ..jit import LOOKAHEAD, ahead, edge_batches, helper, kernel, prefetch, span
from ..levels.contraction import scrambled
from ..tuples import passed_whole
from .draws import Draws, distinct_draws, log_distinct

# Beside t = 1, which is no home at all.
NOISE = np.array([0.005, 0.15, 0.4, 0.65, 0.85, 0.95])
_LOG_NOISE, _HOME_ODDS = np.log(NOISE), (1 - NOISE) / NOISE


@passed_whole
class Observations(NamedTuple):
    """Edges of distinct nodes. Nothing counts for more than one, or chance could earn evidence."""

    starts: Offsets
    pins: Ids
    pin_weights: Floats  # what each member counts for: by pin, unless they are `packed`
    weights: Floats  # what each edge counts for
    bands: Ids  # the band that each edge is in: those of like size, which share their parameters
    weight_starts: Ids = np.zeros(0, np.uint32)  # if they are: where those of each edge begin


class Patterns(NamedTuple):
    """Edges that have the same ratios, taken together. There is a row for each such set."""

    weights: Floats
    bands: Ids
    ratios: Floats  # of the first formula: a column for each level of `NOISE`, and for t = 1
    log_units: Floats  # each row of those is in this unit, as they would overflow
    is_whole: Flags  # all members lie in one community
    rows: Ids  # of each edge
    homeless: Floats  # by band: the sum of the logs of the second formula, without D(d)


@passed_whole
class Homes(NamedTuple):
    """The communities as each stratum of edges sees them. Its homes follow those of the last."""

    labels: Ids  # by node
    strata: Ids  # by edge
    firsts: Ids  # by stratum: its first home
    of_nodes: Ids  # a row for each stratum
    shares: Floats  # p
    log_shares: Floats
    log_pulls: Floats  # log(1 + (1 - t) / (t p)), with a column for each level of noise
    log_leanings: Floats  # log(p / X)


class _Split(NamedTuple):
    """Scratch space: how the edge in hand is split."""

    homes: Ids
    counts: Floats  # by home; all zero between edges


class _Index(NamedTuple):
    """A hash table of the patterns met so far, and what is summed edge by edge."""

    buckets: Ids  # a pattern's number plus one, or 0
    codes: Offsets
    examples: Ids
    weights: Floats
    rows: Ids  # by edge
    most: Floats  # by home: the highest count there
    leanings: Floats  # by band: the sum of ``c log(p / X)``


def packed(edges: Observations) -> Observations:
    """With one run of pin weights for all the edges whose members each count for 1."""
    lengths = np.diff(edges.starts)
    is_uneven = np.logical_or.reduceat(edges.pin_weights != 1, edges.starts[:-1])
    ones, starts = np.ones(lengths.max()), np.zeros(len(lengths), np.uint32)
    starts[is_uneven] = len(ones) + lengths[is_uneven].cumsum() - lengths[is_uneven]
    pin_weights = np.concatenate([ones, edges.pin_weights[np.repeat(is_uneven, lengths)]])
    return edges._replace(pin_weights=pin_weights, weight_starts=starts)


def homes_of(labels: Ids, strata: Ids, volumes: Floats, odds: Floats) -> Homes:
    """For gapless labels. The nodes' shares of degree and of odds have a row for each stratum."""
    firsts = np.arange(len(odds), dtype=np.uint32) * (labels.max() + np.uint32(1))
    of_nodes = (firsts[:, None] + labels).ravel()
    shares = np.bincount(of_nodes, volumes.ravel()).astype(np.float64, copy=False)
    return Homes(
        labels=labels,
        strata=strata,
        firsts=firsts,
        of_nodes=of_nodes,
        shares=shares,
        log_shares=np.log(shares),
        log_pulls=np.log1p(_HOME_ODDS / shares[:, None]),
        log_leanings=np.log(shares / np.bincount(of_nodes, odds.ravel())),
    )


def patterns_of(edges: Observations, homes: Homes, odds: Floats) -> Patterns:
    """Of `packed` edges, with the odds that the homes were made from."""
    edge_count, home_count = len(edges.weights), len(homes.shares)
    split = _Split(np.empty(home_count + 1, np.uint32), np.zeros(home_count))
    index = _Index(
        buckets=np.zeros(1 << (3 * edge_count // 2).bit_length(), np.uint32),
        codes=np.empty(edge_count, np.int64),
        examples=np.empty(edge_count, np.uint32),
        weights=np.empty(edge_count),
        rows=np.empty(edge_count, np.uint32),
        most=np.ones(home_count),
        leanings=np.zeros(int(edges.bands.max()) + 1),
    )
    counts = [0]
    for first, last in edge_batches(edges.starts):
        counts.append(_gather(edges, homes, first, last, split, index, counts[-1]))
    count, examples = counts[-1], index.examples[: counts[-1]]
    patterns = Patterns(
        weights=index.weights[:count],
        bands=edges.bands[examples],
        ratios=np.empty((count, len(NOISE) + 1)),
        log_units=np.empty(count),
        is_whole=np.empty(count, np.bool_),
        rows=index.rows,
        homeless=index.leanings,
    )
    draws = distinct_draws(odds.ravel(), homes.of_nodes, index.most)
    for first, last in pairwise(counts):
        _describe(edges, homes, draws, examples, first, last, split, patterns)
    return patterns


@helper
def _count(edges: Observations, homes: Homes, edge: Any, split: _Split) -> int:
    """Fill in an edge's split; return the number of communities that it meets."""
    met, first = 0, homes.firsts[homes.strata[edge]]
    place = np.uint64(edges.weight_starts[edge])
    for pin in span(edges.starts, edge):
        prefetch(homes.labels, ahead(edges.pins, pin, 2 * LOOKAHEAD))
        home = first + homes.labels[edges.pins[pin]]
        split.homes[np.uint64(met)] = home
        met += split.counts[home] == 0
        split.counts[home] += edges.pin_weights[place]
        place += np.uint64(1)
    return met


@kernel
def _gather(
    edges: Observations,
    homes: Homes,
    first: int,
    last: int,
    split: _Split,
    index: _Index,
    count: int,
) -> int:
    """Add edges to the ``count`` patterns so far, and return their new number.

    A community with one member adds the same whichever it is, but for its leaning, so it is left
    out of the code. Codes have 64 bits, and are trusted to differ.
    """
    mask = len(index.buckets) - 1
    for edge in range(np.uint64(first), np.uint64(last)):
        met = _count(edges, homes, edge, split)
        length: Any = edges.starts[edge + np.uint64(1)] - edges.starts[edge]
        code, leaning = scrambled(scrambled(-met - (length << 32)) - edges.bands[edge]), 0.0
        for home in split.homes[:met]:
            members, split.counts[home] = split.counts[home], 0.0
            code += (members != 1) * scrambled(scrambled(home) + np.int64(members * 2**32))
            leaning += members * homes.log_leanings[home]
            index.most[home] = max(index.most[home], members)
        index.leanings[edges.bands[edge]] += edges.weights[edge] * leaning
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
    homes: Homes,
    draws: Draws,
    examples: Ids,
    first: int,
    last: int,
    split: _Split,
    patterns: Patterns,
) -> None:
    for pattern in range(first, last):
        met = _count(edges, homes, np.uint64(examples[pattern]), split)
        size, distinct, several = 0.0, 0.0, 0
        for home in split.homes[:met]:
            size += split.counts[home]
            if split.counts[home] == 1:
                split.counts[home] = 0.0
            else:
                distinct += log_distinct(draws, home, split.counts[home])
                split.homes[several] = home
                several += 1
        patterns.homeless[patterns.bands[pattern]] -= patterns.weights[pattern] * distinct
        patterns.is_whole[pattern] = met == 1
        patterns.log_units[pattern] = _fill_ratios(
            homes, split, several, met - several, size, patterns.ratios[pattern]
        )
        for home in split.homes[:several]:
            split.counts[home] = 0.0


@helper
def _fill_ratios(
    homes: Homes, split: _Split, several: int, lone: int, size: float, ratios: Floats
) -> float:
    """Fill one pattern's row, and return the log of its unit, which is its largest term.

    The split lists ``several`` homes. Over ``t**d``, a home that the edge misses adds p, and each
    of the ``lone`` homes with just one member adds ``p + (1 - t) / t``, so those are one term.
    """
    top, others = 0.0, 1.0
    for home in split.homes[:several]:
        others -= homes.shares[home]
        for level in range(len(NOISE)):
            top = max(top, _log_term(homes, split, home, level, size))
    for level in range(len(NOISE)):
        total = max(others, 0.0) + lone * _HOME_ODDS[level]
        total *= _bounded_exp(size * _LOG_NOISE[level] - top)
        for home in split.homes[:several]:
            total += _bounded_exp(_log_term(homes, split, home, level, size) - top)
        ratios[level] = total
    ratios[len(NOISE)] = _bounded_exp(-top)
    return top


@helper
def _log_term(homes: Homes, split: _Split, home: int, level: int, size: float) -> float:
    """``log(p t**d pull**c)``."""
    pulled = split.counts[home] * homes.log_pulls[home, level]
    return homes.log_shares[home] + size * _LOG_NOISE[level] + pulled


@helper
def _bounded_exp(exponent: float) -> float:
    """It keeps clear of 0, and of subnormal numbers, which are slow."""
    return math.exp(max(exponent, -400.0))
