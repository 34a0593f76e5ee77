"""The few labels that each appearance of a node chooses among, so that none tries them all."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ids, Offsets
from ..jit import edge_batches, helper, kernel, span
from ..levels.contraction import scrambled

# A membership asks so many of its fellow members, and an appearance so many on either side.
_FELLOWS, _REACH = 3, 2


class Options(NamedTuple):
    """Appearance v may have the labels ``labels[starts[v]:starts[v + 1]]``."""

    starts: Offsets
    labels: Ids


class Surroundings(NamedTuple):
    """Who has a say in the options of an appearance."""

    follows: Flags  # by appearance: the one before it is of the same node
    edge_starts: Offsets
    pins: Ids
    starts: Offsets  # by appearance, into the next
    edges: Ids


class Limits(NamedTuple):
    """An appearance in ``busy`` hyperedges or more has no option with less than the least vote."""

    most: int
    busy: int
    least_vote: float


class _Ballot(NamedTuple):
    """Scratch space: the votes for the appearance in hand."""

    votes: Floats  # by label; all zero between appearances
    labels: Ids  # those that have any


def likeliest(starts: Offsets, beliefs: Floats) -> Offsets:
    """The place of each appearance's likeliest option."""
    places = starts[:-1].copy()
    _find_likeliest(starts, beliefs, places)
    return places


@kernel
def _find_likeliest(starts: Offsets, beliefs: Floats, places: Offsets) -> None:
    for appearance in range(len(places)):
        for option in span(starts, appearance):
            if beliefs[option] > beliefs[places[appearance]]:
                places[appearance] = option


def voted_options(
    around: Surroundings, old: Options, beliefs: Floats, limits: Limits, salt: int
) -> tuple[Options, Floats]:
    """New options for each appearance, and its beliefs in them, which need not sum to 1.

    Its own beliefs count in full, those of the node's other times half as much at each step, and
    its fellow members so that their favourite gets a half.
    """
    count, label_count, most = len(around.follows), int(old.labels.max()) + 1, limits.most
    new = Options(np.zeros(count + 1, np.int64), np.empty(count * most, np.uint32))
    ballot = _Ballot(np.zeros(label_count), np.empty(label_count + 1, np.uint32))
    leading, kept = old.labels[likeliest(old.starts, beliefs)], np.zeros(count * most)
    for first, last in edge_batches(around.starts):
        _choose(around, old, beliefs, leading, limits, salt, first, last, ballot, new, kept)
    end = new.starts[-1]
    return Options(new.starts, new.labels[:end].copy()), kept[:end].copy()


@kernel
def _choose(
    around: Surroundings,
    old: Options,
    beliefs: Floats,
    leading: Ids,
    limits: Limits,
    salt: int,
    first: int,
    last: int,
    ballot: _Ballot,
    new: Options,
    kept: Floats,
) -> None:
    for appearance in range(first, last):
        count = _votes_of_fellows(around, leading, appearance, salt, ballot)
        count = _votes_of_times(around.follows, old, beliefs, appearance, ballot, count)
        end = new.starts[appearance]
        degree = around.starts[appearance + 1] - around.starts[appearance]
        least = limits.least_vote * (degree >= limits.busy)
        for place in range(min(count, limits.most)):
            label = _next_best(ballot, place, count)
            if place > 0 and ballot.votes[label] < least:
                break
            for option in span(old.starts, appearance):
                kept[end] += beliefs[option] * (old.labels[option] == label)
            new.labels[end] = label
            end += 1
        new.starts[appearance + 1] = end
        for label in ballot.labels[:count]:
            ballot.votes[label] = 0.0


@helper
def _vote(ballot: _Ballot, count: int, label: Any, weight: float) -> int:
    """Return the new number of labels that have votes."""
    is_new = ballot.votes[label] == 0
    ballot.labels[count] = label
    ballot.votes[label] += weight + 1e-12
    return count + is_new


@helper
def _votes_of_times(
    follows: Flags, old: Options, beliefs: Floats, appearance: int, ballot: _Ballot, count: int
) -> int:
    first, last = appearance, appearance
    while first > appearance - _REACH and follows[first]:
        first -= 1
    while last < min(appearance + _REACH, len(follows) - 1) and follows[last + 1]:
        last += 1
    for other in range(first, last + 1):
        weight = 1 / (1 << abs(other - appearance))
        for option in span(old.starts, other):
            count = _vote(ballot, count, old.labels[option], weight * beliefs[option])
    return count


@helper
def _votes_of_fellows(
    around: Surroundings, leading: Ids, appearance: int, salt: int, ballot: _Ballot
) -> int:
    count, top = 0, 0.0
    for place in span(around.starts, appearance):
        start = around.edge_starts[around.edges[place]]
        size = around.edge_starts[around.edges[place] + 1] - start
        asked = min(size, _FELLOWS + 1)
        at = ((scrambled(np.int64(place) + salt) >> 33) & 0x7FFFFFFF) * size >> 31
        for _ in range(asked):
            at = at + 1 if at + 1 < size else 0
            if around.pins[start + at] != appearance:
                label = leading[around.pins[start + at]]
                count = _vote(ballot, count, label, 1 / asked)
                top = max(top, ballot.votes[label])
    for label in ballot.labels[:count]:
        ballot.votes[label] /= 2 * top
    return count


@helper
def _next_best(ballot: _Ballot, place: int, count: int) -> Any:
    """Bring the best of the labels from this place on to it: a step of selection sort."""
    labels = ballot.labels
    for other in range(place + 1, count):
        if ballot.votes[labels[other]] > ballot.votes[labels[place]]:
            labels[place], labels[other] = labels[other], labels[place]
    return labels[place]
