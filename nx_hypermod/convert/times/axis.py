"""From a time for each hyperedge, in any form, to times in order."""

import datetime as dt
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.labels import is_blank
from ...core.weights import NUMBER_TYPES, as_floats
from ...engine.arrays import Ids
from .periods import periods_of
from .spellings import UnreadableTime, spelt_times


class Axis(NamedTuple):
    """What the times are called, in order; and the place among them of each that was given."""

    names: list[Hashable]
    places: Ids


class Calendar(NamedTuple):
    """The checked arguments that say how to read times."""

    period: str | float | None
    dayfirst: bool | None


class NoOrder(ValueError):
    """A time is neither a number nor a date."""


def axis_of(values: Sequence[Any], calendar: Calendar, owner: Callable[[int], str]) -> Axis:
    """With no period, a time keeps the value that it was given. ``owner`` names whose each is."""
    positions: dict[Any, int] = {}
    try:
        codes = np.array([positions.setdefault(x, len(positions)) for x in values], np.uint32)
    except TypeError:
        place = next(i for i, x in enumerate(values) if not isinstance(x, Hashable))
        raise TypeError(
            f"{owner(place)} has {values[place]!r:.60}, which is not one time"
        ) from None
    if not (distinct := list(positions)):
        return Axis([], codes)

    def whose(code: int) -> str:
        return owner(int(np.argmax(codes == code)))

    moments = _moments(distinct, calendar.dayfirst, whose)
    if calendar.period is not None:
        names, places = periods_of(moments, calendar.period)
        return Axis(names, places[codes])
    _refuse_a_mix(distinct, [getattr(x, "tzinfo", None) is None for x in moments], whose, "zone")
    first_names = dict(zip(moments[::-1], distinct[::-1], strict=True))
    order = {moment: place for place, moment in enumerate(sorted(first_names))}
    places = np.array(list(map(order.__getitem__, moments)), np.uint32)
    return Axis(list(map(first_names.__getitem__, order)), places[codes])


def _moments(values: list[Any], dayfirst: bool | None, whose: Callable[[int], str]) -> list[Any]:
    """All numbers, or all datetimes."""
    for code, value in enumerate(values):
        if is_blank(value):
            raise ValueError(f"{whose(code)} has no time; give it one, or leave it out")
    texts = [value for value in values if isinstance(value, str)]
    try:
        spelt = dict(zip(texts, spelt_times(texts, dayfirst), strict=True))
    except UnreadableTime as error:
        place = whose(values.index(error.text))
        raise NoOrder(f"{place} has the time {error.text!r:.60}, {error}") from None
    moments = [_moment(spelt.get(value, value)) for value in values]
    for code, (value, moment) in enumerate(zip(values, moments, strict=True)):
        if moment is None:
            raise NoOrder(
                f"{whose(code)} has the time {value!r:.60}, which is neither a date nor a finite "
                "number"
            )
    _refuse_a_mix(values, [not isinstance(x, dt.datetime) for x in moments], whose, "date")
    return moments


def _moment(value: Any) -> Any:
    """A number or a datetime; None if it is neither."""
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
        return value if isinstance(value, dt.datetime) else None
    if isinstance(value, np.timedelta64):
        value = value.astype("m8[us]").item()
    if isinstance(value, dt.timedelta):
        return value.total_seconds()
    if isinstance(value, dt.datetime):
        return value
    if isinstance(value, dt.date):
        return dt.datetime.combine(value, dt.time())
    if hasattr(value, "start_time"):  # a Period of pandas
        return value.start_time
    if isinstance(value, int | np.integer):
        return int(value)
    number = float(as_floats([value])[0]) if isinstance(value, NUMBER_TYPES) else np.inf
    return number if np.isfinite(number) else None


def _refuse_a_mix(
    values: list[Any], lacks: list[bool], whose: Callable[[int], str], what: str
) -> None:
    if any(lacks) and not all(lacks):
        one, other = lacks.index(True), lacks.index(False)
        raise ValueError(
            f"{whose(one)} has the time {values[one]!r:.80}, which has no {what}, but "
            f"{whose(other)} has {values[other]!r:.80}; they cannot be put in order"
        )
