"""Names beside points, none of which covers another."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..engine.arrays import Floats
from .style import INK, plain_label

_LEAST_FONT = 5.0
# Below, above, to the right, to the left, and then the corners.
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])


def name_points(
    ax: Any, names: Sequence[Hashable], points: Floats, scale: float, widths: Floats, font: float
) -> None:
    """The type shrinks until all names fit. If they never do, the last to be placed are left out.

    ``scale`` is the typographic points in one unit of the data, and ``widths`` the markers' own.
    """
    from matplotlib.patheffects import withStroke

    texts = list(map(plain_label, names))
    boxes = np.array([(ems_of(text) + 0.3, 1.25) for text in texts]).reshape(-1, 2)
    while (
        len(offsets := _placed(points * scale, boxes * font, widths / 2 + 1)) < len(texts)
        and font > _LEAST_FONT
    ):
        font = max(0.85 * font, _LEAST_FONT)
    look = {"fontsize": font, "color": INK, "ha": "center", "va": "center", "zorder": 4}
    look["path_effects"] = [withStroke(linewidth=2, foreground="white")]
    for i, offset in offsets.items():
        ax.annotate(texts[i], points[i], offset, textcoords="offset points", **look)


def ems_of(text: str) -> float:
    """Its width, in the current font."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    return text_to_path.get_text_width_height_descent(text, FontProperties(size=1), False)[0]


def _placed(points: Floats, boxes: Floats, radii: Floats) -> dict[int, Floats]:
    """The offset of each box that clears the boxes before it; and the other markers, if it can."""
    centres, halves, offsets = np.zeros((0, 2)), np.zeros((0, 2)), {}
    for i, (point, half) in enumerate(zip(points, boxes / 2, strict=True)):
        steps = _SIDES * (half + radii[i] * np.where(_SIDES.all(axis=1), 0.6, 1)[:, None])
        places = (point + steps)[:, None]
        is_free = ~(np.abs(places - centres) < half + halves).all(axis=2).any(axis=1)
        covers = (np.abs(places - points) < half + 0.5 * radii[:, None]).all(axis=2).any(axis=1)
        if is_free.any():
            offsets[i] = steps[np.argmax(is_free * (2 - covers))]
            centres, halves = np.vstack([centres, point + offsets[i]]), np.vstack([halves, half])
    return offsets
