"""Weights as integers, for methods in which an exact tie matters."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..engine.jit import Floats

_MAX_TOTAL = 2**60
_MAX_DENOMINATOR = 10**9


def whole_weights(weights: Floats, multiples: NDArray[np.int64]) -> NDArray[np.int64]:
    """Positive weights in a common unit, small enough that ``sum(weight * multiple)`` fits.

    A weight that is the float nearest to a simple fraction, such as 0.1 or 1/3, is taken as
    that fraction. If no common unit fits, the weights are rounded to the finest one that does.
    """
    distinct, position = np.unique(weights, return_inverse=True)
    if len(distinct) == 0:
        return np.zeros(0, np.int64)
    shares = weights / distinct[-1]
    largest = _MAX_TOTAL / float((shares * multiples).sum())  # what the largest weight may become
    fractions, units = [], 1
    for weight in distinct.tolist():
        simple = Fraction(weight).limit_denominator(_MAX_DENOMINATOR)
        fractions.append(simple if float(simple) == weight else Fraction(weight))
        units = math.lcm(units, fractions[-1].denominator)
        if units * Fraction(distinct[-1]) > largest:
            scaled = np.ldexp(weights, math.frexp(largest)[1] - 1 - math.frexp(distinct[-1])[1])
            return np.maximum(np.rint(scaled), 1).astype(np.int64)
    return np.array([int(fraction * units) for fraction in fractions], np.int64)[position]
