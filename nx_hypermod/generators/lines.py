"""Points along lines, joined where they align."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..convert.communities import label_sets
from ..core.arguments import drawn_seed, non_negative, probability, whole_number
from ..core.incidence import Attributes, Incidence, check_incidence_count, starts_of
from ..core.labels import listed
from ..hypergraph import Hypergraph
from .sampling import size_frequencies

Points = NDArray[np.float64]
Subsets = NDArray[np.int64]  # one a row, ascending

# The paper keeps a set when exp(-(distance / 0.02)**2) > 0.999.
_PAPER_TOLERANCE = 0.02 * math.sqrt(-math.log(0.999))
_MAX_CANDIDATES = 10_000_000


def line_hypergraph(
    m: int = 5000,
    *,
    sizes: Mapping[int, float] | Iterable[int] = (3, 4),
    p_signal: float = 2 / 3,
    slopes: Iterable[float] = (-1, 0.02, 0.8),
    points_per_line: int = 30,
    outliers: int = 60,
    jitter: float = 0.01,
    tolerance: float = _PAPER_TOLERANCE,
    seed: Any = None,
) -> tuple[Hypergraph, list[set[int]]]:
    """The line-clustering test bed of Kamiński et al. (2019), section 4.1.

    The nodes are points in the unit square around the origin, near lines through it or anywhere.
    A hyperedge is a set of well-aligned points: signal if they all belong to one line, and noise
    otherwise. Hyperedges are drawn independently, so they may repeat.

    Parameters
    ----------
    m : int
        The number of hyperedges.
    sizes : sequence of sizes, or ``{size: relative frequency}``
    p_signal : float
        The chance that a hyperedge is signal.
    slopes : sequence of floats
    points_per_line, outliers : int
        All aligned sets are listed first, which limits the points to a few hundred.
    jitter : float
        The standard deviation of the points around their line.
    tolerance : float
        A set is aligned if its mean distance to its best-fitting line is less than this.
    seed : int, random state or None

    Returns
    -------
    Hypergraph, and the groups as a list of sets
        Each line is a group, and so are the outliers. Nodes have their point as ``pos``.

    Examples
    --------
    >>> H, groups = hm.line_hypergraph(seed=0)
    >>> H, [len(group) for group in groups]
    (<Hypergraph with 150 nodes and 5,000 hyperedges of size 3 to 4>, [60, 30, 30, 30])
    """
    m, frequencies = whole_number("m", m, least=0), size_frequencies(sizes)
    p_signal, tolerance = probability("p_signal", p_signal), non_negative("tolerance", tolerance)
    check_incidence_count(m * max(frequencies))
    gradients = np.array(listed(slopes, "slopes"), np.float64)
    if gradients.ndim != 1 or not np.isfinite(gradients).all():
        raise ValueError(f"slopes must be finite numbers, not {slopes!r}")
    counts = [whole_number("points_per_line", points_per_line)] * len(gradients)
    counts.append(whole_number("outliers", outliers, least=0))
    _refuse_too_many(sum(counts))
    groups = np.repeat(np.arange(len(counts)), counts)
    rng = np.random.default_rng(drawn_seed(seed))
    points = _scatter(gradients, groups, non_negative("jitter", jitter), rng)

    edge_sizes = rng.choice(list(frequencies), m, p=list(frequencies.values()))
    is_signal, starts = rng.random(m) < p_signal, starts_of(edge_sizes)
    pins = np.empty(starts[-1], np.uint32)
    for size in np.unique(edge_sizes).tolist():
        aligned = _aligned_sets(points, size, tolerance)
        # Groups ascend with the points, and the outliers come last.
        on_a_line = np.minimum(groups[aligned[:, 0]], len(gradients) - 1) == groups[aligned[:, -1]]
        for signal in (True, False):
            firsts = starts[:-1][(edge_sizes == size) & (is_signal == signal)]
            pool = aligned[on_a_line == signal]
            if len(firsts) and not len(pool):
                raise ValueError(
                    f"no {size} points align as {'signal' if signal else 'noise'}; "
                    "raise tolerance or the number of points"
                )
            pins[firsts[:, None] + np.arange(size)] = rng.choice(pool, len(firsts))
    attributes = Attributes(nodes={v: {"pos": tuple(xy)} for v, xy in enumerate(points.tolist())})
    incidence = Incidence(tuple(range(len(points))), range(m), starts, pins, np.ones(m), attributes)
    return Hypergraph._from_incidence(incidence), label_sets(incidence, groups)


def _scatter(slopes: Points, groups: Subsets, jitter: float, rng: np.random.Generator) -> Points:
    points = rng.uniform(-0.5, 0.5, (len(groups), 2))
    lined = groups < len(slopes)
    slope = slopes[groups[lined]]
    x = points[lined, 0] / np.maximum(1, np.abs(slope))  # so that steep lines stay in the square
    points[lined] = np.column_stack([x, slope * x]) + rng.normal(0, jitter, (len(x), 2))
    return points


def _aligned_sets(points: Points, size: int, tolerance: float) -> Subsets:
    """Every aligned set, grown a point at a time.

    Its squared distances sum to under ``(size * tolerance)**2``, and so do those of any subset
    to its own best line. That prunes the growth without losing a set.
    """
    subsets = np.arange(len(points))[:, None]
    distances = np.zeros(subsets.shape)
    for _ in range(size - 1):
        _refuse_too_many(int((len(points) - 1 - subsets[:, -1]).sum()))
        rows, added = np.nonzero(subsets[:, -1:] < np.arange(len(points)))
        subsets = np.column_stack([subsets[rows], added])
        distances = _distances_to_best_line(points, subsets)
        hopeful = (distances**2).sum(axis=1) < (size * tolerance) ** 2
        subsets, distances = subsets[hopeful], distances[hopeful]
    return subsets[distances.mean(axis=1) < tolerance]


def _distances_to_best_line(points: Points, subsets: Subsets) -> Points:
    x, y = points[:, 0][subsets.T.copy()], points[:, 1][subsets.T.copy()]
    x, y = x - x.mean(axis=0), y - y.mean(axis=0)
    angle = np.arctan2(2 * (x * y).sum(axis=0), (x * x - y * y).sum(axis=0)) / 2
    return np.abs(y * np.cos(angle) - x * np.sin(angle)).T


def _refuse_too_many(candidates: int) -> None:
    if candidates > _MAX_CANDIDATES:
        raise ValueError(
            f"{candidates:,} sets of points would have to be tested, and the limit is "
            f"{_MAX_CANDIDATES:,}; use fewer points, smaller sizes or a lower tolerance"
        )
