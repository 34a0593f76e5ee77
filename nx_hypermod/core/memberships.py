"""Giving memberships their weights or counts, and taking them away for a method that has none."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .incidence import Incidence
from .warnings import UnusedWeightsWarning, warn_caller
from .weights import Values, by_hyperedge, checked_numbers

# What a caller can take: neither, real weights alone, or also counts that are not spelt out.
PinWeights = Literal["none", "weights", "all"]

# Counts of up to this mean are spelt out as repeats, which every method takes as they are.
_FEW_REPEATS = 4
_NO_PLACE = (
    ": this method's definition has no place for them. They count in find_communities, "
    "clique_louvain and bipartite_louvain"
)


def checked_memberships(values: Values, name_of: Callable[[int], str]) -> NDArray[np.float64]:
    """One finite, non-negative float for each membership. None is 1."""
    return checked_numbers(values, name_of, "convert the membership weights")


def membership_name(node: Hashable, edge: Hashable) -> str:
    """For messages."""
    return f"the membership of node {node!r} in hyperedge {edge!r}"


def with_membership_weights(incidence: Incidence, values: Values) -> Incidence:
    """With a weight for each pin, which is checked. Zero is no membership."""

    def name_of(pin: int) -> str:
        edge = int(incidence.starts.searchsorted(pin, "right")) - 1
        return membership_name(incidence.nodes[incidence.pins[pin]], incidence.edge_ids[edge])

    pin_weights = checked_memberships(values, name_of)
    return replace(incidence, pin_weights=pin_weights, are_repeats=False).only_pins(pin_weights > 0)


def with_counts(incidence: Incidence, counts: NDArray[np.float64]) -> Incidence:
    """With each pin, which is the only one of its node and hyperedge, repeated so many times."""
    counted = replace(incidence, pin_weights=counts, are_repeats=True).only_pins(counts > 0)
    is_small = counts.max(initial=0) < 2**53 and counts.sum() <= _FEW_REPEATS * len(counted.pins)
    return counted.spelt_out() if is_small else counted


def with_given_weights(incidence: Incidence, given: Any, has_index: bool) -> Incidence:
    """With a ``membership_weights=`` argument. A member's repeats share its weight."""
    values: dict[tuple[int, int], Any] = {}
    rows = by_hyperedge(given, incidence.edge_ids, has_index, "membership_weights")
    for edge, row in enumerate(rows):
        values.update({} if row is None else _row_by_position(incidence, edge, row))
    pairs = list(zip(incidence.pin_edges().tolist(), incidence.pins.tolist(), strict=True))
    weighted = with_membership_weights(incidence, [values.get(pair) for pair in pairs])
    _, places, repeats = np.unique(weighted.pair_codes(), return_inverse=True, return_counts=True)
    return replace(weighted, pin_weights=weighted.pin_weights_or_ones() / repeats[places])


def _row_by_position(incidence: Incidence, edge: int, row: Any) -> dict[tuple[int, int], Any]:
    edge_id = incidence.edge_ids[edge]
    if not isinstance(row, Mapping):
        raise TypeError(f"the membership_weights of {edge_id!r} must map its members to numbers")
    members = set(incidence.pins[incidence.starts[edge] : incidence.starts[edge + 1]].tolist())
    for node in row:
        if incidence.node_index.get(node) not in members:
            raise ValueError(f"membership_weights names {node!r}, who is not in {edge_id!r}")
    return {(edge, incidence.node_index[node]): value for node, value in row.items()}


def limited_to(incidence: Incidence, pin_weights: PinWeights, reason: str = _NO_PLACE) -> Incidence:
    """With only the pin weights that a caller can take. It warns of weights that are lost."""
    if pin_weights == "all" or incidence.pin_weights is None:
        return incidence
    if incidence.are_repeats:
        return incidence.spelt_out()
    if pin_weights == "weights":
        return incidence
    if incidence.has_uneven_weights():
        warn_of_unused(reason)
    return replace(incidence, pin_weights=None)


def warn_of_unused(reason: str = _NO_PLACE) -> None:
    """Say that membership weights are lost."""
    warn_caller(
        f"the membership weights are unused{reason}. To silence this, filter UnusedWeightsWarning",
        UnusedWeightsWarning,
    )
