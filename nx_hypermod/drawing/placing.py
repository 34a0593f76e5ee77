"""Where things go: a disc for each community, and within it a seat for each node."""

import networkx as nx
import numpy as np

from ..core.counted_edges import CountedEdges
from ..core.rounding import share_of
from ..engine.arrays import Floats, Offsets
from ..models.projection.links import degree_links

_PACKING_STEPS, _CLEARING_STEPS, _SEATING_ROUNDS = 150, 100, 8
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


def ties_between(edges: CountedEdges, labels: Offsets) -> Floats:
    """The degree-preserving projection, summed over the nodes of each label, with no loops."""
    links = degree_links(edges, len(labels)).merged(labels)
    ties = links.matrix().toarray()
    np.fill_diagonal(ties, 0)
    return ties


def packed_discs(radii: Floats, ties: Floats, gap: float, rng: np.random.Generator) -> Floats:
    """The centres of discs that do not overlap, with tied ones close together."""
    if len(radii) < 2:
        return np.zeros((len(radii), 2))
    reach = radii[:, None] + radii + gap
    np.fill_diagonal(reach, 0)
    graph = nx.from_numpy_array(np.sqrt(ties / (ties.max() or 1)))
    layout = nx.spring_layout(graph, seed=int(rng.integers(2**31)), method="force")
    centres = np.array(list(layout.values())) * 2 * np.linalg.norm(radii + gap)
    centres += rng.normal(0, gap / 10, centres.shape)
    totals = ties.sum(axis=1, keepdims=True)
    pulls = np.divide(ties, totals, out=np.zeros_like(ties), where=totals > 0)
    for heat in np.linspace(0.1, 0, _PACKING_STEPS):
        centres += heat * ((pulls @ centres - centres) * (totals > 0) - 0.3 * centres)
        centres += _parting(centres, reach, radii)
    for _ in range(_CLEARING_STEPS):
        centres += (pushes := _parting(centres, reach, radii))
        if np.abs(pushes).max() < gap / 100:
            break
    return _widest_across(centres)


def _parting(centres: Floats, reach: Floats, radii: Floats) -> Floats:
    """The push that parts each overlapping pair, of which the smaller disc takes the most."""
    from scipy.spatial.distance import cdist

    distances = np.maximum(cdist(centres, centres), 1e-9)
    shares = radii / (radii[:, None] + radii)
    pushes = np.maximum(reach - distances, 0) / distances * shares
    return pushes.sum(axis=1, keepdims=True) * centres - pushes @ centres


def _widest_across(points: Floats) -> Floats:
    centred = points - points.mean(axis=0)
    return centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1]


def node_positions(edges: CountedEdges, labels: Offsets, rng: np.random.Generator) -> Floats:
    """Each community fills its disc evenly, about 1.6 apart, with each node near its neighbours."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    sizes = np.bincount(labels)
    radii = np.sqrt(sizes - 0.75)
    centres = packed_discs(radii, ties_between(edges, labels), 1.2, rng)
    ties = ties_between(edges, np.arange(len(labels)))
    # Ties within the community weigh most, so that its own hyperedges come out compact.
    ties *= np.where(labels[:, None] == labels, 1.0, 0.15)
    ties = share_of(ties, ties.sum(axis=1, keepdims=True))
    groups = [np.flatnonzero(labels == community) for community in range(len(sizes))]
    points = centres[labels] + rng.normal(0, 0.1, (len(labels), 2))
    for _ in range(_SEATING_ROUNDS):
        wishes = points
        for _ in range(3):
            wishes = (wishes + ties @ wishes) / 2
        for members, centre in zip(groups, centres, strict=True):
            seats = centre + _sunflower(len(members))
            points[members] = seats[
                linear_sum_assignment(cdist(wishes[members], seats, "sqeuclidean"))[1]
            ]
    return points


def _sunflower(count: int) -> Floats:
    turns = np.arange(count)
    seats = np.sqrt(turns + 0.5) * np.exp(1j * _GOLDEN_ANGLE * turns)
    if count <= 6:  # so few look better in a ring
        seats = (
            (count > 1)
            * 0.85
            / np.sin(np.pi / max(count, 2))
            * np.exp(2j * np.pi * turns / count + 1j)
        )
    return np.column_stack([seats.real, seats.imag])
