"""``missing="skip"``: leaving out the rows of a table that lack an id."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ..core.labels import is_blank
from ..core.warnings import warn_of_cleaning
from ..engine.arrays import Flags, Offsets
from ..wording import counted
from .frames import DerivedFrame, Frame


def checked_missing(missing: Any) -> str:
    """Check the user's argument."""
    if missing not in ("raise", "skip"):
        raise ValueError(f"missing must be 'raise' or 'skip', not {missing!r}")
    return missing


def rows_without_gaps(gaps: Mapping[Any, Flags], row_name: Callable[[int], str]) -> Offsets | None:
    """Given the gaps of each column, by its name. It says how many rows go; None if none does."""
    if not (names := [name for name, own in gaps.items() if own.any()]):
        return None
    is_gap = np.logical_or.reduce([gaps[name] for name in names])
    warn_of_cleaning(
        f"skipped {counted(int(is_gap.sum()), 'row')} of {len(is_gap):,} with nothing in "
        f"column {' or '.join(map(repr, names))}, the first at {row_name(int(is_gap.argmax()))}"
    )
    return np.flatnonzero(~is_gap)


def without_gaps(frame: Frame, places: Sequence[int]) -> Frame:
    """Without the rows in which any of these columns has a gap."""
    gaps: dict[Hashable, Flags] = {
        frame.header[place]: np.fromiter(map(is_blank, frame.column(place)), np.bool_, len(frame))
        for place in places
    }
    if (kept := rows_without_gaps(gaps, frame.row_name)) is None:
        return frame
    part = frame.only(kept.tolist())

    def column(place: int, count: int | None) -> list[Any]:
        """pandas makes floats of integers that have gaps among them."""
        values = part.column(place, count)
        had_gaps = place in places and gaps[frame.header[place]].any()
        are_whole = had_gaps and all(type(x) is float and x.is_integer() for x in values)
        return list(map(int, values)) if are_whole else values

    return DerivedFrame(part.header, len(part), column, part.row_name)
