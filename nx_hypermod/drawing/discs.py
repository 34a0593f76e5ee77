"""The picture of a large hypergraph: a disc for each community, with its title."""

import textwrap
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.cuts import are_cut
from ..core.counted_edges import CountedEdges
from ..core.rounding import share_of
from ..engine.arrays import Floats, Offsets
from ..wording import Nouns, plural
from .families import families_of
from .labels import ems_of
from .placing import packed_discs, ties_between
from .style import GREY, INK, add_legend, community_colours, frame_map

_MOST_DISCS, _LEAST_RADIUS = 60, 0.05
# Past the first few, a community of less than this share of the largest gets no disc of its own.
_FEW_DISCS, _SPECK = 12, 0.01
_LEAST_FONT, _FONT, _LINE_HEIGHT = 5.5, 12, 1.15
_POOL_EMS = 3.5
# Growing the discs shrinks the picture, so they grow by more than they lack, and several times.
_SPARE, _PACKINGS = 1.15, 4
_LONG = 1.6  # no disc grows for a title that needs over so many times the usual radius
# For the layout, a tie within a family counts so many times.
_KINSHIP = 10


class _Discs(NamedTuple):
    """One for each of the largest communities, and after them any for the pooled rest."""

    communities: Offsets
    pools: list[str]  # their captions
    node_discs: Offsets


def draw_discs(
    ax: Any,
    edges: CountedEdges,
    labels: Offsets,
    titles: Sequence[str],
    nouns: Nouns,
    rng: np.random.Generator,
) -> None:
    """A disc's area is its nodes. Its core is the share of their degree in whole hyperedges."""
    from matplotlib.collections import PatchCollection
    from matplotlib.patches import Circle, Patch

    communities, pools, node_discs = _discs(labels)
    shown, sizes = len(communities), np.bincount(node_discs)
    ties = ties_between(edges, node_discs)
    ties[shown:], ties[:, shown:] = 0, 0  # a pool is no community
    sources, targets = ties.nonzero()
    families = families_of(sizes[:shown], sources, targets, ties[sources, targets])
    ties[:shown, :shown] *= np.where(families[:, None] == families, _KINSHIP, 1)
    fits = [_fitted(titles[community]) for community in communities.tolist()]
    needs = np.array([need for _, need in fits] + [_POOL_EMS] * len(pools))
    centres, radii, scale = _packed(ax, sizes, needs, shown, ties, rng)
    colours = np.vstack([community_colours(np.full(shown, 2))[families], *[[GREY]] * len(pools)])
    cores = radii * np.sqrt(_whole_shares(edges, labels, node_discs))
    for own, tint, gid in ((radii, 0.7, "communities"), (cores, 0.45, "whole")):
        circles = [Circle(centre, radius) for centre, radius in zip(centres, own, strict=True)]
        look = {"facecolors": colours + (1 - colours) * tint, "linewidths": 0, "zorder": 2}
        ax.add_collection(PatchCollection(circles, gid=gid, **look), False)
    fonts = np.minimum(
        radii * scale / needs, np.clip(radii * scale / 3, _LEAST_FONT, _FONT)
    ).tolist()
    for disc, text in enumerate([*(text for text, _ in fits), *pools]):
        if fonts[disc] >= _LEAST_FONT or disc >= shown:
            look = {"ha": "center", "va": "center", "linespacing": _LINE_HEIGHT, "zorder": 3}
            ax.text(*centres[disc], text, size=fonts[disc], color="black", parse_math=False, **look)
    keys = [
        Patch(color=np.add(INK, 0.66), label=f"community, by its {plural(nouns.node)}"),
        Patch(color=np.add(INK, 0.4), label=f"share in whole {plural(nouns.edge)}"),
    ]
    add_legend(ax, keys * bool(len(sizes)))


def _discs(labels: Offsets) -> _Discs:
    """Singletons share one pool, and the smallest communities another."""
    sizes = np.bincount(labels)
    order, groups = (-sizes).argsort(kind="stable"), int((sizes > 1).sum())
    most = np.clip((sizes >= _SPECK * sizes.max(initial=0)).sum(), _FEW_DISCS, _MOST_DISCS)
    shown = groups if groups <= most + 1 else int(most)
    discs, pools = order.argsort(), list[str]()
    if groups > shown:
        discs[order[shown:groups]] = shown
        pools.append(f"{sizes[order[shown:groups]].sum():,} in\n{groups - shown:,} smaller")
    if alone := int((sizes == 1).sum()):
        discs[order[groups:]] = shown + len(pools)
        pools.append(f"{alone:,}\nsingleton{'s' * (alone > 1)}")
    return _Discs(order[:shown], pools, discs[labels])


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


def _packed(
    ax: Any, sizes: Offsets, needs: Floats, shown: int, ties: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats, float]:
    """The centres, the radii, and the typographic points in one unit.

    A community's disc grows to the ems that its title ``needs``, and so do those of larger ones.
    """
    radii = np.sqrt(sizes / sizes.max(initial=1)).clip(_LEAST_RADIUS)
    usual = np.minimum(needs[:shown], np.median(needs[:shown]) * _LONG if shown else 0)
    least = np.maximum.accumulate(usual[::-1])[::-1] * _LEAST_FONT
    for left in range(_PACKINGS, 0, -1):
        gap = float(np.median(radii)) / 8 if len(radii) else 1.0
        centres = packed_discs(radii, ties, gap, rng)
        scale = frame_map(ax, centres, radii + gap / 2)
        if left == 1 or (radii[:shown] * scale >= least).all():
            break
        radii[:shown] = np.maximum(radii[:shown], _SPARE * least / scale)
    return centres, radii, scale


def _fitted(title: str) -> tuple[str, float]:
    """Its lines that fit the smallest circle, and the radius of that in ems."""
    width_of = cache(ems_of)

    def radius_of(lines: list[str]) -> float:
        heights = np.abs(np.arange(len(lines)) - (len(lines) - 1) / 2) * _LINE_HEIGHT + 0.4
        return float(np.hypot(np.array(list(map(width_of, lines))) / 2, heights).max()) + 0.2

    wraps = (textwrap.wrap(title, width, break_long_words=False) for width in (45, 20, 15, 11, 8))
    lines = min(wraps, key=radius_of)
    return "\n".join(lines), radius_of(lines)
