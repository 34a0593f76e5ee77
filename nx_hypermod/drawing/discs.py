"""The picture of a large hypergraph: a disc for each community, and the ties between them."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.cuts import are_cut
from ..core.counted_edges import CountedEdges
from ..core.rounding import share_of
from ..engine.arrays import Floats, Offsets
from ..models.projection.ties import ties_of
from .placing import packed_discs, ties_between
from .style import GREY, INK, add_legend, community_colours, frame_map, plain_label

_MOST_DISCS = 60
_TIES_PER_DISC = 3
_MOST_NAMES, _LEAST_FONT, _FONT = 4, 5.5, 11


class DiscMap(NamedTuple):
    """A disc for each of the largest communities, and after them any for the pooled rest."""

    communities: Offsets
    pools: list[str]  # their captions
    node_discs: Offsets
    centres: Floats
    radii: Floats
    gap: float
    ties: Floats

    def strongest_ties(self) -> tuple[Offsets, Floats]:
        """Pairs of discs, the weakest first, and each one's share of the strongest."""
        pairs = np.argwhere(np.triu(self.ties))
        pairs = pairs[self.ties[*pairs.T].argsort(kind="stable")][
            -_TIES_PER_DISC * len(self.radii) :
        ]
        return pairs, share_of(self.ties[*pairs.T], self.ties.max(initial=0))


def disc_map(
    edges: CountedEdges, labels: Offsets, rng: np.random.Generator, with_pools: bool = False
) -> DiscMap:
    """Where the discs go. Singletons share one pool, and the smallest communities another."""
    sizes = np.bincount(labels)
    order, groups = (-sizes).argsort(kind="stable"), int((sizes > 1).sum())
    shown = groups if groups <= _MOST_DISCS + 1 else _MOST_DISCS
    discs, pools = order.argsort(), list[str]()
    if groups > shown:
        discs[order[shown:groups]] = shown
        pools.append(f"{sizes[order[shown:groups]].sum():,} in\n{groups - shown:,} smaller")
    if alone := int((sizes == 1).sum()):
        discs[order[groups:]] = shown + len(pools)
        pools.append(f"{alone:,}\nsingleton{'s' * (alone > 1)}")
    node_discs, count = discs[labels], shown + len(pools) * with_pools
    areas, ties = np.bincount(node_discs)[:count], ties_between(edges, node_discs)[:count, :count]
    radii = np.sqrt(areas / areas.max(initial=1)).clip(0.12)
    ties[shown:], ties[:, shown:] = 0, 0  # a pool is no community
    gap = float(np.median(radii)) / 3 if count else 1.0
    return DiscMap(
        order[:shown], pools, node_discs, packed_discs(radii, ties, gap, rng), radii, gap, ties
    )


def draw_discs(
    ax: Any,
    edges: CountedEdges,
    labels: Offsets,
    names: Sequence[Hashable],
    rng: np.random.Generator,
) -> None:
    """A disc's area is its nodes. Its core is the share of their degree in whole hyperedges."""
    from matplotlib.collections import PatchCollection
    from matplotlib.lines import Line2D
    from matplotlib.patches import Circle, Patch

    found = disc_map(edges, labels, rng, with_pools=True)
    centres, radii, sizes = found.centres, found.radii, np.bincount(labels)
    scale = frame_map(ax, centres, radii + found.gap / 2)
    colours = np.vstack([community_colours(sizes[found.communities]), *[[GREY]] * len(found.pools)])
    cores = radii * np.sqrt(_whole_shares(edges, labels, found.node_discs))
    for own, tint, gid in ((radii, 0.8, "communities"), (cores, 0.45, "whole")):
        circles = [Circle(centre, radius) for centre, radius in zip(centres, own, strict=True)]
        look = {"facecolors": colours + (1 - colours) * tint, "linewidths": 0, "zorder": 2}
        ax.add_collection(PatchCollection(circles, gid=gid, **look), False)
    order = ties_of(edges, labels).characteristic_order()
    for disc, community in enumerate(found.communities.tolist()):
        members = order[labels[order] == community][:_MOST_NAMES].tolist()
        lines = [f"#{community}", *(names[v] for v in members), f"({sizes[community]:,} nodes)"]
        _caption(ax, centres[disc], lines, radii[disc] * scale)
    for disc, pool in enumerate(found.pools, len(found.communities)):
        room = (radii[disc] + found.gap / 2) * scale
        _write(ax, centres[disc], pool, min(2 * room / 6.5, _FONT))
    keys = [
        Patch(color=np.add(INK, 0.66), label="community, by its nodes"),
        Patch(color=np.add(INK, 0.4), label="share in whole hyperedges"),
    ]
    if _draw_ties(ax, found, min(found.gap * scale, 9)):
        keys.append(Line2D([], [], color=GREY, lw=2, label="cut hyperedges (strongest ties)"))
    add_legend(ax, keys * bool(len(sizes)))


def _whole_shares(edges: CountedEdges, labels: Offsets, node_discs: Offsets) -> Floats:
    count, pin_discs = node_discs.max(initial=-1) + 1, node_discs[edges.pins]
    if len(edges.sizes) == 0:
        return np.zeros(count)
    whole = edges.weights * ~are_cut(edges.sizes, labels[edges.pins])
    inside, total = (
        np.bincount(pin_discs, np.repeat(w, edges.sizes) * edges.pin_weights_or_ones(), count)
        for w in (whole, edges.weights)
    )
    return share_of(inside, total)


def _caption(ax: Any, centre: Floats, lines: list[Any], radius: float) -> None:
    """The id, then as many names as fit the disc, and last the size. The radius is in points."""
    size = float(np.clip(radius / 5, _LEAST_FONT, _FONT))
    count, width = max(int(1.3 * radius / (1.2 * size)), 1), int(1.6 * radius / (0.58 * size))
    if count == 1:
        size = min(size, 1.9 * radius / (0.65 * len(lines[0])))
    heading, *names, total = lines
    ending = [total] if count > 2 and len(total) <= width else []
    names = [plain_label(name, width) for name in names[: count - 1 - len(ending)]]
    _write(ax, centre, "\n".join([heading, *names, *ending]), size)


def _write(ax: Any, centre: Floats, text: str, size: float) -> None:
    ax.text(*centre, text, fontsize=size, ha="center", va="center", color="black", zorder=3)


def _draw_ties(ax: Any, found: DiscMap, widest: float) -> bool:
    """Draw the strongest ties; return whether there are any."""
    from matplotlib.collections import LineCollection

    pairs, strengths = found.strongest_ties()
    if len(pairs):
        look = {"colors": [(*INK, 0.35)], "linewidths": np.maximum(widest * strengths, 0.4)}
        ax.add_collection(LineCollection(found.centres[pairs], gid="cut", zorder=1, **look), False)
    return len(pairs) > 0
