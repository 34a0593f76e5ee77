"""The rows and columns of a matrix that hold no memberships: totals, tallies and attributes."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.arrays import Flags, Offsets
from ..files.formats.entries import Entries, Side
from ..files.request import Request
from .advice import Doubt, Reading

_TOTAL = re.compile(r"(?i)(?:(?:grand|row|column) )?(?:totals?|sum|all|mean|average)|")
_TALLY = re.compile(
    r"(?i)(?:num(?:ber)?s?\.?|no\.|frequency) of |abundance\W*$|(?:grand )?totals?$|sum$"
)
_FEWEST_ROWS = 5


def without_totals(
    names: tuple[Sequence[Any] | None, Sequence[Any] | None], entries: Entries, kept: list[Flags]
) -> None:
    """Clear in ``kept`` each row and column that is a total, or is empty and has no name.

    A pivot table ends both ways in one name, in any language, over any kind of summary. Otherwise a
    total stands first or last, is named as one or not at all, and is the sum or mean of the rest.
    """
    ends, (rows, columns) = (entries.firsts, entries.seconds), names
    if (
        rows
        and columns
        and min(len(rows), len(columns)) > 2
        and _end_in_margins(rows, columns, entries)
    ):
        kept[0][-1] = kept[1][-1] = False
        return
    for axis, own in enumerate(names):
        if own is None:
            continue
        if "" in own:
            is_filled = np.bincount(ends[axis], minlength=len(own)) > 0
            kept[axis] &= is_filled | np.array([name != "" for name in own], np.bool_)
        places = np.flatnonzero(kept[axis])
        for place in places[[-1, 0]].tolist() if len(places) > 2 else ():
            if _TOTAL.fullmatch(str(own[place])):
                is_kept = kept[0][ends[0]] & kept[1][ends[1]]
                rest = Entries(
                    ends[axis][is_kept], ends[1 - axis][is_kept], entries.values[is_kept]
                )
                kept[axis][place] = not _is_total(rest, place, int(kept[axis].sum()) - 1)


def margin_doubt(nodes: Side, edges: Side, entries: Entries, request: Request) -> Doubt | None:
    """For columns or rows that seem to say something else than the others do."""
    flipped = Entries(entries.seconds, entries.firsts, entries.values)
    for own, other, by_own, argument, words in (
        (edges, nodes, flipped, "node_attrs", ("column", "row")),
        (nodes, edges, entries, "edge_attrs", ("row", "column")),
    ):
        ends = dict.fromkeys((*own.labels[:1], *own.labels[-1:]))
        tallies = [label for label in ends if isinstance(label, str) and _TALLY.match(label)]
        odd: Sequence[Any] = tallies or [
            own.labels[i] for i in _unlike(by_own, len(own.labels), len(other.labels))
        ]
        if not odd or isinstance(own.labels, range):
            continue
        names = [*getattr(request, argument), *map(str, odd)]
        if tallies:
            sign, story = "is read as data like the others", "it is a tally"
        else:
            sign, story = "has values unlike the others'", f"it says more of each {words[1]}"
        reading = Reading(story, {argument: names})
        otherwise = f"If {story}, delete it"
        return Doubt(f"the {words[0]} {odd[0]!r} {sign}", [reading], (), True, otherwise)
    return None


def _end_in_margins(rows: Sequence[Any], columns: Sequence[Any], entries: Entries) -> bool:
    """In a square matrix of one kind of thing, the other names are shared too."""
    if rows[-1] != columns[-1] or not isinstance(rows[-1], str) or rows[-2] == columns[-2]:
        return False
    is_full = all(
        np.isin(other, other[own == len(labels) - 1]).all()
        for own, other, labels in ((*entries[:2], rows), (*entries[1::-1], columns))
    )
    return is_full and not set(rows[:-1]) <= set(columns)


def _is_total(entries: Entries, place: int, others: int) -> bool:
    is_own, width = entries.firsts == place, int(entries.seconds.max(initial=0)) + 1
    own, sums = (np.bincount(entries.seconds, entries.values * x, width) for x in (is_own, ~is_own))
    counts = np.maximum(np.bincount(entries.seconds[~is_own], minlength=width), 1)
    return any(np.allclose(own, sums / share) for share in (1, counts, others))


def _unlike(entries: Entries, count: int, length: int) -> list[int]:
    """Of some rows or columns, the few that are mostly filled, and outside the others' range."""
    lines: Offsets = entries.firsts
    filled = np.bincount(lines, minlength=count)
    is_odd = (2 * filled >= length) & (np.bincount(lines, entries.values != 1, count) > 0)
    for _ in range(2):  # the range grows, once those that lie within it are known
        usual = entries.values[~is_odd[lines]] if is_odd.any() else entries.values[:0]
        if length < _FEWEST_ROWS or not len(usual):
            return []
        is_outside = (entries.values < usual.min()) | (entries.values > usual.max())
        is_odd &= np.bincount(lines, is_outside, count) >= 0.9 * filled
    return np.flatnonzero(is_odd).tolist() if 3 * is_odd.sum() <= count else []
