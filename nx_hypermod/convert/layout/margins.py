"""The rows and columns of a matrix that hold no memberships: totals, tallies and attributes."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.arrays import Flags, Floats, Offsets
from ..files.formats.entries import Entries, Side
from ..files.request import Request
from ..frames import plain_name
from .advice import Doubt, Reading

_TOTAL = re.compile(r"(?i).*\b(?:sub)?totals?|total\b.*|sum|all|mean|average|")
_TALLY = re.compile(
    r"(?i)(?:num(?:ber)?s?\.?|no\.|frequency) of "
    r"|(?:abundance|richness|(?:grand )?totals?|sum|all|mean|average|percent|%)\W*$"
)
_FEWEST_ROWS, _LAST = 5, 3  # so many last rows or columns may be summaries


def without_totals(
    names: tuple[Sequence[Any] | None, Sequence[Any] | None], entries: Entries, kept: list[Flags]
) -> None:
    """Clear in ``kept`` each row and column that is a total, or is empty and has no name.

    A pivot table ends both ways in one name, in any language, over any kind of summary. Otherwise a
    total is named as one or not at all, and is the sum or mean of those above it, or of the rest.
    """
    ends, (rows, columns) = (entries.firsts, entries.seconds), names
    if (
        rows
        and columns
        and min(len(rows), len(columns)) > 2
        and _end_in_margins(rows, columns, entries)
    ):
        kept[0][-1] = kept[1][-1] = False
    for axis, own in enumerate(names):
        if own is None:
            continue
        if "" in own:
            is_filled = np.bincount(ends[axis], minlength=len(own)) > 0
            kept[axis] &= is_filled | np.array([name != "" for name in own], np.bool_)
        if totals := _named_as_totals(own, kept[axis]):
            is_kept = kept[0][ends[0]] & kept[1][ends[1]]
            places = ends[axis][is_kept], ends[1 - axis][is_kept]
            _clear_totals(places, entries.values[is_kept], totals, kept[axis], len(kept[1 - axis]))


def margin_doubt(nodes: Side, edges: Side, entries: Entries, request: Request) -> Doubt | None:
    """For columns or rows that seem to say something else than the others do."""
    flipped = Entries(entries.seconds, entries.firsts, entries.values)
    for own, other, by_own, argument, words in (
        (edges, nodes, flipped, "node_attrs", ("column", "row")),
        (nodes, edges, entries, "edge_attrs", ("row", "column")),
    ):
        ends = dict.fromkeys((*own.labels[:1], *own.labels[-_LAST:]))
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
            sign, story = "has values unlike the others'", f"it is an attribute of each {words[1]}"
        reading = Reading(story, {argument: names})
        otherwise = f"If {story}, delete it"
        return Doubt(f"the {words[0]} {odd[0]!r} {sign}", [reading], (), True, otherwise)
    return None


def _end_in_margins(rows: Sequence[Any], columns: Sequence[Any], entries: Entries) -> bool:
    """In a square matrix of one kind of thing, the other names are shared too."""
    is_shared = isinstance(rows[-1], str) and plain_name(rows[-1]) == plain_name(columns[-1])
    if not is_shared or rows[-2] == columns[-2]:
        return False
    is_full = all(
        np.isin(other, other[own == len(labels) - 1]).all()
        for own, other, labels in ((*entries[:2], rows), (*entries[1::-1], columns))
    )
    return is_full and not set(rows[:-1]) <= set(columns)


def _named_as_totals(names: Sequence[Any], kept: Flags) -> list[int]:
    text = "\0".join(map(str, names)).lower()
    last = range(len(names)) if "total" in text else {0, *range(len(names))[-_LAST:]}
    places = sorted(last) if len(names) > 2 else []
    return [place for place in places if kept[place] and _TOTAL.fullmatch(str(names[place]))]


def _clear_totals(
    places: tuple[Offsets, Offsets], values: Floats, totals: list[int], kept: Flags, width: int
) -> None:
    """A subtotal sums the rows since the last one."""
    from scipy.sparse import csr_array

    matrix, start = csr_array((values, places), (len(kept), width)), 0
    for place in totals:
        own, others = matrix[[place]].toarray()[0], np.flatnonzero(kept)
        others = others[others != place]
        for rows in (others[(start <= others) & (others < place)], others[others < place], others):
            if len(rows) > (start == 0) and own.any() and _summarises(own, matrix[rows]):
                kept[place], start = False, place + 1
                break


def _summarises(own: Floats, rows: Any) -> bool:
    sums, counts = rows.sum(axis=0), np.maximum((rows != 0).sum(axis=0), 1)
    return any(np.allclose(own, sums / share) for share in (1, counts, rows.shape[0]))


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
