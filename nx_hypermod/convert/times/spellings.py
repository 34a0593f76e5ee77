"""Times that are written as text. A whole column is read one way, and nothing is guessed."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..files.text.numbers import is_plain_number

_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)(?:\2(\d\d?)\.?(?:[T, ]+(.+))?)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?(?:[T, ]+(.+))?")
_MONTH_AND_YEAR = re.compile(r"(\d\d?)[-/](\d{4})")
_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])|Q([1-4])[-/ ](\d{4})", re.IGNORECASE)
_ISO = re.compile(r"\d{4}(-?W\d\d|-\d\d-\d\d|\d{4})")
_MONTH_NAME = re.compile("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D*)(\d{1,18})(\D*)")
# What a text leaves out is taken from these. They differ in the year, so a missing one shows.
_FILLERS = dt.datetime(2000, 1, 1), dt.datetime(2004, 1, 1)
# As in POSIX, the years 69 to 99 are of the last century.
_PIVOT_YEAR = 69


class UnreadableTime(ValueError):
    """One of the texts is at fault."""

    def __init__(self, text: str, fault: str) -> None:
        super().__init__(fault)
        self.text = text


def spelt_times(texts: Sequence[str], dayfirst: bool | None) -> list[Any]:
    """The numbers or the datetimes that they spell. Names such as "week 3" are their numbers."""
    cells = [" ".join(text.split()) for text in texts]
    if all(map(is_plain_number, cells)):
        return [int(cell) if cell.lstrip("+-").isdigit() else float(cell) for cell in cells]
    dayfirst = _day_comes_first(cells) if dayfirst is None else dayfirst
    dates = [_date(cell, dayfirst) for cell in cells]
    if None not in dates:
        return dates
    names = [_NUMBERED.fullmatch(cell.casefold()) for cell in cells]
    if all(names) and len({name.group(1, 3) for name in names if name}) == 1 and not any(dates):
        return [int(name[2]) for name in names if name]
    raise UnreadableTime(texts[dates.index(None)], _fault(cells[dates.index(None)], dayfirst))


def is_a_name(time: Any) -> bool:
    """Whether it is text, such as "week 3" or "1.10", that is neither a date nor a whole number."""
    return isinstance(time, str) and not (time.isdigit() or _date(time, True) or _date(time, False))


def _day_comes_first(cells: list[str]) -> bool:
    """A number above 12 settles it."""
    parts = {cell: match for cell in cells if (match := _YEAR_LAST.fullmatch(cell))}
    days, months = ([cell for cell, own in parts.items() if int(own[i]) > 12] for i in (1, 3))
    both = set(days) & set(months)  # those are no dates, and will be named as such
    days, months = ([cell for cell in own if cell not in both] for own in (days, months))
    if days and months:
        raise ValueError(
            f"the time {days[0]!r} has its day first, but {months[0]!r} its month; write them all "
            "one way, such as 2024-12-31"
        )
    unclear = [cell for cell, own in parts.items() if int(own[1]) != int(own[3])]
    if unclear and not (days or months or both):
        raise ValueError(
            f"the time {unclear[0]!r} could have its day or its month first, and no other time "
            "settles it; pass dayfirst=True for the day, or dayfirst=False for the month"
        )
    return bool(days)


def _fault(cell: str, dayfirst: bool) -> str:
    if _date(cell, not dayfirst) is not None:
        order = "day" if dayfirst else "month"
        return f"which is not a date with its {order} first; pass dayfirst={not dayfirst}"
    return "which cannot be read as a date; write dates as 2024-12-31, or number the times"


def _date(cell: str, dayfirst: bool) -> dt.datetime | None:
    with suppress(ValueError):
        if _ISO.match(cell):
            return dt.datetime.fromisoformat(cell)
    with suppress(ValueError, OverflowError):
        if match := _YEAR_FIRST.fullmatch(cell):
            return _at(int(match[1]), int(match[3]), int(match[4] or 1), match[5])
        if match := _YEAR_LAST.fullmatch(cell):
            year, (day, month) = int(match[4]), (match[1], match[3])[:: 1 if dayfirst else -1]
            return _at(
                year if len(match[4]) == 4 else _long_year(year), int(month), int(day), match[5]
            )
        if match := _MONTH_AND_YEAR.fullmatch(cell):
            return dt.datetime(int(match[2]), int(match[1]), 1)
        if match := _QUARTER.fullmatch(cell):
            return dt.datetime(int(match[1] or match[4]), 3 * int(match[2] or match[3]) - 2, 1)
        if _MONTH_NAME.search(cell):
            first, second = (_in_words(cell, filler) for filler in _FILLERS)
            return first if first.year == second.year else None
    return None


def _at(year: int, month: int, day: int, clock: str | None) -> dt.datetime:
    return dt.datetime.combine(dt.date(year, month, day), _clock(clock) if clock else dt.time())


@lru_cache(4096)
def _clock(text: str) -> dt.time:
    with suppress(ValueError):
        return dt.time.fromisoformat(text)
    if not re.match(r"\d\d?(:\d\d| ?[AaPp])", text):
        raise ValueError(f"{text!r} is not a time of day")
    return _in_words(text, _FILLERS[0]).timetz()


def _in_words(text: str, filler: dt.datetime) -> dt.datetime:
    """A zone that is only named, such as EST, could be several, so the clock is taken as it is."""
    from dateutil import parser

    def zone(_: str | None, offset: int | None) -> dt.tzinfo | None:
        return None if offset is None else dt.timezone(dt.timedelta(seconds=offset))

    # dateutil reads GMT+1 as POSIX does, which is the opposite of what everyone else means.
    found = parser.parse(re.sub(r"(GMT|UTC)(?=[-+])", "", text), default=filler, tzinfos=zone)
    # It would give a short year the century that is nearest today, which changes.
    is_short = f"{found.year:04}" not in text
    return found.replace(year=_long_year(found.year % 100)) if is_short else found


def _long_year(short: int) -> int:
    return short + (1900 if short >= _PIVOT_YEAR else 2000)
