"""Checking weights."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .labels import is_missing, listed, package_of
from .warnings import MissingWeightsWarning, warn_caller

NUMBER_TYPES = (Real, Decimal, np.bool_)
Values = Sequence[Any] | NDArray[Any]


def checked_weights(
    values: Sequence[Any], edge_ids: Sequence[Hashable], nan_is_missing: bool = False
) -> NDArray[np.float64]:
    """One finite, non-negative float for each hyperedge. None is 1."""

    def name_of(edge: int) -> str:
        return f"hyperedge {edge_ids[edge]!r}"

    values = with_gaps_as_none(values, name_of) if nan_is_missing else values
    return checked_numbers(
        values, name_of, "convert the weights, or pass weight=None to ignore them"
    )


def with_gaps_as_none(values: Sequence[Any], name_of: Callable[[int], str]) -> list[Any]:
    """For a source in which NaN or NA is the only way to leave a number out."""
    values = list(values)
    gaps = [i for i, value in enumerate(values) if value is not None and _is_gap(value)]
    if gaps:
        warn_caller(
            f"{name_of(gaps[0])} has the weight {values[gaps[0]]}, which is taken as missing, and "
            f"so as 1 ({len(gaps):,} in all). To silence this, fill them in, or filter "
            "MissingWeightsWarning",
            MissingWeightsWarning,
        )
    for gap in gaps:
        values[gap] = None
    return values


def _is_gap(value: Any) -> bool:
    return type(value) is not np.ndarray and is_missing(value)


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
            + ", and a missing one is None"
            * bool(np.isnan(weights[faulty[0]]))
        )
    return weights


def as_floats(numbers: Values) -> NDArray[np.float64]:
    """The numbers as floats; one too large for a float becomes infinite."""
    try:
        return np.array(numbers, np.float64)
    except OverflowError:
        largest = float(np.finfo(np.float64).max)
        return np.array([x if abs(x) <= largest else np.inf for x in numbers], np.float64)


def given_weights(
    weights: Any, edge_ids: Sequence[Hashable], has_index: bool = False
) -> NDArray[np.float64]:
    """The weights of a ``weights=`` argument. ``has_index`` is as in `by_hyperedge`."""
    if weights is None:
        return np.ones(len(edge_ids))
    if isinstance(weights, str | bytes | Set) or not isinstance(weights, Iterable):
        raise TypeError(
            "weights must be a sequence of numbers or a {hyperedge id: number} mapping, "
            f"not {type(weights).__name__}"
        )
    values = by_hyperedge(weights, edge_ids, has_index, "weights")
    return checked_weights(values, edge_ids, nan_is_missing=package_of(weights) == "pandas")


def by_hyperedge(given: Any, edge_ids: Sequence[Hashable], has_index: bool, name: str) -> list[Any]:
    """A value or None for each hyperedge, from a sequence, or a mapping or a Series by id.

    ``has_index`` says that the ids are those of a pandas index, with which a Series must align.
    """
    if not hasattr(given, "items") or (
        package_of(given) == "pandas" and _goes_by_row(given, edge_ids, has_index, name)
    ):
        values = list(listed(given, name))
        if len(values) != len(edge_ids):
            raise ValueError(f"there are {len(values)} {name} for {len(edge_ids)} hyperedges")
        return values
    by_id, known = dict(given.items()), set(edge_ids)
    for edge_id in by_id:
        if edge_id not in known:
            raise ValueError(f"{name} names {edge_id!r}, which is not the id of a hyperedge")
    return [by_id.get(edge_id) for edge_id in edge_ids]


def _goes_by_row(series: Any, edge_ids: Sequence[Hashable], has_index: bool, name: str) -> bool:
    """A Series' index may hold ids, or only the numbers that its rows had before a sort."""
    if series.ndim != 1:
        raise TypeError(f"{name} is a data frame; pass one of its columns")
    index, choice = series.index, f"pass {name}.to_numpy() to go by row"
    if not index.is_unique:
        raise ValueError(f"the index of {name} repeats {index[index.duplicated()][0]!r}; {choice}")
    if has_index or len(index) != len(edge_ids):
        return False
    if isinstance(edge_ids, range):  # the hyperedges have no ids of their own
        return index.name is None or set(index) != set(edge_ids)
    if index.name is None and index.dtype.kind == "i" and list(index) != list(edge_ids):
        raise ValueError(
            f"the index of {name} could hold ids or row numbers; {choice}, or {name}.to_dict() to "
            "go by id"
        )
    return False
