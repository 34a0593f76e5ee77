"""Checking the plain arguments that many functions share."""

import math
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from .weights import NUMBER_TYPES, as_floats


def _number(name: str, value: Any) -> float:
    if not isinstance(value, NUMBER_TYPES):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(as_floats([value])[0])


def finite(name: str, value: Any) -> float:
    """A finite number."""
    if not math.isfinite(number := _number(name, value)):
        raise ValueError(f"{name} must be finite, not {value}")
    return number


def non_negative(name: str, value: Any) -> float:
    """A finite number, zero or more."""
    if not 0 <= (number := _number(name, value)) < math.inf:
        raise ValueError(f"{name} must be finite and not negative, not {value}")
    return number


def probability(name: str, value: Any) -> float:
    """A number from 0 to 1."""
    if non_negative(name, value) > 1:
        raise ValueError(f"{name} is a probability, so it cannot be {value}")
    return float(value)


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """An integer, ``least`` or more."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        kind = "a positive integer" if least == 1 else f"an integer of at least {least}"
        raise ValueError(f"{name} argument must be {kind}, not {value!r}")
    return int(value)


def switch(name: str, value: Any) -> bool:
    """True or False, where any other value would more likely be a mistake than a truth value."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def drawn_seed(seed: Any) -> int:
    """One integer, from any seed that NetworkX takes or a NumPy integer."""
    try:
        state = nx.utils.create_py_random_state(int(seed) if isinstance(seed, np.integer) else seed)
    except ValueError:
        raise ValueError(
            "seed must be None, an integer, a random.Random, or a NumPy Generator or "
            f"RandomState, not {seed!r}"
        ) from None
    return int(state.randrange(2**62))
