"""The picture of one community, and of the rim of nodes just outside it."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.counted_edges import counted_edges
from ..core.incidence import Incidence
from ..engine.arrays import Flags, Floats
from ..models.projection.ties import ties_of
from ..titles.vocabulary import LONGEST_TITLE
from ..wording import nouns_of, plural
from .fonts import current_fonts, fonts_for
from .hulls import distinct_edges, draw_hulls
from .placing import node_positions, ties_between
from .style import INK, plain_label

_MOST_MEMBERS, _MOST_OF_THE_RIM = 60, 24
_MOST_HULLS = 40  # of each kind


def draw_circle(
    ax: Any,
    incidence: Incidence,
    names: Sequence[Hashable] | None,
    inside: Flags,
    source: int | None = None,
    title: str = "",
) -> None:
    """Of many members only the most characteristic are drawn, and the title says so."""
    ties = ties_of(counted_edges(incidence), (~inside).astype(np.int64))
    members = ties.characteristic_order()[: inside.sum()]
    members = members if source is None else np.concatenate([[source], members[members != source]])
    outward = np.flatnonzero(ties.communities == 0)
    rim = ties.nodes[outward[(-ties.weights[outward]).argsort(kind="stable")]]
    rim = rim[: min(len(members) + 4, _MOST_OF_THE_RIM)]
    pin_edges, is_member = incidence.pin_edges(), inside[incidence.pins]
    shown = np.concatenate([members[:_MOST_MEMBERS], rim])
    count, ranks = len(shown) - len(rim), np.full(len(incidence.nodes), -1)
    ranks[shown] = np.arange(len(shown))
    is_whole = np.bincount(pin_edges, ~is_member, len(incidence.sizes)) == 0
    part = incidence.only_pins(ranks[incidence.pins] >= 0)
    part = replace(part, nodes=tuple(range(len(shown))), pins=ranks[part.pins].astype(np.uint32))
    whole, cut = (
        distinct_edges(counted_edges(replace(part, weights=part.weights * kept)))
        for kept in (is_whole, ~is_whole)
    )
    crossing = Counter({edge: times for edge, times in cut.items() if edge[0] < count <= edge[-1]})
    hulls = Counter(dict(whole.most_common(_MOST_HULLS) + crossing.most_common(_MOST_HULLS)))
    labels = np.maximum(np.arange(len(shown)) - count + 1, 0)
    points = _placed(part, count)
    called, noun = names and [names[v] for v in shown.tolist()], nouns_of(*incidence.headings).edge
    with fonts_for(called or (), [title, noun]):
        draw_hulls(ax, hulls, labels, points, called, noun, lone="rim")
        if source is not None:
            ax.scatter(
                *points[0], s=330, facecolors="none", edgecolors=[INK], linewidths=1.5, zorder=3
            )
        notes = [f"the {count:,} leading of {len(members):,} members"] * (count < len(members))
        notes += [f"the commonest {plural(noun)}"] * (len(hulls) < len(whole) + len(crossing))
        lines = [plain_label(title, LONGEST_TITLE), f"Showing {' and '.join(notes)}" * bool(notes)]
        ax.set_title("\n".join(filter(None, lines)), fontsize=9, color=INK, family=current_fonts())


def _placed(part: Incidence, count: int) -> Floats:
    """The members in a disc, and the rim evenly round it, each on the side of its ties."""
    total = len(part.nodes)
    inner = replace(part.only_pins(part.pins < count), nodes=part.nodes[:count])
    points = node_positions(
        counted_edges(inner), np.zeros(count, np.int64), np.random.default_rng(0)
    )
    if total == count:
        return points
    pulls = ties_between(counted_edges(part), np.arange(total))[count:, :count] @ points
    wishes = np.arctan2(pulls[:, 1], pulls[:, 0])
    angles = 2 * np.pi * wishes.argsort(kind="stable").argsort() / len(wishes)
    angles += np.angle(np.exp(1j * (wishes - angles)).sum())
    radius = max(np.linalg.norm(points, axis=1).max() + 2.2, len(wishes) / 3.5)
    return np.vstack([points, radius * np.column_stack([np.cos(angles), np.sin(angles)])])
