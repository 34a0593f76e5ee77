"""What each hyperedge tells its members about their communities.

With the chance `cohesion` a member was drawn from the community of one of its fellows, and
otherwise from all nodes. If the share f of its fellows is in a community with the share p of the
volume, it is likelier there than by chance by

    1 - cohesion + cohesion * f / p

That is the Pólya urn's update. Here f comes from the fellows' *cavity* beliefs, which leave out
what this hyperedge told them, so that nothing is believed for having been believed.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Ids, Offsets
from ..evidence.ratios import Observations
from ..jit import helper, kernel, span

# A row for each pin, and a column for each option of its appearance.
Messages = NDArray[np.float32]

Batch = tuple[int, int]  # a range of hyperedges

# A product of messages is scaled down when it passes this, and no option falls to 0.
_VAST = 1e100


class Beliefs(NamedTuple):
    """All that a hyperedge goes by."""

    starts: Offsets  # of the options of each appearance
    chances: Floats  # by option, as are the next two
    communities: Ids  # no two times share one
    rarities: Floats  # 1 / p, with the appearance itself in the community
    cohesions: Floats  # by band of sizes
    messages: Messages
    has_twins: Flags  # by appearance: two of its options are united tracks, and so one community


class Degrees(NamedTuple):
    """By option: that of its appearance, and the sum of all at its time."""

    own: Floats
    in_all: Floats


class Scratch(NamedTuple):
    """For the hyperedge in hand."""

    counts: Floats  # by community, its expected members; all zero between hyperedges
    cavities: Floats  # a row for each member, and a column for each of its options
    fellows: Floats  # likewise: f, for the community of each option


class Pairs(NamedTuple):
    """Communities, some of which are to be weighed against their union with another."""

    partners: Ids  # by community: the other, or itself
    rarities: Floats  # by option: 1 / p for the union
    likeliest: Ids  # by appearance: its community
    contrasts: Floats
    gains: Floats  # by the lower community of each pair; a column for each contrast


@kernel
def find_rarities(
    communities: Ids, chances: Floats, degrees: Degrees, volumes: Floats, rarities: Floats
) -> None:
    """Fill in `Beliefs.rarities`. ``volumes`` is by community, and begins at 0."""
    for option, community in enumerate(communities):
        volumes[community] += degrees.own[option] * chances[option]
    for option, community in enumerate(communities):
        volume = volumes[community] + degrees.own[option] * (1 - chances[option])
        rarities[option] = max(degrees.in_all[option] / volume, 1.0)


@kernel
def find_twins(starts: Offsets, communities: Ids, has_twins: Flags) -> None:
    """Fill in `Beliefs.has_twins`, which begins all false."""
    for appearance in range(len(has_twins)):
        for option in span(starts, appearance):
            for earlier in range(np.uint64(starts[appearance]), option):
                has_twins[appearance] |= communities[earlier] == communities[option]


@kernel
def send(
    edges: Observations,
    batch: Batch,
    beliefs: Beliefs,
    scratch: Scratch,
    likelihoods: Floats,
    followed: Floats,
) -> None:
    """Renew the messages of some hyperedges, and multiply each option's likelihood by them.

    ``followed`` gains, by band, the members that are expected to have followed a fellow.
    """
    for edge in range(np.uint64(batch[0]), np.uint64(batch[1])):
        _count(edges, edge, beliefs, scratch)
        cohesion, total = beliefs.cohesions[edges.bands[edge]], 0.0
        for member, pin in enumerate(span(edges.starts, edge)):
            weight, top, mean = edges.weights[edge] * edges.pin_weights[pin], 0.0, 0.0
            for place, option in enumerate(span(beliefs.starts, edges.pins[pin])):
                lift = scratch.fellows[member, place] * beliefs.rarities[option]
                beliefs.messages[pin, place] = message = 1 + weight * cohesion * (lift - 1)
                likelihoods[option] *= message
                top = max(top, likelihoods[option])
                mean += scratch.cavities[member, place] * lift
            if not 1 / _VAST < top < _VAST:
                for option in span(beliefs.starts, edges.pins[pin]):
                    likelihoods[option] = max(likelihoods[option] / top, 1 / _VAST)
            total += weight * cohesion * mean / (1 + cohesion * (mean - 1))
        followed[edges.bands[edge]] += total
        _clear(edges, edge, beliefs, scratch)


@kernel
def foretold(edges: Observations, batch: Batch, beliefs: Beliefs, scratch: Scratch) -> float:
    """The nats beyond chance by which the members of some hyperedges foretell each other.

    Each two do so both ways, so half of the sum is counted.
    """
    nats = 0.0
    for edge in range(np.uint64(batch[0]), np.uint64(batch[1])):
        _count(edges, edge, beliefs, scratch)
        cohesion = beliefs.cohesions[edges.bands[edge]]
        for member, pin in enumerate(span(edges.starts, edge)):
            ratio = 1 + cohesion * (_mean_lift(edges, beliefs, scratch, member, pin) - 1)
            nats += edges.weights[edge] * edges.pin_weights[pin] * math.log(ratio) / 2
        _clear(edges, edge, beliefs, scratch)
    return nats


@kernel
def weigh_unions(
    edges: Observations, batch: Batch, beliefs: Beliefs, scratch: Scratch, pairs: Pairs
) -> None:
    """Add what each pair's members gain, as in `foretold`, if the two are apart and not one.

    Apart, they have a *contrast*: some share of the usual difference between two communities.
    """
    for edge in range(np.uint64(batch[0]), np.uint64(batch[1])):
        if not _meets_a_pair(edges, edge, pairs):
            continue
        size, cohesion = _count(edges, edge, beliefs, scratch), beliefs.cohesions[edges.bands[edge]]
        for member, pin in enumerate(span(edges.starts, edge)):
            home, own = pairs.likeliest[edges.pins[pin]], edges.pin_weights[pin]
            if pairs.partners[home] != home:
                apart = _mean_lift(edges, beliefs, scratch, member, pin)
                as_one = apart + _lift_of_uniting(edges, beliefs, scratch, pairs, member, pin, size)
                excess = cohesion * (apart - as_one) / (1 + cohesion * (max(as_one, 0.0) - 1))
                for column, contrast in enumerate(pairs.contrasts):
                    gain = edges.weights[edge] * own * math.log(max(1 + contrast * excess, 1e-3))
                    pairs.gains[min(home, pairs.partners[home]), column] += gain / 2
        _clear(edges, edge, beliefs, scratch)


@helper
def _meets_a_pair(edges: Observations, edge: Any, pairs: Pairs) -> bool:
    for pin in span(edges.starts, edge):
        home = pairs.likeliest[edges.pins[pin]]
        if pairs.partners[home] != home:
            return True
    return False


@helper
def _lift_of_uniting(
    edges: Observations,
    beliefs: Beliefs,
    scratch: Scratch,
    pairs: Pairs,
    member: Any,
    pin: Any,
    size: float,
) -> float:
    """What `_mean_lift` gains if the member's likeliest community and its partner are one."""
    home, own = pairs.likeliest[edges.pins[pin]], edges.pin_weights[pin]
    partner, inside, by_rarity, apart = pairs.partners[home], 0.0, 0.0, 0.0
    for place, option in enumerate(span(beliefs.starts, edges.pins[pin])):
        if beliefs.communities[option] == home or beliefs.communities[option] == partner:
            cavity = scratch.cavities[member, place]
            inside += cavity
            by_rarity += cavity * pairs.rarities[option]
            apart += cavity * scratch.fellows[member, place] * beliefs.rarities[option]
    others = scratch.counts[home] + scratch.counts[partner] - own * inside
    return min(max(others, 0.0) / max(size - own, 1e-9), 1.0) * by_rarity - apart


