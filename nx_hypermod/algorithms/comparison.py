"""Comparing two partitions."""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, keyed_groups, partial_positions
from ..convert.provenance import provenance_of
from ..convert.vertex_clustering import is_vertex_clustering
from ..core.agreement import adjusted_mutual_information, adjusted_rand_index, best_matching
from ..core.incidence import Incidence, lone_nodes
from ..core.labels import distinct
from ..core.splits import count_splits
from ..engine.arrays import Ids

Groups = dict[Hashable, Collection[Any]]


@dataclass(frozen=True)
class Comparison:
    """What `compare_communities` returns."""

    ami: float
    ari: float
    shared: int
    matches: list[dict[str, Any]] = field(repr=False)


def compare_communities(a: PartitionLike, b: PartitionLike) -> Comparison:
    """How far two partitions agree, and which community is which, over the nodes that they share.

    Parameters
    ----------
    a, b : partitions
        Sets of nodes, ``{node: label}``, ``{label: members}`` or an ``igraph.VertexClustering``.
        A node whose label is missing is left out.

    Returns
    -------
    Comparison
        ``.ami`` is the adjusted mutual information, and ``.ari`` the adjusted Rand index. Each is 1
        for equal partitions and about 0 for unrelated ones. ``.shared`` is the number of nodes
        compared. ``.matches`` pairs the communities one to one, so that they overlap most. It is a
        table, with the largest overlap first: ``a`` and ``b`` are their labels or positions, beside
        their ``overlap``, ``size_a``, ``size_b`` and ``jaccard`` among the shared nodes. A
        community with no match has a row too, with None for the other.

    Raises
    ------
    ValueError
        If they share no node.
    NotAPartition
        If one of them lists a node twice.

    Examples
    --------
    >>> before, after = [{1, 2, 3}, {4, 5}], {1: "x", 2: "x", 3: "y", 4: "y", 5: "y", 6: "z"}
    >>> both = hm.compare_communities(before, after)
    >>> round(both.ami, 3), round(both.ari, 3), both.shared
    (0.251, 0.167, 5)
    >>> [(row["a"], row["b"], row["overlap"]) for row in both.matches]
    [(0, 'x', 2), (1, 'y', 2)]
    """
    groups = _both_as_groups(*(list(x) if isinstance(x, Iterator) else x for x in (a, b)))
    members = [_nodes_in(own, name) for own, name in zip(groups, "ab", strict=True)]
    everyone = lone_nodes(tuple(members[0] | members[1]))
    first, second = (
        partial_positions(everyone, [list(group) for group in own.values()], name)
        for own, name in zip(groups, "ab", strict=True)
    )
    if not (is_shared := (first >= 0) & (second >= 0)).any():
        examples = [
            f"{x} has {next(iter(own))!r}" for x, own in zip("ab", members, strict=True) if own
        ]
        raise ValueError("; ".join(["the two partitions share no node", *examples]))
    names, labels = [], []
    for own, positions in zip(groups, (first, second), strict=True):
        used, gapless = np.unique(positions[is_shared], return_inverse=True)
        names.append(list(map(list(own).__getitem__, used.tolist())))
        labels.append(gapless.astype(np.uint32))
    scores = adjusted_mutual_information(*labels), adjusted_rand_index(*labels)
    return Comparison(*scores, int(is_shared.sum()), _matches(labels[0], labels[1], *names))


def _both_as_groups(a: Any, b: Any) -> tuple[Groups, Groups]:
    """The vertices of an igraph clustering are known by the other's nodes: by name, or by index."""
    if is_vertex_clustering(a) and not is_vertex_clustering(b):
        return _both_as_groups_of(b, a, "ba")[::-1]
    return _both_as_groups_of(a, b, "ab")


def _both_as_groups_of(first: Any, second: Any, names: str) -> tuple[Groups, Groups]:
    own = keyed_groups(_likely_nodes(first), first, names[0], may_omit=True)
    if not is_vertex_clustering(second):
        return own, keyed_groups(_likely_nodes(second), second, names[1], may_omit=True)
    known = provenance_of(first)
    nodes = known.incidence if known else lone_nodes(tuple(_nodes_in(own, names[0])))
    other = keyed_groups(nodes, second, names[1], may_omit=True)
    if is_vertex_clustering(first) or any(map(nodes.has_node, chain(*other.values()))):
        return own, other
    return own, dict(enumerate(second))


def _likely_nodes(partition: Any) -> Incidence:
    """A mapping to tuples or frozensets has those as labels, unless no member is in two of them."""
    if not hasattr(partition, "items") or hasattr(partition, "columns"):
        return lone_nodes(())
    pairs = list(partition.items())
    if all(isinstance(value, tuple | frozenset) for _, value in pairs):
        members = [member for _, value in pairs for member in value]
        if len(distinct(members, "a community")) == len(members):
            return lone_nodes(tuple(members))
    return lone_nodes(tuple(key for key, _ in pairs))


def _nodes_in(groups: Groups, name: str) -> dict[Hashable, None]:
    return distinct(chain.from_iterable(groups.values()), name)


def _matches(
    first: Ids, second: Ids, names_a: list[Hashable], names_b: list[Hashable]
) -> list[dict[str, Any]]:
    overlaps = count_splits(first, second)
    is_matched = best_matching(overlaps)
    own, other, counts = (x[is_matched].tolist() for x in overlaps)
    pairs = sorted(zip(own, other, counts, strict=True), key=lambda pair: -pair[2])
    # The place after the last stands for no community.
    pairs += [(i, -1, 0) for i in sorted(set(range(len(names_a))) - set(own))]
    pairs += [(-1, j, 0) for j in sorted(set(range(len(names_b))) - set(other))]
    sizes_a, sizes_b = ([*np.bincount(x).tolist(), 0] for x in (first, second))
    names_a, names_b = [*names_a, None], [*names_b, None]
    return [
        {
            "a": names_a[i],
            "b": names_b[j],
            "overlap": count,
            "size_a": sizes_a[i],
            "size_b": sizes_b[j],
            "jaccard": count / (sizes_a[i] + sizes_b[j] - count),
        }
        for i, j, count in pairs
    ]
