"""The credit that a hyperedge of size d earns from a community that holds c of its members."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from ..core.weights import NUMBER_TYPES
from ..engine.arrays import Floats
from ..engine.levels.sizes import Sizes

Rule: TypeAlias = str | float | Callable[[int, int], float]
Table: TypeAlias = Callable[[Sizes], Floats]  # makes the credit table for some sizes

# Each named rule is (c / d)**t.
_POWERS = {"strict": math.inf, "majority": 0.0, "linear": 1.0}


def checked_rule(rule: Any) -> float | Callable[[int, int], float]:
    """A rule as a power or a function."""
    if callable(rule):
        function: Callable[[int, int], float] = rule
        return function
    choices = "'strict', 'majority', 'linear', a power of zero or more, or a function of (d, c)"
    if isinstance(rule, bool) or not isinstance(rule, str | Real):
        raise TypeError(f"rule must be {choices}, not {rule!r}")
    if rule == "auto":
        raise ValueError(
            f"rule must be {choices}. 'auto' names a search and not a kind of modularity: call "
            "find_communities, and score a partition with community_evidence"
        )
    power = _POWERS.get(rule, math.nan) if isinstance(rule, str) else float(rule)
    if not power >= 0:
        raise ValueError(f"rule must be {choices}, not {rule!r}")
    return power


def is_strict(rule: Rule) -> bool:
    """Whether only whole hyperedges earn credit."""
    return checked_rule(rule) == math.inf


def credit_table(rule: float | Callable[[int, int], float], sizes: Sizes) -> Floats:
    """``credit(d, c)`` for every size present. It is 0 unless ``c > d / 2``."""
    size, count = sizes.cells()
    paid = 2 * count > size
    credit = np.zeros(len(size))
    if callable(rule):
        cells = zip(size[paid].tolist(), count[paid].tolist(), strict=True)
        credit[paid] = [_custom_credit(rule, d, c) for d, c in cells]
    else:
        credit[paid] = (count[paid] / size[paid]) ** rule
    return credit


def _custom_credit(rule: Callable[[int, int], Any], size: int, count: int) -> float:
    value = rule(size, count)
    if not isinstance(value, NUMBER_TYPES) or not math.isfinite(value):
        raise ValueError(f"rule({size}, {count}) returned {value!r}, not a finite number")
    return float(value)
