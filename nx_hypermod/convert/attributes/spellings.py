"""Columns of text that spell something else: numbers, amounts, dates or vectors."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..files.text.numbers import typed_cells

_UNITS = re.compile(r"^[$€£¥₹]\s?|\s?[%$€£]$")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_VECTOR = re.compile(r"\[[-+.,\deE\s]+\]")


def values_of(texts: Sequence[str]) -> list[Any]:
    """What they all spell, with None for a gap among numbers; or else the texts themselves."""
    cells = [text.strip() for text in texts]
    with suppress(ValueError):
        if all(map(_DATE.match, cells)):
            return list(map(datetime.datetime.fromisoformat, cells))
        if all(map(_VECTOR.fullmatch, cells)):  # NumPy prints no commas
            return [list(map(float, cell[1:-1].replace(",", " ").split())) for cell in cells]
    numbers = typed_cells([_UNITS.sub("", cell) for cell in cells], None)
    return list(texts) if any(isinstance(number, str) for number in numbers) else numbers
