"""What the pictures share: axes, colours and legends."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.extras import optional_module
from ..engine.arrays import Floats, Offsets
from ..titles.vocabulary import LONGEST_TITLE

GREY, INK = (0.62, 0.62, 0.62), (0.2, 0.2, 0.2)
FIGURE_SIZE = 8.0, 8.0
_COLOURS = 19  # in `community_colours`, before they repeat


def require_matplotlib() -> None:
    """Say how to get matplotlib, if it is missing."""
    optional_module("matplotlib", "a picture")


def axes_of(ax: Any, size: tuple[float, float]) -> Any:
    """The caller's axes; or, as in NetworkX, the current ones, in a new figure if none is open."""
    require_matplotlib()
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return (
            pyplot.gca()
            if pyplot.get_fignums()
            else pyplot.subplots(figsize=size, layout="constrained")[1]
        )
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}")
    return ax


def community_colours(sizes: Offsets) -> Floats:
    """A colour for each community, which are largest first. Grey is kept for singletons."""
    from matplotlib import colormaps

    strong = [c for c in colormaps["tab10"].colors if len(set(c)) > 1]
    palette = np.array([*strong, *colormaps["tab20b"].colors[::2]])
    colours = palette[np.arange(len(sizes)) % len(palette)]
    colours[sizes == 1] = GREY
    return colours


def frame_map(ax: Any, points: Floats, margins: Floats | float) -> float:
    """Show these points to scale, without axes; return the typographic points in one unit."""
    ax.set_axis_off()
    if len(points) == 0:
        return 1.0
    low, high = (points.T - margins).min(axis=1), (points.T + margins).max(axis=1)
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    inches = ax.get_position(original=True).size * ax.figure.bbox.size / ax.figure.dpi
    return float(72 * (inches / (high - low)).min())


def add_legend(ax: Any, handles: Sequence[Any], above: bool = False) -> None:
    """A row of keys under the picture, no wider than it."""
    if handles:
        ems = sum(0.55 * len(handle.get_label()) + 5 for handle in handles)
        place = {"loc": "lower center" if above else "upper center", "bbox_to_anchor": (0.5, above)}
        size = float(np.clip(_width_in_points(ax) / ems, 5, 9))
        ax.legend(handles=handles, ncols=len(handles), frameon=False, fontsize=size, **place)


def add_titles(ax: Any, titles: Sequence[str], sizes: Offsets) -> None:
    """A key to the colours under the legend, for as many communities as have their own."""
    from matplotlib.legend import Legend
    from matplotlib.lines import Line2D
    from matplotlib.transforms import offset_copy

    colours = community_colours(sizes)[sizes > 1][:_COLOURS]
    if texts := [plain_label(title, LONGEST_TITLE + 5) for title in titles[: len(colours)]]:
        dots = [Line2D([], [], ls="", marker="o", color=colour) for colour in colours]
        columns = max(int(_width_in_points(ax) / (9 * (0.55 * max(map(len, texts)) + 4))), 1)
        under = offset_copy(ax.transAxes, ax.figure, y=-18, units="points")
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": under}
        key = Legend(
            ax, dots, texts, ncols=columns, frameon=False, fontsize=9, handletextpad=0, **place
        )
        ax.add_artist(key).set(gid="titles", clip_on=False)


def _width_in_points(ax: Any) -> float:
    return float(72 * ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi)


def plain_label(label: object, most: int = 24) -> str:
    """A node's name, short, and safe from being read as mathematics."""
    text = " ".join(str(label).split())
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")
