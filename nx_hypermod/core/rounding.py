"""Arithmetic on weights that holds at any scale."""

from typing import Any

import numpy as np

from ..engine.arrays import Floats


def quantised(values: Floats) -> Floats:
    """Rounded to 24 bits, so that the last digit of a change of unit decides no tie.

    Unlike a cast to float32, it neither overflows nor turns small values to 0.
    """
    mantissas, exponents = np.frexp(values)
    return np.ldexp(mantissas.astype(np.float32).astype(np.float64), exponents)


def share_of(part: Any, whole: Any) -> Floats:
    """``part / whole``, and 0 where the whole is 0."""
    shape = np.broadcast_shapes(np.shape(part), np.shape(whole))
    return np.divide(part, whole, out=np.zeros(shape), where=np.greater(whole, 0))
