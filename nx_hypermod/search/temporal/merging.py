"""Finding the times at which two tracks are one community."""

import math
from collections.abc import Iterable
from itertools import chain

import numpy as np

from ...core.splits import Integers, count_splits
from ...engine.arrays import Ids
from ...models.evidence.regions import sums
from ...models.temporal.events import beginnings, endings
from .. import tuning
from .propagation import Propagation
from .unions import FOREVER, Runs, leaders_of

Pair = tuple[int, int]  # two tracks, the lower first


def event_cost(beliefs: Propagation) -> float:
    """The nats to name a merge or a split: which community, and when."""
    return math.log(len(beliefs.leaders) + 1)


def merge(beliefs: Propagation, rng: np.random.Generator) -> bool:
    """Unite tracks where the hyperedges cannot tell them apart, and time the old unions anew.

    Return whether any unions are new.
    """
    fellows, tried, has_new = _fellows(beliefs, rng), set[Pair](), False
    passing = (runs.only(~runs.are_lifelong()) for runs in beliefs.unions)
    old = [pair for runs in passing for pair in _pairs(runs.leaders, runs.tracks)]
    for _ in range(tuning.MAX_MERGING_PASSES):
        track_count, has_old = beliefs.track_count(), not tried.issuperset(old)
        partners = _matched(chain(old, _close_pairs(beliefs, fellows)), tried, track_count)
        if (partners == np.arange(track_count)).all():
            break
        if _unite(beliefs, partners):
            has_new = True
        elif not has_old:
            break
    return has_new


def prolong(beliefs: Propagation) -> bool:
    """Make a union of each merge or split in which a track just ends or begins; return if any was.

    Its nodes then carry it on, so that `merge` can move the event to a better time.
    """
    slices, (tracks, _, leaders) = beliefs.network.slices, beliefs.likeliest()
    names, labels = np.unique(leaders, return_inverse=True)
    unions = list(beliefs.unions)
    for find, step in ((endings, 1), (beginnings, -1)):
        found = find(slices, labels.astype(np.uint32))
        own, heirs, beyond = names[found.labels], names[found.heirs], found.times + step
        is_new = found.is_final & (found.heirs >= 0) & (heirs < own)
        is_new &= leaders_of(unions, own, beyond) == own
        bounds = (beyond, np.full(len(own), FOREVER)) if step > 0 else (0 * own, beyond)
        runs = Runs.of(*(x[is_new] for x in (own, *bounds, heirs)))
        if is_new.any():
            tracks = _carried(runs, *(x[::step] for x in (slices.nodes, slices.times, tracks)))
            tracks = np.ascontiguousarray(tracks[::step])
            unions.append(runs)
    if is_changed := len(unions) > len(beliefs.unions):
        beliefs.unions = unions
        beliefs.hold(tracks)
    return is_changed


def _carried(runs: Runs, nodes: Ids, times: Ids, tracks: Ids) -> Ids:
    """A node that passes from a track to its leader keeps the track, for as long as it stays."""
    enters = np.append(True, (nodes[1:] != nodes[:-1]) | (tracks[1:] != tracks[:-1]))
    own, before = tracks[enters], np.roll(tracks, 1)[enters]
    keeps = (np.roll(nodes, 1) == nodes)[enters] & (
        leaders_of([runs], before, times[enters]) == own
    )
    keeps[0] = False
    return np.where(keeps, before, own)[enters.cumsum() - 1]


def _unite(beliefs: Propagation, partners: Ids) -> bool:
    """Give these pairs their best runs; return whether any that had none now has."""
    before, cost = beliefs.unions, event_cost(beliefs)
    beliefs.unite([runs.only(partners[runs.tracks] != runs.leaders) for runs in before])
    series, gains = beliefs.gains_apart(partners, [1.0, tuning.MERGING_CONTRAST])
    was_one = np.equal(*(leaders_of(before, x, series.times) for x in series[:2]))
    is_old = series.totals(was_one) > 0
    is_close = series.totals(~series.best_apart(gains[:, 1], cost)) > 0
    # An old union has paid for its events, so it lasts even where the tracks have since blurred.
    refunds = 2 * cost * was_one / np.maximum(series.totals(was_one), 1)
    is_one = (is_old | is_close) & ~series.best_apart(gains[:, 0] - refunds, cost)
    beliefs.unite([*beliefs.unions, series.runs(is_one)])
    return bool((is_one & ~is_old).any())


def _fellows(beliefs: Propagation, rng: np.random.Generator) -> Ids:
    """For each pin, another member of its hyperedge."""
    edges, of_pins = beliefs.edges, beliefs.network.pin_edges
    starts, sizes = edges.starts[of_pins], np.diff(edges.starts)[of_pins]
    onward = 1 + (rng.random(len(sizes)) * (sizes - 1)).astype(np.int64)
    return beliefs.network.members[starts + (np.arange(len(sizes)) - starts + onward) % sizes]


def _close_pairs(beliefs: Propagation, fellows: Ids) -> list[Pair]:
    """Those that at some time have over half the links that one community would; closest first."""
    communities, count = beliefs.likeliest().communities, len(beliefs.leaders)
    own, other = communities[beliefs.network.members], communities[fellows]
    weights, is_cut = beliefs.edges.weights[beliefs.network.pin_edges], own != other
    inside, volumes = sums(weights * ~is_cut, own, count), sums(beliefs.degrees, communities, count)
    ends = np.minimum(own, other)[is_cut], np.maximum(own, other)[is_cut]
    a, b, links = count_splits(*ends, weights[is_cut])
    if_one = 2 * (links + inside[a] + inside[b]) * volumes[a] * volumes[b]
    excess = links - if_one / (volumes[a] + volumes[b]) ** 2 / 2
    a, b, excess = (x[excess > 0] for x in (a, b, excess))
    lower, higher, totals = count_splits(beliefs.leaders[a], beliefs.leaders[b], excess)
    order = np.argsort(-totals, kind="stable")
    return _pairs(lower[order], higher[order])


def _matched(pairs: Iterable[Pair], tried: set[Pair], track_count: int) -> Ids:
    """A partner for each track, from the first of its pairs that is free. Those become tried."""
    partners = list(range(track_count))
    for lower, higher in pairs:
        if partners[lower] == lower and partners[higher] == higher and (lower, higher) not in tried:
            partners[lower], partners[higher] = higher, lower
            tried.add((lower, higher))
    return np.array(partners, np.uint32)


def _pairs(lower: Integers, higher: Integers) -> list[Pair]:
    return list(zip(lower.tolist(), higher.tolist(), strict=True))