@helper
def _mean_lift(
    edges: Observations, beliefs: Beliefs, scratch: Scratch, member: Any, pin: Any
) -> float:
    """Of ``f / p``, under a member's cavity belief."""
    mean = 0.0
    for place, option in enumerate(span(beliefs.starts, edges.pins[pin])):
        lift = scratch.fellows[member, place] * beliefs.rarities[option]
        mean += scratch.cavities[member, place] * lift
    return mean


@helper
def _count(edges: Observations, edge: Any, beliefs: Beliefs, scratch: Scratch) -> float:
    """Fill in the scratch space; return what the members count for together."""
    counts, cavities, communities, size = scratch.counts, scratch.cavities, beliefs.communities, 0.0
    for member, pin in enumerate(span(edges.starts, edge)):
        total = 1e-300
        for place, option in enumerate(span(beliefs.starts, edges.pins[pin])):
            cavities[member, place] = beliefs.chances[option] / beliefs.messages[pin, place]
            total += cavities[member, place]
        scale = 1 / total
        for place, option in enumerate(span(beliefs.starts, edges.pins[pin])):
            cavities[member, place] *= scale
            counts[communities[option]] += edges.pin_weights[pin] * cavities[member, place]
        size += edges.pin_weights[pin]
    for member, pin in enumerate(span(edges.starts, edge)):
        own = edges.pin_weights[pin]
        per_fellow = 1 / max(size - own, 1e-9)
        for place, option in enumerate(span(beliefs.starts, edges.pins[pin])):
            inside = cavities[member, place]
            if beliefs.has_twins[edges.pins[pin]]:
                inside = _with_twins(beliefs, cavities, member, edges.pins[pin], option)
            others = counts[communities[option]] - own * inside
            scratch.fellows[member, place] = min(max(others, 0.0) * per_fellow, 1.0)
    return size


@helper
def _with_twins(
    beliefs: Beliefs, cavities: Floats, member: Any, appearance: Any, option: Any
) -> float:
    """A member's cavity belief in the community of one option, by all its options there."""
    inside, community = 0.0, beliefs.communities[option]
    for place, twin in enumerate(span(beliefs.starts, appearance)):
        inside += cavities[member, place] * (beliefs.communities[twin] == community)
    return inside


@helper
def _clear(edges: Observations, edge: Any, beliefs: Beliefs, scratch: Scratch) -> None:
    for pin in span(edges.starts, edge):
        for option in span(beliefs.starts, edges.pins[pin]):
            scratch.counts[beliefs.communities[option]] = 0.0
