"""Drawing the incidence matrix, sorted by community."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike
from ..convert.names import Names, Naming
from ..convert.provenance import provenance_of
from ..convert.sides import placed
from ..engine.arrays import Offsets
from ..titles.partition import Namer
from ..titles.vocabulary import LONGEST_TITLE
from ..wording import counted, shown_title
from .fonts import current_fonts, fonts_for
from .style import FIGURE_SIZE, INK, axes_of, community_colours, plain_label

_MOST_CELLS, _MOST_NAMES, _MOST_FRAMES = 500, 60, 40


def draw_incidence(
    G: Any,
    communities: PartitionLike,
    *,
    ax: Any = None,
    names: Names = None,
    edge_names: Names = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> Any:
    """Draw the incidence matrix, with its rows and columns sorted by community.

    Rows are nodes, and columns hyperedges. Each community is a framed block on the diagonal, and a
    darker cell a heavier membership. It suits `bipartite_louvain`'s results; with a partition of
    the nodes alone, a hyperedge goes where most of it is. Past 500, rows or columns share cells.

    Parameters
    ----------
    G, communities, names, edge_names, nodes, weight
        As in `summarize`. A side of up to 60 is named.
    ax
        As in `draw_communities`.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> G = nx.davis_southern_women_graph()
    >>> ax = hm.draw_incidence(G, hm.bipartite_louvain(G, seed=0))
    >>> ax.images[0].get_array().shape, len(ax.patches)
    ((18, 14), 4)
    """
    incidence, labels, homes = placed(G, communities, nodes, weight)
    namer = Namer(incidence, Naming(names, edge_names), provenance_of(communities))
    ax = axes_of(ax, FIGURE_SIZE)
    if len(incidence.pins) == 0:
        return ax
    titles = [shown_title(title, namer.nouns.node) for title in namer.titles(labels, homes=homes)]
    homes = np.where(homes < 0, max(labels.max(), homes.max()) + 1, homes)
    pin_edges, pin_weights = incidence.pin_edges(), incidence.pin_weights_or_ones()
    rows, columns = (
        _order(labels, incidence.pins, pin_weights),
        _order(homes, pin_edges, pin_weights),
    )
    shape = min(len(rows), _MOST_CELLS), min(len(columns), _MOST_CELLS)
    cells = np.zeros(shape)
    places = (
        rows.argsort()[incidence.pins] * shape[0] // len(rows),
        columns.argsort()[pin_edges] * shape[1] // len(columns),
    )
    np.add.at(cells, places, pin_weights)
    shades = np.where(
        cells > 0, 0.25 + 0.75 * np.sqrt(cells / np.quantile(cells[cells > 0], 0.95)), 0
    )
    look = {"cmap": "Greys", "vmin": 0, "vmax": 1.15, "aspect": "auto", "interpolation": "nearest"}
    ax.imshow(shades.clip(max=1), extent=(0, len(columns), len(rows), 0), **look)
    with fonts_for(titles, namer.nodes, namer.edges, namer.nouns):
        _frame_blocks(ax, labels, homes, titles)
        _name_side(ax.yaxis, rows, namer.nodes, namer.nouns.node)
        _name_side(ax.xaxis, columns, namer.edges, namer.nouns.edge)
    ax.tick_params("x", labelrotation=90)
    return ax


def _order(labels: Offsets, ends: Any, pin_weights: Any) -> Offsets:
    """By community, and in each the busiest first."""
    return np.lexsort((-np.bincount(ends, pin_weights, len(labels)), labels))


def _frame_blocks(ax: Any, labels: Offsets, homes: Offsets, titles: list[str]) -> None:
    from matplotlib.patches import Rectangle

    count = max(labels.max(), homes.max()) + 1
    heights, widths = (np.bincount(side, minlength=count) for side in (labels, homes))
    tops, lefts = heights.cumsum() - heights, widths.cumsum() - widths
    largest = (-heights * widths).argsort(kind="stable")[:_MOST_FRAMES]
    largest = np.sort(largest[(heights * widths)[largest] > 0])
    for own, colour in zip(
        largest.tolist(), community_colours(np.full(len(largest), 2)), strict=True
    ):
        box = (lefts[own], tops[own]), widths[own], heights[own]
        ax.add_patch(Rectangle(*box, ec=colour, fc=(*colour, 0.12), lw=1.5, clip_on=False))
        if heights[own] >= len(labels) / 40:  # so that the titles do not collide
            where = 1.01, 1 - (tops[own] + heights[own] / 2) / len(labels)
            title = plain_label(titles[own], LONGEST_TITLE)
            ax.text(*where, title, transform=ax.transAxes, va="center", color=colour, size=8)


def _name_side(axis: Any, order: Offsets, names: Sequence[Hashable], what: str) -> None:
    shown = order.tolist() if len(order) <= _MOST_NAMES else []
    look = {"size": min(9, 330 / max(len(shown), 1)), "family": current_fonts()}
    axis.set_ticks(np.arange(len(shown)) + 0.5, [plain_label(names[i]) for i in shown], **look)
    axis.set_tick_params(length=0)
    axis.set_label_text(
        plain_label(counted(len(order), what), 80), color=INK, family=current_fonts()
    )
