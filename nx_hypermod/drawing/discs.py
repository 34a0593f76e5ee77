"""The picture of a large hypergraph: a disc for each community, and the ties between them."""

from typing import Any

import numpy as np

from ..algorithms.cuts import are_cut
from ..core.counted_edges import CountedEdges
from ..engine.arrays import Floats, Offsets
from .placing import packed_discs, ties_between
from .style import GREY, INK, add_legend, community_colours, frame_map

_MOST_DISCS = 60
_TIES_PER_DISC = 3


def draw_discs(ax: Any, edges: CountedEdges, labels: Offsets, rng: np.random.Generator) -> None:
    """A disc's area is its nodes. Its solid core is the share of their degree in whole hyperedges.

    The communities are largest first. Singletons share a grey disc, and the smallest another.
    """
    from matplotlib.collections import PatchCollection
    from matplotlib.lines import Line2D
    from matplotlib.patches import Circle, Patch

    discs, shown, captions = _discs_of(np.bincount(labels))
    node_discs = discs[labels]
    sizes = np.bincount(node_discs)
    radii = np.sqrt(sizes / sizes.max(initial=1)).clip(0.08)
    ties = ties_between(edges, node_discs)
    ties[shown:], ties[:, shown:] = 0, 0  # a pool is no community
    gap = float(np.median(radii)) if len(radii) else 1.0
    centres = packed_discs(radii, ties, gap, rng)
    scale = frame_map(ax, centres, radii + gap / 2)
    colours = np.vstack([community_colours(sizes[:shown]), *[[GREY]] * (len(sizes) - shown)])
    cores = radii * np.sqrt(_whole_shares(edges, labels, node_discs))
    for own, tint, gid in ((radii, 0.72, "communities"), (cores, 0.1, "whole")):
        circles = [Circle(centre, radius) for centre, radius in zip(centres, own, strict=True)]
        look = {"facecolors": colours + (1 - colours) * tint, "linewidths": 0, "zorder": 2}
        ax.add_collection(PatchCollection(circles, gid=gid, **look), False)
    for disc, (centre, radius) in enumerate(zip(centres, radii, strict=True)):
        _caption(ax, centre, captions[disc], radius * scale, always=disc >= shown)
    keys = [
        Patch(color=np.add(INK, 0.62), label="community, by its nodes"),
        Patch(color=np.add(INK, 0.2), label="share in whole hyperedges"),
    ]
    if _draw_ties(ax, ties, centres, min(gap * scale / 2, 9)):
        keys.append(Line2D([], [], color=GREY, lw=2, label="cut hyperedges (strongest ties)"))
    add_legend(ax, keys * bool(len(sizes)))


def _discs_of(sizes: Offsets) -> tuple[Offsets, int, list[str]]:
    """The disc of each community, how many discs are one community, and each disc's caption."""
    groups = int((sizes > 1).sum())
    shown = groups if groups <= _MOST_DISCS + 1 else _MOST_DISCS
    discs, captions = np.arange(len(sizes)), [f"{size:,}" for size in sizes[:shown]]
    if groups > shown:
        discs[shown:groups] = len(captions)
        captions.append(f"{sizes[shown:groups].sum():,} in\n{groups - shown:,} smaller")
    if alone := len(sizes) - groups:
        discs[groups:] = len(captions)
        captions.append(f"{alone:,}\nsingleton{'s' * (alone > 1)}")
    return discs, shown, captions


def _whole_shares(edges: CountedEdges, labels: Offsets, node_discs: Offsets) -> Floats:
    count, pin_discs = node_discs.max(initial=-1) + 1, node_discs[edges.pins]
    if len(edges.sizes) == 0:
        return np.zeros(count)
    whole = edges.weights * ~are_cut(edges.sizes, labels[edges.pins])
    inside, total = (
        np.bincount(pin_discs, np.repeat(w, edges.sizes) * edges.pin_amounts(), count)
        for w in (whole, edges.weights)
    )
    return inside / np.maximum(total, 1e-300)


def _caption(ax: Any, centre: Floats, text: str, room: float, always: bool) -> None:
    from matplotlib.patheffects import withStroke

    font_size = min(2.4 * room / max(*map(len, text.split("\n")), 2), 11)
    if font_size >= 5 or always:
        look = {"ha": "center", "va": "center", "color": INK, "zorder": 3}
        halo = [withStroke(linewidth=2, foreground="white")]
        ax.text(
            *centre, text, fontsize=max(font_size, 8 if always else 5), path_effects=halo, **look
        )


def _draw_ties(ax: Any, ties: Floats, centres: Floats, widest: float) -> bool:
    """Draw the strongest ties; return whether there are any."""
    from matplotlib.collections import LineCollection

    pairs = np.argwhere(np.triu(ties))
    pairs = pairs[ties[*pairs.T].argsort(kind="stable")][-_TIES_PER_DISC * len(centres) :]
    if len(pairs):
        widths = np.maximum(widest * ties[*pairs.T] / ties.max(), 0.4)
        look = {"colors": [(*INK, 0.35)], "linewidths": widths, "zorder": 1}
        ax.add_collection(LineCollection(centres[pairs], gid="cut", **look), False)
    return len(pairs) > 0
