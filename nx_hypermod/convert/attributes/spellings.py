"""Columns of text that spell something else: numbers, amounts, dates or vectors."""

import datetime
import re
import unicodedata
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from ...core.warnings import warn_of_misreading
from ..files.text.numbers import is_plain_number, typed_cells

_UNITS = re.compile(r"^[$€£¥₹]\s?|\s?[%$€£]$")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# Such as 31/12/24, 31 Dec 2024 and December 31, 2024.
_OTHER_DATE = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b|\d\d?[- ][A-Za-z]{3,9}[- ]\d{2,4}\b|[A-Za-z]{3,9} \d\d?, \d{4}"
)
# A column is meant as numbers if it has so many for each other value.
_NUMBERS_TO_A_STRAY = 10
_VECTOR = re.compile(r"\[[-+.,\deE\s]+\]|\(?-?\d+\.\d+, ?-?\d+\.\d+\)?")


def values_of(texts: Sequence[str]) -> list[Any]:
    """What they all spell, with None for a gap among numbers; or else the texts themselves."""
    cells = [unicodedata.normalize("NFKC", text).strip() for text in texts]
    with suppress(ValueError):
        if all(map(_DATE.match, cells)):
            return list(map(datetime.datetime.fromisoformat, cells))
        if all(map(_VECTOR.fullmatch, cells)):  # NumPy prints no commas
            return [
                list(map(float, cell.strip("[()]").replace(",", " ").split())) for cell in cells
            ]
    numbers = typed_cells([_UNITS.sub("", cell) for cell in cells], None)
    return list(texts) if any(isinstance(number, str) for number in numbers) else numbers


def question_text(name: Hashable, texts: Sequence[str]) -> None:
    """Warn if some distinct values, which are not taken as numbers or dates, seem meant as such."""
    strays = [text for text in texts if not is_plain_number(text)]
    if 0 < len(strays) * _NUMBERS_TO_A_STRAY <= len(texts):
        doubt = f"numbers, since it holds {strays[0]!r:.60}. Leave that cell empty"
    elif texts and all(map(_OTHER_DATE.match, texts)):
        doubt = f"dates, since it holds {texts[0]!r:.60}. Write them as 2024-12-31"
    else:
        return
    warn_of_misreading(
        f"the attribute {name!r} is not taken as {doubt}, or pass "
        f"attribute_kinds={{{name!r}: 'category'}}"
    )
