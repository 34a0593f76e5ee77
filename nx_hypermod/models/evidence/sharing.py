"""The hyperedges that communities share, as links between them, for `meetings` to weigh."""

import numpy as np

from ...core.counted_edges import CountedEdges
from ...core.splits import largest_in_each_row
from ...engine.arrays import Floats, Ids
from .observations import as_counts, damped, merged_edges
from .regions import cut_by, maxima, shares_within, sums

# A node speaks in full for its community if it leans to it by this share of the mean member's lean.
_FULL_LEAN = 0.5
# An amount below this is rounding.
_NOTHING = 1e-9


def observed_edges(counted: CountedEdges) -> CountedEdges:
    """Each distinct hyperedge once. Its weights are damped, and say what each counts for."""
    merged, plain = merged_edges(*counted[:4])
    weights = as_counts(damped(merged.weights), np.zeros(len(merged.weights), np.uint32))
    edges = CountedEdges(np.diff(merged.starts), merged.pins, weights)
    if ((ties := damped(plain)) == 1).all():
        return edges
    return edges._replace(pin_weights=as_counts(ties, edges.pin_edges()))


class Sharing:
    """How the `observed_edges` are split among the communities of some gapless labels."""

    def __init__(self, edges: CountedEdges, communities: Ids) -> None:
        cut = cut_by(edges, communities, least=1)
        parts, rows = cut.edges, cut.edges.pin_edges()
        ties = parts.pin_weights_or_ones()
        held, node_count = sums(ties, rows), len(communities)
        sizes = sums(held, cut.origins)[cut.origins]
        amounts = parts.weights[rows] * ties
        degrees = sums(amounts, parts.pins, node_count)
        amounts *= (held[rows] - ties) / np.maximum(sizes[rows] - ties, _NOTHING)
        self.inside = sums(amounts, parts.pins, node_count)  # by node, its ties in its community
        voices = _voices(self.inside, degrees, communities)
        holders = communities[parts.pins[parts.sizes.cumsum() - 1]]
        self._splits = CountedEdges(np.bincount(cut.origins), holders, edges.weights, held)
        self._voices = sums(ties * voices[parts.pins], rows) / held
        self._degrees = np.maximum(sums(degrees, communities), 1e-300)

    def links(self, regions: Ids) -> CountedEdges:
        """Hyperedges of communities, cut down to the region of each.

        Two members are linked by the product of their own weights and the hyperedge's.
        """
        splits, _, places = cut_by(self._splits, regions)
        shares = shares_within(self._degrees, regions)[splits.pins]
        excess = _excess(splits.pin_weights_or_ones(), splits.pin_edges(), shares)
        amounts = excess * self._voices[places]
        splits = splits._replace(weights=splits.weights * _scales(excess, splits.pin_edges()))
        return splits._replace(pin_weights=amounts).only_pins(amounts > _NOTHING)


def _voices(inside: Floats, degrees: Floats, communities: Ids) -> Floats:
    """How far each node speaks for its community, from 0 to 1.

    Its lean is the share of its ties that are inside, less the community's share of all degree. A
    hub has none, and would otherwise link whichever community it was put in to all the others.
    """
    shares = sums(degrees, communities) / degrees.sum()
    leans = np.maximum(inside / np.maximum(degrees, 1e-300) - shares[communities], _NOTHING)
    means = sums(leans, communities) / np.bincount(communities)
    return np.minimum(leans / (_FULL_LEAN * means[communities]), 1)


def _excess(held: Floats, rows: Ids, shares: Floats) -> Floats:
    """What a community holds of a hyperedge beyond chance: ``c - (d - c - 1) p / (1 - p)``.

    A large hyperedge strays into every community. Each member of a pair counts in full.
    """
    others = np.maximum(sums(held, rows)[rows] - held - 1, 0)
    return np.maximum(held - others * shares / np.maximum(1 - shares, _NOTHING), 0)


def _scales(amounts: Floats, rows: Ids) -> Floats:
    """For each hyperedge, the factor on its links ``a_r a_s``, which is 1 at most.

    It is one observation of any two communities, and ``m - 1`` in all if it meets m of them.
    """
    if len(rows) == 0:
        return amounts
    rest = amounts.copy()
    rest[largest_in_each_row(rows, np.arange(len(rows)), amounts, 1)] = 0
    strongest = maxima(amounts, rows) * maxima(rest, rows)
    in_all = (sums(amounts, rows) ** 2 - sums(amounts**2, rows)) / 2
    observations = np.maximum(np.bincount(rows, amounts > 0) - 1, 1)
    return 1 / np.maximum(np.maximum(strongest, in_all / observations), 1)
