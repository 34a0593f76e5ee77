"""Numbering the distinct strings of a long stream, as a dict would, but several times faster.

A dict of millions of strings waits on main memory twice for each lookup. This table is told of its
next lookups in advance, and keeps no Python object for a string.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ids, Offsets, Records
from ..jit import LOOKAHEAD, helper, kernel, prefetch

Bytes = NDArray[np.uint8]

_SLOT_RECORD = np.dtype([("start", "i8"), ("code", "u4"), ("number", "u4")], align=True)
_TOTALS_RECORD = np.dtype([("strings", "i8"), ("bytes", "i8")], align=True)


class _Table(NamedTuple):
    slots: Records  # open-addressed; code 0 is vacant
    text: Bytes  # the distinct strings, each ended by a zero byte
    totals: Records


class Interner:
    """Takes batches of strings, each ended by a NUL. They are numbered as they first appear."""

    def __init__(self) -> None:
        slots, totals = np.zeros(1, _SLOT_RECORD), np.zeros(1, _TOTALS_RECORD)
        self._table = _Table(slots, np.empty(0, np.uint8), totals)
        # No file can be made to collide on purpose. The numbers do not depend on this.
        self._key = int(np.random.default_rng().integers(2**62))

    def numbers(self, batch: str) -> Ids:
        """The number of each string in a batch."""
        text = np.frombuffer(batch.encode("utf-8", "surrogatepass"), np.uint8)
        starts = np.concatenate([[0], np.flatnonzero(text == 0) + 1])
        self._make_room(len(starts), len(text))
        codes, numbers = np.empty((2, len(starts) - 1), np.uint32)
        _number(self._table, self._key, text, starts, codes, numbers)
        return numbers.copy()

    def distinct(self) -> str:
        """The distinct strings in order, as one batch."""
        text = self._table.text[: self._table.totals[0]["bytes"]]
        return str(text.data, "utf-8", "surrogatepass")

    def _make_room(self, more_strings: int, more_bytes: int) -> None:
        slots, text, totals = self._table
        if (needed := 2 * int(totals[0]["strings"] + more_strings)) > len(slots):
            slots = np.zeros(2 << needed.bit_length(), _SLOT_RECORD)
            _copy_slots(self._table.slots, slots)
        if (needed := int(totals[0]["bytes"] + more_bytes)) > len(text):
            text = np.empty(2 * needed, np.uint8)
            text[: len(self._table.text)] = self._table.text
        self._table = _Table(slots, text, totals)


@kernel
def _copy_slots(old: Records, new: Records) -> None:
    for i in range(len(old)):
        if old[i].code != 0:
            place = old[i].code & (len(new) - 1)
            while new[place].code != 0:
                place = (place + 1) & (len(new) - 1)
            new[place] = old[i]


@kernel
def _number(
    table: _Table, key: int, text: Bytes, starts: Offsets, codes: Ids, numbers: Ids
) -> None:
    for i in range(len(codes)):
        mixed = key
        for byte in text[starts[i] : starts[i + 1]]:
            mixed = (mixed ^ (mixed >> 29) ^ byte) * 0x5851F42D4C957F2D
        codes[i] = (mixed >> 32) & 0x7FFFFFFF | 0x80000000
    mask = len(table.slots) - 1
    for i in range(len(codes)):
        if i + 2 * LOOKAHEAD < len(codes):
            prefetch(table.slots, codes[i + 2 * LOOKAHEAD] & mask)
            prefetch(table.text, table.slots[codes[i + LOOKAHEAD] & mask].start)
        numbers[i] = _find_or_add(table, text[starts[i] : starts[i + 1]], codes[i])


@helper
def _find_or_add(table: _Table, string: Bytes, code: int) -> int:
    mask, totals = len(table.slots) - 1, table.totals[0]
    place = code & mask
    while table.slots[place].code != 0:
        slot = table.slots[place]
        if slot.code == code and _begins_with(table.text[slot.start :], string):
            return slot.number
        place = (place + 1) & mask
    slot = table.slots[place]
    slot.start, slot.code, slot.number = totals.bytes, code, totals.strings
    for i in range(len(string)):
        table.text[totals.bytes + i] = string[i]
    totals.bytes += len(string)
    totals.strings += 1
    return slot.number


@helper
def _begins_with(text: Bytes, string: Bytes) -> bool:
    """Both end in a zero byte, so a difference comes before the end of either."""
    place = 0
    while text[place] == string[place] and string[place] != 0:
        place += 1
    return text[place] == string[place]
