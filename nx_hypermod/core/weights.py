"""Checking weights."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

NUMBER_TYPES = (Real, Decimal, np.bool_)
Values = Sequence[Any] | NDArray[Any]


def checked_weights(values: Sequence[Any], edge_ids: Sequence[Hashable]) -> NDArray[np.float64]:
    """One finite, non-negative float for each hyperedge. None is 1."""
    advice = "convert the weights, or pass weight=None to ignore them"
    return checked_numbers(values, lambda edge: f"hyperedge {edge_ids[edge]!r}", advice)


def checked_numbers(
    values: Values, name_of: Callable[[int], str], advice: str
) -> NDArray[np.float64]:
    """Finite, non-negative floats. None is 1. ``advice`` is for a value that is no number."""
    is_numeric = isinstance(values, np.ndarray) and values.dtype.kind == "f"
    kinds = set() if is_numeric else set(map(type, values))
    if type(None) in kinds:
        values = [1 if value is None else value for value in values]
    if not all(issubclass(kind, NUMBER_TYPES) for kind in kinds - {type(None)}):
        place = next(i for i, value in enumerate(values) if not isinstance(value, NUMBER_TYPES))
        raise TypeError(
            f"{name_of(place)} has weight {values[place]!r}, which is not a number; {advice}"
        )
    weights = as_floats(values)
    faulty = np.flatnonzero(~(np.isfinite(weights) & (weights >= 0)))
    if len(faulty):
        raise ValueError(
            f"{name_of(int(faulty[0]))} has weight {values[faulty[0]]}; "
            "weights must be finite and not negative"
        )
    return weights


def as_floats(numbers: Values) -> NDArray[np.float64]:
    """The numbers as floats; one too large for a float becomes infinite."""
    try:
        return np.array(numbers, np.float64)
    except OverflowError:
        largest = float(np.finfo(np.float64).max)
        return np.array([x if abs(x) <= largest else np.inf for x in numbers], np.float64)


def given_weights(weights: Any, edge_ids: Sequence[Hashable]) -> NDArray[np.float64]:
    """The weights of a ``weights=`` argument: one for each hyperedge in order, or by id."""
    if weights is None:
        return np.ones(len(edge_ids))
    if hasattr(weights, "items"):  # a mapping, or a pandas Series, whose index must count
        return _weights_by_id(dict(weights.items()), edge_ids)
    if isinstance(weights, str | bytes | Set) or not isinstance(weights, Iterable):
        raise TypeError(
            "weights must be a sequence of numbers or a {hyperedge id: number} mapping, "
            f"not {type(weights).__name__}"
        )
    values = weights.tolist() if isinstance(weights, np.ndarray) else list(weights)
    if len(values) != len(edge_ids):
        raise ValueError(f"there are {len(values)} weights for {len(edge_ids)} hyperedges")
    return checked_weights(values, edge_ids)


def _weights_by_id(
    weights: Mapping[Hashable, Any], edge_ids: Sequence[Hashable]
) -> NDArray[np.float64]:
    known = set(edge_ids)
    for edge_id in weights:
        if edge_id not in known:
            raise ValueError(f"weights names {edge_id!r}, which is not the id of a hyperedge")
    return checked_weights([weights.get(edge_id) for edge_id in edge_ids], edge_ids)
