"""The search through time: rounds of propagation, each followed by merges and splits."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Ids
from ...models.contract import Fit, Model
from ...models.temporal.lineage import lasting_ids, lives_of
from ...models.temporal.slices import Slices
from .. import tuning
from .merging import merge, prolong
from .network import Network
from .propagation import Propagation
from .rates import Rates, has_visitors
from .splitting import split
from .windows import Start


class Followed(NamedTuple):
    """An id that lasts for each appearance, and the coupling under which they were found."""

    fit: Fit
    coupling: float
    foretold: float  # as `Propagation.foretold`
    has_events: bool  # some tracks are one community for only part of their lives


def followed(
    model: Model,
    network: Network,
    start: Start,
    coupling: float | None,
    seed: np.random.SeedSequence,
) -> Followed:
    """One of the runs that effort buys."""
    slices, rng = network.slices, np.random.default_rng(seed)
    beliefs = _believing(network, start, coupling)
    may_split = True
    # A start that is mostly noise would fit a hazard of 0, under which no node could leave it.
    unfitted = 0 if start.beats_chance else tuning.LOOSE_ROUNDS
    for turn in range(1, tuning.MAX_TEMPORAL_ROUNDS + 1):
        before = beliefs.likeliest().leaders
        beliefs.renew_options(rng)
        _propagate(beliefs, fits_paths=coupling is None and turn > unfitted)
        if turn == unfitted + 1 and not has_visitors(slices, beliefs.shown()):
            beliefs.rates = beliefs.rates.without_visitors()
        is_rough = merge(beliefs, rng) or turn <= unfitted + 1
        network.monitor.on_pass()
        is_settled = (beliefs.likeliest().leaders != before).mean() <= tuning.FEW_MOVED
        if prolong(beliefs) or is_rough:  # a split would mend what the next round mends better
            continue
        may_split = may_split and turn < tuning.MAX_TEMPORAL_ROUNDS and split(beliefs, model, rng)
        if is_settled and not may_split:
            break
    if has_events := not all(runs.are_lifelong().all() for runs in beliefs.unions):
        for _ in range(tuning.LAST_SWEEPS):
            beliefs.sweep(fits_paths=coupling is None)
    best = beliefs.likeliest()
    fit = model.fit(lasting_ids(slices, best.leaders, best.tracks))
    return Followed(fit, beliefs.rates.coupling(slices), beliefs.foretold(), has_events)


def _propagate(beliefs: Propagation, fits_paths: bool) -> None:
    """Tracks are apart for a time longer than they were found to be, so that an event can move."""
    unions = beliefs.unions
    beliefs.unite([runs.shortened() for runs in unions])
    for _ in range(tuning.ROUND_SWEEPS):
        beliefs.sweep(fits_paths)
    beliefs.unite(unions)


def _believing(network: Network, start: Start, coupling: float | None) -> Propagation:
    """A hyperedge that recurs counts by the logarithm of its times, as repeats always do."""
    slices = network.slices
    rates = Rates.first(network.band_count, slices.time_count, coupling, start.beats_chance)
    beliefs = Propagation(network, slices.novelties * np.log2(1 + 1 / slices.novelties), rates)
    beliefs.hold(_longest_first(slices, start.tracks))
    return beliefs


def _longest_first(slices: Slices, tracks: Ids) -> Ids:
    """Numbered by life and then by size, since the lower of two tracks leads their union."""
    lives = lives_of(tracks, slices.times)
    order = np.lexsort((-np.bincount(tracks), lives.firsts - lives.lasts))
    return np.argsort(order).astype(np.uint32)[tracks]
