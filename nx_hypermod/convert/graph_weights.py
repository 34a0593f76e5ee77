"""The repeats and membership weights on the edges of a bipartite graph."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from ..core.memberships import checked_memberships, membership_name
from ..core.warnings import UnusedWeightsWarning, warn_caller
from ..core.weights import NUMBER_TYPES, as_floats, with_gaps_as_none
from .graph_source import GraphSource, Indices, Mask, Numbers, ends_of


class PinWeightNames(NamedTuple):
    """The attribute of a bipartite graph's edges that counts, if either does."""

    multiplicity: Hashable | None
    membership_weight: Hashable | None


def sorted_memberships(
    source: GraphSource, keys: Indices, outward: Mask, given: Numbers | None, names: PinWeightNames
) -> tuple[Indices, Numbers | None]:
    """The keys sorted, and any weight of each. Of two directions, the larger counts."""
    if not source.directed and names.multiplicity is None:
        if given is None:
            return np.sort(keys), None
        order = keys.argsort(kind="stable")
        return keys[order], given[order]
    pin_weights = np.ones(len(keys)) if given is None else given
    pairs, pair_of_key = np.unique(keys, return_inverse=True)
    backward = ~outward & source.directed
    return pairs, np.maximum(
        np.bincount(pair_of_key, pin_weights * backward, len(pairs)),
        np.bincount(pair_of_key, pin_weights * ~backward, len(pairs)),
    ).astype(np.float64)


def edge_pin_weights(source: GraphSource, names: PinWeightNames, outward: Mask) -> Numbers | None:
    """The multiplicity or the membership weight of each edge, if either is asked for."""

    def name_of(edge: int) -> str:
        return membership_name(*ends_of(source, edge)[:: 1 if outward[edge] else -1])

    for argument, name in names._asdict().items():
        if name is None:
            continue
        given = source.edge_values(name)
        if given and all(value is None for value in given):
            raise ValueError(f"{argument}={name!r} is not an attribute of any edge")
        if source.nan_is_missing:
            given = with_gaps_as_none(given, name_of)
        if argument == "multiplicity":
            return _multiplicities(source, name, given)
        return checked_memberships(given, name_of)
    return None


def _multiplicities(source: GraphSource, name: Hashable, given: list[Any]) -> Numbers:
    values = [1 if value is None else value for value in given]
    counts = as_floats([value if isinstance(value, NUMBER_TYPES) else np.nan for value in values])
    faulty = np.flatnonzero(~(np.isfinite(counts) & (counts >= 0) & (counts == counts.round())))
    if len(faulty):
        raise ValueError(
            f"edge {ends_of(source, faulty[0])!r} has {name}={values[faulty[0]]!r}, but a "
            "multiplicity must be a whole number, zero or more; for real numbers, use "
            "membership_weight="
        )
    return counts


def has_uneven_edges(source: GraphSource, weight: Hashable) -> bool:
    """Whether this attribute differs among the graph's edges."""
    values = source.edge_values(weight)
    if set(map(type, values)) <= {type(None)}:
        return False
    if source.nan_is_missing:
        values = [None if isinstance(v, float) and v != v else v for v in values]
    seen = {1 if v is None else v if isinstance(v, NUMBER_TYPES) else repr(v) for v in values}
    return len(seen) > 1


def warn_of_unused_weights(source: GraphSource, weight: Hashable) -> None:
    """Warn if this attribute differs among the edges, though nothing reads it there."""
    if has_uneven_edges(source, weight):
        warn_caller(
            f"the {weight!r} on this bipartite graph's edges is unused: a hyperedge's weight is "
            f"read from its vertex. To use them, convert it with {source.converter}(G, "
            f'membership_weight="{weight}"), or with multiplicity="{weight}" if they count '
            "repeats. To silence this, pass weight=None",
            UnusedWeightsWarning,
        )
