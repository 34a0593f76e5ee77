"""Drawing how a partition splits the hyperedges of each size."""

from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, partition_labels
from ..convert.dispatch import as_incidence
from ..core.counted_edges import CountedEdges, counted_edges
from ..core.splits import count_splits
from ..engine.arrays import Floats, Ids, Offsets
from .style import INK, add_legend, axes_of

PROFILE_SIZE = 8.0, 4.5
_KINDS = {"whole": "#1f5f9e", "majority": "#8fbfe0", "split": "#e3e0da"}
_MOST_BARS = 16


def draw_edge_profile(
    G: Any,
    communities: PartitionLike,
    *,
    ax: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> Any:
    """Draw, for each size, the shares of hyperedge weight that are whole, in a majority, or split.

    A hyperedge is in a majority if one community has more than half of its members, but not all.
    Members count by their membership weights. Lines show where the first two parts would end by
    chance, if members were drawn by degree.
    Above each bar is its number of hyperedges. With over 16 sizes, the larger ones share bars.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`.
    ax : matplotlib Axes, optional
        By default the current ones.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> ax = hm.draw_edge_profile([[1, 2], [2, 3], [1, 2, 3]], [{1, 2}, {3}])
    >>> {bars.get_label(): bars.datavalues.tolist() for bars in ax.containers}
    {'whole': [0.5, 0.0], 'majority': [0.0, 1.0], 'split': [0.5, 0.0]}
    """
    incidence = as_incidence(G, nodes, weight, pin_weights="weights")
    labels, edges = partition_labels(incidence, communities), counted_edges(incidence)
    ax = axes_of(ax, PROFILE_SIZE)
    ranges = _size_ranges(np.unique(edges.sizes))
    bars = np.searchsorted([low for low, _ in ranges], edges.sizes, "right") - 1
    weights = np.bincount(3 * bars + _kinds(edges, labels), edges.weights, 3 * len(ranges))
    shares = weights.reshape(-1, 3) / weights.reshape(-1, 3).sum(axis=1, keepdims=True)
    places, bottoms = np.arange(len(ranges)), shares.cumsum(axis=1) - shares
    keys = [
        ax.bar(places, shares[:, kind], bottom=bottoms[:, kind], color=colour, label=name)
        for kind, (name, colour) in enumerate(_KINDS.items())
    ]
    whole, most = (
        np.bincount(bars, edges.weights * x, len(ranges))
        / np.bincount(bars, edges.weights, len(ranges))
        for x in _chances(edges, labels)
    )
    for share, style, name in ((whole, "solid", "whole"), (most, "dotted", "majority")):
        look = {
            "colors": "#c2410c",
            "linestyles": style,
            "linewidths": 1.8,
            "gid": f"{name} by chance",
        }
        keys.append(ax.hlines(share, places - 0.48, places + 0.48, label=look["gid"], **look))
    for place, count in enumerate(np.bincount(bars)):
        ax.text(place, 1.01, f"{count:,}", ha="center", va="bottom", fontsize=7, color=INK)
    names = [str(low) if low == high else f"{low}\N{EN DASH}\n{high}" for low, high in ranges]
    ax.set_xticks(places, names, fontsize=9)
    ax.set_yticks(ticks := np.linspace(0, 1, 5), [f"{tick:.0%}" for tick in ticks])
    ax.set(xlabel="hyperedge size", ylabel="share of weight", ylim=(0, 1.07))
    ax.spines[["top", "right"]].set_visible(False)
    add_legend(ax, keys * bool(ranges), above=True)
    return ax


def _size_ranges(sizes: Offsets) -> list[tuple[int, int]]:
    """The least and the greatest size of each bar."""
    firsts = np.arange(len(sizes))
    if len(sizes) > _MOST_BARS:
        bounds = np.geomspace(sizes[0], sizes[-1], _MOST_BARS, endpoint=False).round()
        firsts = np.unique(sizes.searchsorted(bounds))
    return [(int(sizes[a]), int(sizes[b - 1])) for a, b in pairwise([*firsts, len(sizes)])]


def _chances(edges: CountedEdges, labels: Ids) -> tuple[Floats, Floats]:
    """For each hyperedge's size: that members drawn by degree are whole, or have any majority."""
    from scipy.stats import binom

    volumes = np.bincount(
        labels[edges.pins], np.repeat(edges.weights, edges.sizes) * edges.pin_weights_or_ones()
    )
    shares, repeats = np.unique(volumes / max(volumes.sum(), 1e-300), return_counts=True)
    sizes, places = np.unique(edges.sizes, return_inverse=True)
    whole, most = (
        binom.sf(x[:, None], sizes[:, None], shares) @ repeats for x in (sizes - 1, sizes // 2)
    )
    return whole[places], most[places]


def _kinds(edges: CountedEdges, labels: Ids) -> Offsets:
    """For each hyperedge, its place in `_KINDS`."""
    rows = edges.pin_edges()
    splits, largest = (
        count_splits(rows, labels[edges.pins], edges.pin_weights),
        np.zeros(len(edges.sizes)),
    )
    np.maximum.at(largest, splits.edges, splits.counts)
    is_whole = np.bincount(splits.edges, minlength=len(largest)) == 1
    totals = np.bincount(rows, edges.pin_weights, len(largest))
    return 2 - is_whole.astype(np.int64) - (2 * largest > totals * (1 + 1e-12))
