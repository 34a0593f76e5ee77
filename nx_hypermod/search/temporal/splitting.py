"""Finding the communities that are two at some of their times.

Each is given two halves, and beliefs propagate between those alone. So a division that no single
time could show is found from all the times that have it, wherever those begin and end.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Flags, Floats, Ids
from ...engine.levels.level import compact
from ...engine.temporal.options import Options
from ...engine.temporal.paths import Chain
from ...models.contract import Fit, Model
from ...models.evidence.regions import sums
from ...models.temporal.slices import cells_of
from .. import tuning
from .merging import event_cost
from .propagation import Propagation
from .unions import Runs, Series, leaders_of


class _Division(NamedTuple):
    """Of every community. Each pair is a leading track, and a new one for its smaller half."""

    series: Series
    gains: Floats
    is_apart: Flags
    new_tracks: Ids  # by appearance, for its community
    is_smaller: Flags  # by appearance


def split(beliefs: Propagation, model: Model, rng: np.random.Generator) -> bool:
    """Divide the communities where that pays; return whether any was.

    Most real communities have parts, so the model has the last word. Those that are clearly whole
    at other times have changed, and need only save more. The rest must pay for their labels too.
    """
    (tracks, _, leaders), times = beliefs.likeliest(), beliefs.network.slices.times
    division, cost = _halved(beliefs, leaders, rng), 2 * event_cost(beliefs)
    series, gains, is_apart = division[:3]
    pays = series.totals(gains * is_apart) > cost
    is_change = pays & (series.totals(gains * ~is_apart) < -cost)

    def divided(is_taken: Flags) -> tuple[Ids, list[Runs]]:
        unions = [*beliefs.unions, series.runs(is_taken & ~is_apart)]
        new, in_taken = division.new_tracks, np.isin(leaders, series.lower[is_taken])
        # While it is whole, a node on a track that has merged into it stays on that track.
        moves = in_taken & ((tracks == leaders) | (leaders_of(unions, new, times) == new))
        return np.where(moves, np.where(division.is_smaller, new, leaders), tracks), unions

    def fit(is_taken: Flags) -> Fit:
        own, unions = divided(is_taken)
        return model.fit(compact(leaders_of(unions, own, times))[0])

    if not pays.any():
        return False
    taken = np.zeros_like(pays)
    best = fit(taken)
    if is_change.any() and (changed := fit(is_change)).scale > best.scale:
        taken, best = is_change, changed
    if (pays != is_change).any() and fit(pays).score > best.score:
        taken = pays
    if taken.any():
        tracks, beliefs.unions = divided(taken)
        beliefs.hold(tracks)
    return bool(taken.any())


def _halved(beliefs: Propagation, leaders: Ids, rng: np.random.Generator) -> _Division:
    halves, chain = _two_halves(beliefs, leaders, rng)
    partners = (np.arange(2 * leaders.max() + 2) ^ 1).astype(np.uint32)
    cost = event_cost(beliefs)
    silenced, wholes = list[Runs](), cells_of(leaders, beliefs.network.slices.times)[0]
    for sweeps in tuning.SPLIT_SWEEPS:
        halves.unite(silenced)
        for _ in range(sweeps):
            halves.follow(chain, _centred(halves.hear()[0], halves.degrees, wholes))
        halves.unite([])
        series, by_contrast = halves.gains_apart(partners, [1.0])
        gains = by_contrast[:, 0]
        means = series.totals(gains) / series.totals(np.ones(len(gains)))
        is_better = series.best_apart(gains - np.minimum(means, 0), cost / 2)
        silenced = [series.runs(~is_better & (series.totals(is_better) > 0))]
    is_apart, of_leaders = series.best_apart(gains, cost), np.zeros(len(partners) // 2, np.uint32)
    of_leaders[leaders] = new = compact(leaders)[0] + np.uint32(beliefs.track_count())
    is_second = halves.likeliest().tracks % 2 == 1
    # The halves have a cell wherever the whole has, so the series has an entry for each of those.
    is_smaller = is_second != (sums((is_second - 0.5) * is_apart[wholes], leaders) > 0)[leaders]
    series = Series(series.lower // 2, of_leaders[series.lower // 2], series.times)
    return _Division(series, gains, is_apart, new, is_smaller)


def _two_halves(
    beliefs: Propagation, leaders: Ids, rng: np.random.Generator
) -> tuple[Propagation, Chain]:
    """Track r becomes 2r and 2r + 1. They stay equally likely, or one would swallow the other.

    A hyperedge counts once over all the times at which it recurs, or it would foretell itself.
    """
    slices = beliefs.network.slices
    halves = Propagation(beliefs.network, slices.novelties, beliefs.rates)
    options = Options(2 * np.arange(len(leaders) + 1), np.c_[2 * leaders, 2 * leaders + 1].ravel())
    tilts = tuning.SPLIT_TILT * (rng.random(int(slices.nodes[-1]) + 1) - 0.5)[slices.nodes]
    halves.believe(options, np.c_[0.5 + tilts, 0.5 - tilts].ravel())
    shares = np.repeat(halves.shares().reshape(-1, 2).mean(axis=1), 2)
    keeps = np.minimum(beliefs.rates.keeps(slices), np.exp(-halves.degrees / tuning.SPLIT_MEMORY))
    return halves, Chain(keeps, np.zeros(len(leaders)), shares)


def _centred(likelihoods: Floats, degrees: Floats, wholes: Ids) -> Floats:
    """With no lean of a whole community to one half, or all would rush to each half by turns."""
    leans = np.log(likelihoods[::2] / likelihoods[1::2])
    leans -= degrees * (sums(leans, wholes) / sums(degrees, wholes))[wholes]
    likelihoods[::2], likelihoods[1::2] = np.exp(np.clip(leans, -200, 200)), 1
    return likelihoods
