"""The picture of every node, with each hyperedge as a hull."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..core.counted_edges import CountedEdges
from ..engine.arrays import Floats, Offsets
from .labels import name_points
from .style import GREY, INK, add_legend, community_colours, frame_map

_RING = np.array([[np.cos(angle), np.sin(angle)] for angle in np.arange(20) * np.pi / 10])
# Margins, as shares of the distance between nodes. Nested hulls get different ones, and show.
_LEAST_MARGIN, _MOST_MARGIN = 0.2, 0.42


def distinct_edges(edges: CountedEdges) -> Counter[tuple[int, ...]]:
    """How many hyperedges have each set of members."""
    pins, starts = edges.pins.tolist(), [0, *edges.sizes.cumsum().tolist()]
    return Counter(tuple(sorted(set(pins[a:b]))) for a, b in pairwise(starts))


def draw_hulls(
    ax: Any,
    edges: Counter[tuple[int, ...]],
    labels: Offsets,
    points: Floats,
    names: Sequence[Hashable] | None,
    noun: str,
    lone: str = "singleton",
) -> None:
    """Whole hyperedges are filled in their community's colour, and cut ones are dashed outlines."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    spacing, sizes = _spacing(points), np.bincount(labels)
    scale = frame_map(ax, points, 0.6 * spacing) * spacing  # points of type between nodes
    colours, keys = community_colours(sizes), []
    margins = spacing * np.linspace(_LEAST_MARGIN, _MOST_MARGIN, len(edges))
    by_size = zip(sorted(edges, key=len), margins, strict=True)
    hulls = {edge: _hull(points[list(edge)], margin) for edge, margin in by_size}
    if whole := [edge for edge in hulls if len(set(labels[list(edge)])) == 1]:
        owners = labels[[edge[0] for edge in whole]]
        _fill(
            ax,
            list(map(hulls.pop, whole)),
            colours[owners],
            np.bincount(owners)[owners] / sizes[owners],
        )
        label = f"whole {noun} ({sum(map(edges.__getitem__, whole)):,})"
        keys.append(Patch(fc=(*colours[0], 0.25), ec=colours[0], label=label))
    if hulls:
        _outline(ax, list(hulls.values()))
        label = f"cut {noun} ({sum(map(edges.__getitem__, hulls)):,})"
        keys.append(Patch(fc="none", ec=INK, ls="--", lw=0.7, label=label))
    if alone := int((sizes == 1).sum()):
        keys.append(Line2D([], [], ls="", marker="o", ms=4, c=GREY, label=f"{lone} ({alone:,})"))
    widths = np.clip(0.3 * scale, 3.5, 13) * np.where(sizes[labels] == 1, 0.75, 1)
    look = {"edgecolors": "white", "linewidths": 0.5, "zorder": 3, "gid": "nodes"}
    ax.scatter(*points.T, widths**2, colours[labels], **look)
    if names is not None:
        name_points(ax, names, points, scale / spacing, widths, float(np.clip(scale / 6.5, 5, 9)))
    add_legend(ax, keys)


def _fill(ax: Any, hulls: list[Floats], colours: Floats, hulls_per_node: Floats) -> None:
    """The more crowded a community is, the fainter its hulls are."""
    from matplotlib.collections import PolyCollection

    alphas = np.clip(0.2 / np.sqrt(hulls_per_node), 0.04, 0.2)
    fills, lines = (np.column_stack([colours, own]) for own in (alphas, 4 * alphas))
    look = {"facecolors": fills, "edgecolors": lines, "linewidths": 0.8, "zorder": 2}
    ax.add_collection(PolyCollection(hulls, gid="whole", **look), autolim=False)


def _outline(ax: Any, hulls: list[Floats]) -> None:
    from matplotlib.collections import PolyCollection

    ink = *INK, float(np.clip(2.5 / np.sqrt(len(hulls)), 0.12, 0.6))
    look = {"facecolors": "none", "edgecolors": [ink], "linestyles": "--", "linewidths": 0.7}
    ax.add_collection(PolyCollection(hulls, gid="cut", zorder=1, **look), autolim=False)


def _spacing(points: Floats) -> float:
    """The usual distance from a node to the next."""
    from scipy.spatial import KDTree

    distinct = np.unique(points, axis=0)
    return (
        float(np.median(KDTree(distinct).query(distinct, 2)[0][:, 1])) if len(distinct) > 1 else 1.0
    )


def _hull(points: Floats, margin: float) -> Floats:
    from scipy.spatial import ConvexHull

    padded = (points[:, None] + margin * _RING).reshape(-1, 2)
    return padded[ConvexHull(padded, qhull_options="QJ").vertices]
