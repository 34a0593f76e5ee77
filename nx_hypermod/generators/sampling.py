"""Draws that several generators make."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arguments import non_negative, whole_number
from ..core.labels import listed


def size_frequencies(sizes: Any) -> dict[int, float]:
    """The chance of each size, from a sequence of sizes or ``{size: relative frequency}``."""
    given = sizes if hasattr(sizes, "items") else Counter(listed(sizes, "sizes"))
    frequencies = {
        whole_number("size", size): non_negative(f"the frequency of size {size}", frequency)
        for size, frequency in given.items()
    }
    total = sum(frequencies.values())
    if total == 0:
        raise ValueError("sizes must give at least one size a positive frequency")
    return {size: frequency / total for size, frequency in frequencies.items()}


def distinct_draws(
    populations: NDArray[np.int64], size: int, rng: np.random.Generator
) -> NDArray[np.int64]:
    """In column i, a uniform subset of ``range(populations[i])``, by Floyd's algorithm."""
    drawn = np.empty((size, len(populations)), np.int64)
    for row in range(size):
        highest = populations - size + row
        draw = rng.integers(0, highest, endpoint=True)
        drawn[row] = np.where((drawn[:row] == draw).any(axis=0), highest, draw)
    return drawn


def weighted_draws(
    odds: NDArray[np.float64], count: int, rng: np.random.Generator
) -> NDArray[np.uint32]:
    """Independent positions. Counting and shuffling is several times faster than a search each."""
    positions = np.arange(len(odds), dtype=np.uint32)
    drawn = np.repeat(positions, rng.multinomial(count, odds / odds.sum()))
    rng.shuffle(drawn)
    return drawn
