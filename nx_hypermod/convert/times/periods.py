"""Grouping times by the calendar, or by a span of numbers. Empty periods between them are kept."""

import datetime as dt
import math
from collections.abc import Callable, Hashable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ...core.arguments import finite
from ...engine.arrays import Ids

# More than this is nearly always the work of a date that stands for "never", such as 9999-12-31.
MOST_PERIODS = 100_000


class _Unit(NamedTuple):
    """Its periods have consecutive numbers, and names that sort as they do."""

    number: Callable[[Any], int]
    name: Callable[[int], Hashable]


def _week(number: int) -> str:
    year, week, _ = dt.date.fromordinal(7 * number + 1).isocalendar()
    return f"{year:04}-W{week:02}"


_CALENDAR = {
    "hour": _Unit(
        lambda x: 24 * x.toordinal() + x.hour,
        lambda n: f"{dt.date.fromordinal(n // 24)} {n % 24:02}:00",
    ),
    "day": _Unit(lambda x: x.toordinal(), lambda n: str(dt.date.fromordinal(n))),
    "week": _Unit(lambda x: (x.toordinal() - 1) // 7, _week),
    "month": _Unit(lambda x: 12 * x.year + x.month - 1, lambda n: f"{n // 12:04}-{n % 12 + 1:02}"),
    "quarter": _Unit(
        lambda x: 4 * x.year + (x.month - 1) // 3, lambda n: f"{n // 4:04}-Q{n % 4 + 1}"
    ),
    "year": _Unit(lambda x: x.year, lambda n: n),
}
PERIODS = tuple(_CALENDAR)


def checked_period(period: Any) -> str | float | None:
    """None, a unit of the calendar, or a positive number."""
    if period is None:
        return None
    if isinstance(period, str) and (unit := period.lower().removesuffix("s")) in _CALENDAR:
        return unit
    if isinstance(period, str | bool | dt.timedelta | np.timedelta64):
        raise ValueError(f"period must be a number or one of {', '.join(PERIODS)}, not {period!r}")
    if (span := finite("period", period)) <= 0:
        raise ValueError(f"period must be above 0, not {period}")
    return int(period) if span.is_integer() else span


def periods_of(moments: Sequence[Any], period: str | float) -> tuple[list[Hashable], Ids]:
    """The name of every period from the first to the last, and the place of each moment's.

    A moment with a zone goes by its own clock.
    """
    are_dates = isinstance(moments[0], dt.datetime)
    if not isinstance(period, str):
        if are_dates:
            raise ValueError(
                f"the times are dates, which period={period!r} cannot group; pass period='month', "
                f"or another of {', '.join(PERIODS)}"
            )
        unit = _span(period)
    else:
        unit, moments = _CALENDAR[period], moments if are_dates else _as_dates(moments, period)
    numbers = list(map(unit.number, moments))
    first, last = min(numbers), max(numbers)
    if last - first >= MOST_PERIODS:
        raise ValueError(
            f"the times run from {unit.name(first)} to {unit.name(last)}, which is over "
            f"{MOST_PERIODS:,} periods; check those two, or pass a longer period="
        )
    places = np.array([number - first for number in numbers], np.uint32)
    return list(map(unit.name, range(first, last + 1))), places


def _span(span: float) -> _Unit:
    """Each is named by where it starts. Rounding keeps 0.3 out of the period before it."""

    def number(x: float) -> int:
        if isinstance(x, Integral) and isinstance(span, int):
            return int(x) // span
        return math.floor(min(max(round(x / span, 9), -1e300), 1e300))

    return _Unit(number, lambda n: n * span if isinstance(span, int) else float(f"{n * span:.15g}"))


def _as_dates(numbers: Sequence[float], period: str) -> list[dt.datetime]:
    """Whole numbers can be years, or days such as 20241231."""
    dates = []
    for number in numbers:
        digits = str(int(number)) if number == int(number) else ""
        try:
            is_year = len(digits) == 4 and period == "year"
            dates.append(
                dt.datetime.fromisoformat(digits + "0101" * is_year if len(digits) <= 8 else "")
            )
        except ValueError:
            raise ValueError(
                f"the time {number!r} is not a date, so period={period!r} cannot group it; write "
                "the times as dates, or give a number, such as period=86400 for days of Unix "
                "seconds"
            ) from None
    return dates
