"""Counting the members of an edge of up to four nodes by label, in registers and with no branch.

Most edges are that small. A loop over their pins would spend its time on wrong guesses of where
it ends, and on counts that wait for each other in memory.
"""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Ids
from ..jit import helper

QUARTET = 4


class Quartet(NamedTuple):
    """Four labels. Each one's members are all counted where it first stands, and 0 later."""

    a: Any
    b: Any
    c: Any
    d: Any
    in_a: Any
    in_b: Any
    in_c: Any
    in_d: Any


@helper
def only(condition: Any, count: Any) -> Any:
    """The count if the condition holds, else 0: unsigned, and with no branch."""
    return np.uint64(condition) * np.uint64(count)


@helper
def quartet_places(start: Any, end: Any) -> tuple[Any, Any, Any, Any]:
    """Four unsigned places in ``start:end``. The last one repeats to make up the number."""
    first, last = np.uint64(start), np.uint64(end) - np.uint64(1)
    return first, min(first + np.uint64(1), last), min(first + np.uint64(2), last), last


@helper
def quartet(counts: Ids, places: tuple[Any, Any, Any, Any], a: Any, b: Any, c: Any, d: Any) -> Any:
    """The `Quartet` of the pins at `quartet_places`, which have these labels."""
    i, j, k, m = places
    of_b, of_c, of_d = only(j != i, counts[j]), only(k != j, counts[k]), only(m != k, counts[m])
    in_a = counts[i] + only(b == a, of_b) + only(c == a, of_c) + only(d == a, of_d)
    in_b = only(b != a, of_b + only(c == b, of_c) + only(d == b, of_d))
    in_c = only((c != a) & (c != b), of_c + only(d == c, of_d))
    in_d = only((d != a) & (d != b) & (d != c), of_d)
    return Quartet(a, b, c, d, in_a, in_b, in_c, in_d)
