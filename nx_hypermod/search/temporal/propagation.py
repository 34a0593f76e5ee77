"""Belief propagation: each appearance weighs what its hyperedges say against its other times.

A search that held one label for each would lose most of a sparse time's evidence, which lies in
many weak hints. It would also have to move a node at all of its times at once, or not at all.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...engine.arrays import Floats, Ids
from ...engine.evidence.ratios import Observations
from ...engine.temporal import messages
from ...engine.temporal.messages import Batch, Beliefs, Degrees, Pairs, Scratch
from ...engine.temporal.options import Limits, Options, likeliest, voted_options
from ...engine.temporal.paths import Chain, Posterior, backward, forward
from ...models.evidence.regions import shares_within, sums
from ...models.temporal.slices import cells_of
from .. import tuning
from .network import Network, gathered
from .rates import Rates
from .unions import Runs, Series, codes_of, leaders_of

# What a new option is believed, beside a sure one.
_DOUBT = 1e-3

_Result = TypeVar("_Result")


class Likeliest(NamedTuple):
    """By appearance."""

    tracks: Ids
    communities: Ids  # no two times share one
    leaders: Ids  # the track that leads the community


class Propagation:
    """Beliefs about the track of each appearance. A hyperedge counts for so many ``factors``."""

    def __init__(self, network: Network, factors: Floats, rates: Rates) -> None:
        self.network, self.rates, self.unions = network, rates, list[Runs]()
        self.edges, self.degrees = network.weighted(factors)
        sizes = np.add.reduceat(self.edges.pin_weights, self.edges.starts[:-1])
        self._members = sums(sizes * self.edges.weights, self.edges.bands)

    def believe(self, options: Options, beliefs: Floats) -> None:
        """Start afresh from these."""
        widths, times = np.diff(options.starts), self.network.slices.times
        self.options = options
        self._owners = np.repeat(np.arange(len(widths), dtype=np.uint32), widths)
        beliefs = shares_within(beliefs + _DOUBT, self._owners)
        self._found = Posterior(beliefs, beliefs.copy(), *np.zeros((2, len(widths))))
        self._messages = np.ones((len(self.edges.pins), widths.max()), np.float32)
        self._times = times[self._owners]
        # The options as the hyperedges' kernels number them, with a degree and a volume for each.
        self._starts, self._by_time = gathered(options.starts, self.network.by_time)
        owners = self._owners[self._by_time]
        self._degrees = Degrees(self.degrees[owners], sums(self.degrees, times)[times[owners]])
        self._cells, self._cell_tracks, self._cell_times = cells_of(options.labels, self._times)
        self.unite(self.unions)

    def hold(self, tracks: Ids) -> None:
        """Start afresh, with one option for each appearance."""
        self.believe(Options(np.arange(len(tracks) + 1), tracks), np.ones(len(tracks)))

    def unite(self, unions: list[Runs]) -> None:
        """Go on with these in place of `unions`."""
        self.unions = [runs for runs in unions if len(runs.tracks)]
        leaders = leaders_of(self.unions, self._cell_tracks, self._cell_times)
        homes, self.leaders, self.times = cells_of(leaders, self._cell_times)  # by community
        self._communities = homes[self._cells]
        self._homes = self._communities[self._by_time]
        self._has_twins = np.zeros(len(self.degrees), np.bool_)
        if self.unions:
            messages.find_twins(self._starts, self._homes, self._has_twins)

    def renew_options(self, rng: np.random.Generator) -> None:
        """Replace the least likely by those of fellow members, and of the node's other times."""
        lifelong = [runs.only(runs.are_lifelong()) for runs in self.unions]
        tracks = leaders_of(lifelong, self._cell_tracks, self._cell_times)[self._cells]
        old, salt = self.options._replace(labels=tracks), int(rng.integers(2**62))
        beliefs = (self._found.lasting + self._found.momentary) / 2
        limits = Limits(tuning.OPTIONS, tuning.BUSY, tuning.LEAST_VOTE)
        self.believe(*voted_options(self.network.around, old, beliefs, limits, salt))

    def track_count(self) -> int:
        """One more than the highest track in use."""
        used = self._cell_tracks, *(runs.tracks for runs in self.unions)
        return max(int(tracks.max(initial=0)) for tracks in used) + 1

    def likeliest(self) -> Likeliest:
        """What each appearance believes most."""
        places = likeliest(self.options.starts, self._found.lasting)
        communities = self._communities[places]
        return Likeliest(self.options.labels[places], communities, self.leaders[communities])

    def shown(self) -> Ids:
        """The leader of the community that each appearance's hyperedges most likely follow."""
        return self.leaders[
            self._communities[likeliest(self.options.starts, self._found.momentary)]
        ]

    def sweep(self, fits_paths: bool) -> None:
        """Hear the hyperedges and then the paths, and fit the cohesions; perhaps all the rates."""
        slices, rates = self.network.slices, self.rates
        (likelihoods, followed), keeps = self.hear(), rates.keeps(slices)
        self.follow(Chain(keeps, rates.visiting(slices), self.shares()), likelihoods)
        rates = rates.refitted(slices, keeps, self._found) if fits_paths else rates
        self.rates = rates._replace(cohesions=(followed + 0.5) / (self._members + 1))

    def shares(self) -> Floats:
        """By option: its track's share of the other appearances at that time."""
        slices, lasting = self.network.slices, self._found.lasting
        sizes = sums(lasting, self._cells)
        usual = sums(sizes, self._cell_tracks)[self._cell_tracks] / len(slices.nodes)
        others = (sizes + tuning.USUAL_FOR_SIZES * usual)[self._cells] - lasting
        return np.maximum(others, 1e-12) / (slices.sizes + tuning.USUAL_FOR_SIZES - 1)[self._times]

    def gains_apart(self, partners: Ids, contrasts: list[float]) -> tuple[Series, Floats]:
        """The nats by which each leading track and its partner do better apart, at each time.

        One with no partner is its own. There is a column for each contrast.
        """
        own = np.arange(len(self.leaders), dtype=np.uint32)
        codes, wanted = (codes_of(x, self.times) for x in (self.leaders, partners[self.leaders]))
        places = np.minimum(codes.searchsorted(wanted), own[-1])
        others = np.where(codes[places] == wanted, places, own).astype(np.uint32)
        chances = self._found.momentary[self._by_time]
        rarities = self._rarities(np.minimum(own, others)[self._homes], chances)
        believed = self._homes[likeliest(self._starts, chances)]
        gains = np.zeros((len(own), len(contrasts)))
        pairs = Pairs(others, rarities, believed, np.array(contrasts), gains)
        self._on_hyperedges(messages.weigh_unions, pairs)
        lower = np.flatnonzero(others > own)
        series = Series(self.leaders[lower], self.leaders[others[lower]], self.times[lower])
        return series, gains[lower]

    def foretold(self) -> float:
        """The nats by which members foretell each other, with their hyperedge left out."""
        return float(sum(self._on_hyperedges(messages.foretold)))

    def hear(self) -> tuple[Floats, Floats]:
        """Renew every message. Return each option's likelihood, and `send`'s sums by band."""
        likelihoods = np.ones(len(self._cells))

        def sent(edges: Observations, batch: Batch, beliefs: Beliefs, scratch: Scratch) -> Floats:
            followed = np.zeros(len(self._members))
            messages.send(edges, batch, beliefs, scratch, likelihoods, followed)
            return followed

        followed, by_node = np.sum(self._on_hyperedges(sent), axis=0), np.empty(len(likelihoods))
        by_node[self._by_time] = likelihoods
        return by_node, followed

    def follow(self, chain: Chain, likelihoods: Floats) -> None:
        """Renew the beliefs along the path of every node, from what was heard."""
        futures = np.empty(len(likelihoods))

        def follow(first: int, last: int) -> None:
            forward(self.options, chain, likelihoods, first, last, self._found)
            backward(self.options, chain, likelihoods, first, last, self._found, futures)

        self.network.by_nodes(follow)

    def _on_hyperedges(self, kernel: Callable[..., _Result], *further: Any) -> list[_Result]:
        """What one of the kernels of `messages` returns for each batch."""
        chances, cohesions = self._found.momentary[self._by_time], self.rates.cohesions
        rarities = self._rarities(self._homes, chances)
        beliefs = Beliefs(
            self._starts, chances, self._homes, rarities, cohesions, self._messages, self._has_twins
        )

        def run(batches: list[Batch]) -> list[_Result]:
            rows = np.empty((2, self.network.largest, self._messages.shape[1]))
            scratch = Scratch(np.zeros(len(self.leaders)), *rows)
            return [kernel(self.edges, batch, beliefs, scratch, *further) for batch in batches]

        return [result for part in self.network.by_times(run) for result in part]

    def _rarities(self, communities: Ids, chances: Floats) -> Floats:
        """`Beliefs.rarities`, for the community of each option."""
        volumes, rarities = np.zeros(len(self.leaders)), np.empty(len(chances))
        messages.find_rarities(communities, chances, self._degrees, volumes, rarities)
        return rarities
