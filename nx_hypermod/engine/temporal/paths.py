"""The path of each node through time, as a hidden Markov chain.

From one appearance to the next a node keeps its label with the chance `keeps`, and otherwise draws
one by the `shares`. At each, it is a *visitor* with the chance `visits`: its hyperedges then follow
a label that is drawn for that time alone.
"""

from typing import NamedTuple

from ..arrays import Flags, Floats, Offsets
from ..jit import helper, kernel, span
from .options import Options


class Chain(NamedTuple):
    """The chances, before any hyperedge is seen."""

    keeps: Floats  # by appearance; 0 for the first of a node
    visits: Floats  # by appearance
    shares: Floats  # by option


class Posterior(NamedTuple):
    """The chances, given all that the hyperedges say."""

    lasting: Floats  # by option: that this is the node's label
    momentary: Floats  # by option: that its hyperedges follow this label
    redrawn: Floats  # by appearance: that the label was drawn afresh
    visiting: Floats  # by appearance


@kernel
def forward(
    options: Options, chain: Chain, likelihoods: Floats, first: int, last: int, found: Posterior
) -> None:
    """Make ``found.lasting`` the chances given the past, for the appearances of some nodes.

    The likelihoods become ratios to that of a label drawn by the shares.
    """
    for appearance in range(first, last):
        _normalise(options.starts, appearance, chain.shares, likelihoods)
        keep, visit, total = chain.keeps[appearance], chain.visits[appearance], 0.0
        for option in span(options.starts, appearance):
            prior = (1 - keep) * chain.shares[option]
            if keep > 0:
                prior += keep * _value_for(options, appearance - 1, option, found.lasting)
            found.lasting[option] = prior * ((1 - visit) * likelihoods[option] + visit)
            total += found.lasting[option]
        for option in span(options.starts, appearance):
            found.lasting[option] /= total


@kernel
def backward(
    options: Options,
    chain: Chain,
    likelihoods: Floats,
    first: int,
    last: int,
    found: Posterior,
    futures: Floats,
) -> None:
    """Complete what `forward` began.

    ``futures`` becomes, by option, the likelihood of its time and all later ones, up to a factor.
    """
    keep, afresh = 0.0, 1.0  # of the step to the next appearance
    for appearance in range(last - 1, first - 1, -1):
        visit, total = chain.visits[appearance], 0.0
        for option in span(options.starts, appearance):
            futures[option] = afresh
            if keep > 0:
                futures[option] += keep * _value_for(options, appearance + 1, option, futures)
            total += found.lasting[option] * futures[option]
        if keep > 0:
            found.redrawn[appearance + 1] = afresh / total
        keep, afresh, visiting, by_shares = chain.keeps[appearance], 0.0, 0.0, 0.0
        for option in span(options.starts, appearance):
            at_home = (1 - visit) * likelihoods[option]
            found.lasting[option] *= futures[option] / total
            found.momentary[option] = found.lasting[option] * at_home / (at_home + visit)
            visiting += found.lasting[option] * visit / (at_home + visit)
            futures[option] *= (at_home + visit) / total
            afresh += (1 - keep) * chain.shares[option] * futures[option]
            by_shares += chain.shares[option] * likelihoods[option]
        for option in span(options.starts, appearance):
            visited = chain.shares[option] * likelihoods[option] / by_shares
            found.momentary[option] += visiting * visited
        found.visiting[appearance] = visiting
        afresh = afresh if keep > 0 else 1.0


@helper
def _normalise(starts: Offsets, appearance: int, shares: Floats, likelihoods: Floats) -> None:
    """A label that is no option is taken to be as unlikely as the worst that is."""
    mean, rest, worst = 0.0, 1.0, likelihoods[starts[appearance]]
    for option in span(starts, appearance):
        mean += shares[option] * likelihoods[option]
        rest -= shares[option]
        worst = min(worst, likelihoods[option])
    mean += max(rest, 0.0) * worst
    for option in span(starts, appearance):
        likelihoods[option] = max(likelihoods[option] / mean, 1e-100)


@helper
def _value_for(options: Options, appearance: int, option: int, values: Floats) -> float:
    """The value of this appearance's option with the same label as another's; 0 if it has none."""
    for own in span(options.starts, appearance):
        if options.labels[own] == options.labels[option]:
            return values[own]
    return 0.0


@kernel
def best_runs(starts: Offsets, gains: Floats, cost: float, is_on: Flags, leads: Floats) -> None:
    """For each series, the entries to take for the most gain, if each switch on or off has a cost.

    This is Viterbi's algorithm for two states. ``leads`` is how far "on" is ahead after each entry.
    """
    for series in range(len(starts) - 1):
        lead = 0.0
        for entry in range(starts[series], starts[series + 1]):
            leads[entry] = lead = min(max(lead, -cost), cost) + gains[entry]
        needed = 0.0
        for entry in range(starts[series + 1] - 1, starts[series] - 1, -1):
            is_on[entry] = leads[entry] > needed
            needed = -cost if is_on[entry] else cost
