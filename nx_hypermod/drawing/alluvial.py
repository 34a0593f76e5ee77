"""The picture of a timeline: a lane for each community, with ribbons between its times."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..engine.arrays import Floats
from ..titles.vocabulary import LONGEST_TITLE
from ..wording import plural, shown_title
from .flows import Flows
from .fonts import current_fonts, fonts_for
from .style import INK, axes_of, community_colours, plain_label

ALLUVIAL_SIZE = 11.0, 7.0
_BAR, _MOST_TICKS = 0.12, 24
# No lane is lower than this share of their mean, so that its title has room.
_LEAST_LANE = 0.7
_ALONG = np.linspace(0, 1, 16)
_CURVE = _ALONG**2 * (3 - 2 * _ALONG)


def draw_alluvial(
    ax: Any,
    flows: Flows,
    times: Sequence[Hashable],
    titles: Sequence[str],
    events: Sequence[Mapping[str, Any]],
    noun: str,
) -> Any:
    """On these axes, or the current ones, which it returns. Heights are in nodes."""
    ax, lanes = axes_of(ax, ALLUVIAL_SIZE), flows.lanes()
    if not lanes:
        return ax
    lives = {own: flows.life_of(own) for own in lanes}
    peaks = np.array([sizes.max() for _, sizes in lives.values()])
    heights = np.maximum(peaks, _LEAST_LANE * peaks.mean()) + 0.25 * peaks.mean()
    middles = dict(zip(lanes, (heights.cumsum() - heights / 2).tolist(), strict=True))
    colours = dict(zip(lanes, community_colours(np.full(len(lanes), 2)), strict=True))
    tops: dict[tuple[int, int], float] = {}
    for own, (steps, sizes) in lives.items():
        ax.bar(steps, sizes, _BAR, middles[own] - sizes / 2, color=colours[own], zorder=2)
        tops |= {(x, own): middles[own] - n / 2 for x, n in zip(steps.tolist(), sizes, strict=True)}
    _draw_ribbons(ax, flows, lanes, tops, colours)
    for row in (row for row in events if row["community"] in lives):
        ends = row["event"] in ("death", "merge")
        steps, step = lives[row["community"]][0], flows.times.searchsorted(times.index(row["time"]))
        x = steps[max(int(steps.searchsorted(step)) - 1, 0)] + _BAR if ends else step - _BAR
        look = {"ha": "left" if ends else "right", "va": "center", "size": 8, "weight": "bold"}
        ax.text(x, middles[row["community"]], row["event"], color=INK, zorder=3, **look)
    captions = [plain_label(shown_title(titles[own], noun), 2 * LONGEST_TITLE) for own in lanes]
    ticks = range(0, len(flows.times), -(-len(flows.times) // _MOST_TICKS))
    names = [plain_label(times[flows.times[step]]) for step in ticks]
    slant = {"rotation": 45, "ha": "right"} if sum(map(len, names)) > 80 else {}
    with fonts_for(names, captions, [noun]):
        font = {"size": 9, "family": current_fonts()}
    ax.set_xticks(ticks, names, **font, **slant)
    ax.set_yticks(list(middles.values()), captions, **font)
    ax.set(xlim=(-0.5, len(flows.times) - 0.5), ylim=(heights.sum(), 0), frame_on=False)
    ax.tick_params(length=0)
    rest = f"The {len(lanes)} largest of {flows.count:,} communities. " * (len(lanes) < flows.count)
    ax.set_title(f"{rest}The tallest bar is {peaks.max():,} {plural(noun)}.", color=INK, **font)
    return ax


def _draw_ribbons(
    ax: Any,
    flows: Flows,
    lanes: list[int],
    tops: dict[tuple[int, int], float],
    colours: dict[int, Floats],
) -> None:
    """They leave and reach a bar in the order of the lanes at their other ends."""
    from matplotlib.collections import PolyCollection

    rows = flows.ribbons[np.isin(flows.ribbons[:, 1:3], lanes).all(axis=1)].tolist()
    rows.sort(key=lambda row: (lanes.index(row[1]), lanes.index(row[2])))
    left, reached, outlines = Counter[tuple[int, int]](), Counter[tuple[int, int]](), []
    for step, source, target, count in rows:
        start, end = (step - 1, source), (step, target)
        first, last = tops[start] + left[start], tops[end] + reached[end]
        left[start] += count
        reached[end] += count
        xs, ys = step - 1 + _BAR / 2 + _ALONG * (1 - _BAR), first + (last - first) * _CURVE
        outlines.append(np.vstack([np.c_[xs, ys], np.c_[xs, ys + count][::-1]]))
    fills = [(*colours[source], 0.35) for _, source, _, _ in rows]
    ax.add_collection(PolyCollection(outlines, facecolors=fills, lw=0, gid="ribbons"), False)
