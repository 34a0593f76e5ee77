"""Weights as integers, for methods in which an exact tie matters."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...engine.arrays import Floats

_MAX_TOTAL = 2**60
_MAX_DENOMINATOR = 10**9


def as_fraction(weight: float) -> Fraction:
    """The simple fraction, such as 1/10 or 1/3, that rounds to this float; else its own value."""
    simple = Fraction(weight).limit_denominator(_MAX_DENOMINATOR)
    return simple if float(simple) == weight else Fraction(weight)


def whole_weights(weights: Floats, multiples: NDArray[np.int64]) -> tuple[NDArray[np.int64], bool]:
    """Positive weights in a common unit, small enough that ``sum(weight * multiple)`` fits.

    Also whether they are exact. If no common unit fits, they are rounded to the finest that does.
    """
    distinct, position = np.unique(weights, return_inverse=True)
    if len(distinct) == 0:
        return np.zeros(0, np.int64), True
    shares = weights / distinct[-1]
    largest = _MAX_TOTAL / float((shares * multiples).sum())  # what the largest weight may become
    fractions, units = [], 1
    for weight in distinct.tolist():
        fractions.append(as_fraction(weight))
        units = math.lcm(units, fractions[-1].denominator)
        if units * Fraction(distinct[-1]) > largest:
            scaled = np.ldexp(weights, math.frexp(largest)[1] - 1 - math.frexp(distinct[-1])[1])
            return np.maximum(np.rint(scaled), 1).astype(np.int64), False
    return np.array([int(fraction * units) for fraction in fractions], np.int64)[position], True
