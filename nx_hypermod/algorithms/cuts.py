"""How much hyperedge weight a partition, or one community, cuts."""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from ..convert.communities import PartitionLike, community_mask, partition_labels
from ..convert.dispatch import as_incidence
from ..core.counted_edges import counted_edges


@overload
def hyperedge_cut(
    G: Any,
    communities: PartitionLike,
    *,
    by_size: Literal[False] = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> float: ...
@overload
def hyperedge_cut(
    G: Any,
    communities: PartitionLike,
    *,
    by_size: Literal[True],
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> dict[int, float]: ...
def hyperedge_cut(
    G: Any,
    communities: PartitionLike,
    *,
    by_size: bool = False,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> float | dict[int, float]:
    """The share of hyperedge weight that lies in more than one community.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`.
    by_size : bool
        Return ``{size: the share of that size's weight that is cut}`` instead.

    Examples
    --------
    >>> edges = [[1, 2], [1, 2, 3], [3, 4, 5], [4, 5]]
    >>> hm.hyperedge_cut(edges, [{1, 2, 3}, {4, 5}])
    0.25
    >>> hm.hyperedge_cut(edges, [{1, 2, 3}, {4, 5}], by_size=True)
    {2: 0.0, 3: 0.5}
    """
    incidence = as_incidence(G, nodes, weight)
    labels = partition_labels(incidence, communities)
    sizes, pins, weights = counted_edges(incidence)[:3]
    if len(sizes) == 0:
        return {} if by_size else 0.0
    is_cut = are_cut(sizes, labels[pins])
    if not by_size:
        return float(weights[is_cut].sum() / weights.sum())
    totals, cuts = np.bincount(sizes, weights), np.bincount(sizes, weights * is_cut)
    return {size: float(cuts[size] / totals[size]) for size in totals.nonzero()[0].tolist()}


def hyper_conductance(
    G: Any,
    community: Iterable[Hashable],
    *,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> float:
    """The weight of the hyperedges that leave a community, over the smaller side's degree.

    That is ``cut(S) / min(vol(S), vol(V - S))``, from 0 to 1; lower is better separated.
    On a graph without self-loops it equals ``networkx.conductance``.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`.
    community : iterable of nodes

    Raises
    ------
    NodeNotFound
        If `community` holds something that is not in `G`.
    ValueError
        If the community, or the rest, has no degree.

    Examples
    --------
    >>> hm.hyper_conductance([[1, 2], [1, 2, 3], [3, 4, 5], [4, 5]], {1, 2, 3})
    0.25
    """
    incidence = as_incidence(G, nodes, weight)
    mask = community_mask(incidence, community)
    sizes, pins, weights = counted_edges(incidence)[:3]
    outside, inside = np.bincount(mask[pins], np.repeat(weights, sizes), 2)
    if min(inside, outside) == 0:
        side = "in" if inside == 0 else "outside"
        raise ValueError(f"conductance is undefined: no node {side} the community has any degree")
    return float(weights[are_cut(sizes, mask[pins])].sum() / min(inside, outside))


def are_cut(sizes: NDArray[np.int64], pin_labels: NDArray[Any]) -> NDArray[np.bool_]:
    """Whether each hyperedge, none of them empty, has members with different labels."""
    starts = sizes.cumsum() - sizes
    lowest, highest = (ends.reduceat(pin_labels, starts) for ends in (np.minimum, np.maximum))
    return lowest != highest
