"""Partitions: from the user's sets of labels to one number for each node, and back."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from itertools import chain, repeat
from numbers import Number
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from networkx.algorithms.community.quality import NotAPartition
from numpy.typing import NDArray

from ..core.incidence import Incidence
from ..core.labels import distinct, first_missing_value, is_missing, library_of, listed, refuse_mask
from ..core.warnings import warn_of_misreading
from ..engine.garbage import collector_paused
from ..wording import counted
from .vertex_clustering import clustering_groups, is_vertex_clustering

# Sets of nodes, a {node: label} mapping, or an igraph.VertexClustering.
PartitionLike: TypeAlias = Iterable[Iterable[Any]] | Mapping[Any, Hashable]
_EVERY_NODE = "must hold every node exactly once"
_A_NODE = "a node of the hypergraph"


def partition_labels(incidence: Incidence, communities: PartitionLike) -> NDArray[np.uint32]:
    """A gapless label for each node, which does not depend on the order of the communities."""
    return canonical_labels(community_positions(incidence, communities))


def canonical_labels(labels: NDArray[np.integer[Any]]) -> NDArray[np.uint32]:
    """The same partition, with its communities numbered in the order of their first nodes."""
    count = len(labels)
    if count and not 0 <= labels.min() <= labels.max() < 2 * count:
        labels = np.unique(labels, return_inverse=True)[1]
    firsts = np.full(2 * count, count, np.uint32)
    np.minimum.at(firsts, labels, np.arange(count, dtype=np.uint32))
    leaders = firsts[labels]
    return ((leaders == np.arange(count)).cumsum() - 1).astype(np.uint32)[leaders]


def community_positions(
    incidence: Incidence,
    communities: PartitionLike,
    name: str = "communities",
    a_node: str = _A_NODE,
) -> NDArray[np.int64]:
    """For each node, where its community stands in ``communities``. The rest is for messages."""
    return positions_of_both(incidence, communities, name, a_node)[0]


def positions_of_both(
    incidence: Incidence,
    communities: PartitionLike,
    name: str = "communities",
    a_node: str = _A_NODE,
) -> tuple[NDArray[np.int64], dict[Hashable, int]]:
    """`community_positions`, and the same for any vertices of hyperedges that are among them."""
    return _listed_positions(incidence, communities, name, a_node, may_omit=False)


def partial_positions(
    incidence: Incidence, communities: PartitionLike, name: str
) -> NDArray[np.int64]:
    """`community_positions`, with -1 for each node that is left out or has a missing label.

    Members that are no nodes are passed over with a warning, unless all are such.
    """
    return _listed_positions(incidence, communities, name, _A_NODE, may_omit=True)[0]


def _listed_positions(
    incidence: Incidence, communities: PartitionLike, name: str, a_node: str, may_omit: bool
) -> tuple[NDArray[np.int64], dict[Hashable, int]]:
    groups = list(keyed_groups(incidence, communities, name, may_omit).values())
    members = list(chain.from_iterable(groups))
    nodes = _node_positions(incidence, members, name)
    owners = np.repeat(np.arange(len(groups)), list(map(len, groups)) or 0)
    strangers = _strangers(incidence, members, nodes)
    if strangers and not may_omit:
        raise _not_a_partition(name, f"{members[strangers[0]]!r} is not {a_node}")
    if may_omit and members and (nodes < 0).all():
        raise _UnknownNode(f"{name} holds {members[0]!r}, which is not {a_node}; it shares none")
    if strangers:
        warn_of_misreading(
            f"{name} holds {counted(len(strangers), 'node')} that the hypergraph lacks, such as "
            f"{members[strangers[0]]!r}; only the nodes that they share are used"
        )
    others = {members[i]: owners.item(i) for i in np.flatnonzero(nodes < 0).tolist()}
    nodes, owners = nodes[nodes >= 0], owners[nodes >= 0]
    times = np.bincount(nodes, minlength=len(incidence.nodes))
    if (is_faulty := times > 1 if may_omit else times != 1).any():
        node = int(np.argmax(is_faulty))
        fault = "is in no community" if times[node] == 0 else f"is listed {times[node]} times"
        rule = "may hold a node only once" if may_omit else _EVERY_NODE
        raise _not_a_partition(name, f"node {incidence.nodes[node]!r} {fault}", rule)
    positions = np.full(len(incidence.nodes), -1)
    positions[nodes] = owners
    return positions, others


def community_mask(incidence: Incidence, community: Iterable[Hashable]) -> NDArray[np.bool_]:
    """Which nodes are in one community."""
    members = list(_members(community, "community"))
    nodes = _node_positions(incidence, members, "community")
    if strangers := _strangers(incidence, members, nodes):
        raise nx.NodeNotFound(f"{members[strangers[0]]!r} is not a node of the hypergraph")
    mask = np.zeros(len(incidence.nodes), np.bool_)
    mask[nodes[nodes >= 0]] = True
    return mask


def label_sets(incidence: Incidence, labels: NDArray[np.integer[Any]]) -> list[set[Any]]:
    """The communities as fresh sets: largest first, then in the order of their first nodes."""
    labels = canonical_labels(labels)
    sizes = np.bincount(labels)
    # NumPy sorts numbers of 16 bits in linear time.
    places = labels.astype(np.uint16 if len(sizes) <= 2**16 else np.uint32).argsort(kind="stable")
    members = np.fromiter(incidence.nodes, object, len(labels))[places].tolist()
    order, ends = (-sizes).argsort(kind="stable"), sizes.cumsum()
    spans = zip((ends - sizes)[order].tolist(), ends[order].tolist(), strict=True)
    with collector_paused():
        return [set(members[start:end]) for start, end in spans]


def keyed_groups(
    incidence: Incidence, communities: Any, name: str, may_omit: bool
) -> dict[Hashable, Collection[Any]]:
    """The members of each community, by its label in a mapping, or else by its position."""
    if is_vertex_clustering(communities):
        return dict(enumerate(clustering_groups(communities, incidence)))
    if library_of(communities) in ("pandas", "polars", "pyarrow"):
        raise TypeError(f"{name} is a data frame; pass dict(zip(node_column, community_column))")
    if hasattr(communities, "items"):  # a mapping, or a pandas Series
        pairs = list(communities.items())
        if not _holds_groups(incidence, pairs):
            given = [pair for pair in pairs if not is_missing(pair[1])] if may_omit else pairs
            return _grouped_by_label(given, name)
        return {key: _members(group, f"community {i}") for i, (key, group) in enumerate(pairs)}
    if not isinstance(communities, Iterator):
        communities = listed(communities, name)
        if isinstance(next(iter(communities), None), Number):
            raise TypeError(
                f"{name} holds numbers, not sets of nodes; if it has a label for each "
                "node, pass dict(zip(nodes, labels))"
            )
    return {i: _members(group, f"community {i}") for i, group in enumerate(communities)}


def _holds_groups(incidence: Incidence, pairs: list[tuple[Hashable, Any]]) -> bool:
    """Whether a mapping is ``{label: members}``. A tuple or a frozenset could be a label too."""
    kinds = set(map(type, (value for _, value in pairs)))
    if not kinds or not all(
        issubclass(k, Collection) and not issubclass(k, str | bytes) for k in kinds
    ):
        return False
    if not all(issubclass(kind, Hashable) for kind in kinds):
        return True
    members = [member for _, group in pairs for member in group]
    if (known_keys := sum(incidence.has_node(key) for key, _ in pairs)) < len(pairs):
        # Either side may hold nodes that have left, so the larger share of nodes decides.
        return sum(map(incidence.has_node, members)) * len(pairs) >= known_keys * len(members)
    is_partition = len(members) == len(incidence.nodes) and set(members) == set(incidence.nodes)
    return is_partition and len(pairs) < len(members)


def _members(group: Any, what: str) -> Collection[Any]:
    return group if isinstance(group, set | frozenset) else listed(group, what)


def _grouped_by_label(
    pairs: list[tuple[Hashable, Any]], name: str
) -> dict[Hashable, Collection[Any]]:
    labels = list(distinct((label for _, label in pairs), "the {node: label} mapping"))
    if (gap := first_missing_value(labels)) is not None:
        node = next(node for node, label in pairs if label is labels[gap])
        raise _not_a_partition(
            name, f"node {node!r} is in no community: its label is {labels[gap]!r}"
        )
    # Labels 0 to k - 1 keep their numbers, so that to_labels leaves its own result unchanged.
    in_order = range(len(labels)) if set(labels) == set(range(len(labels))) else labels
    groups: dict[Hashable, list[Hashable]] = {label: [] for label in in_order}
    for node, label in pairs:
        groups[label].append(node)
    return dict(groups)


def _node_positions(incidence: Incidence, members: list[Any], what: str) -> NDArray[np.int64]:
    """-1 stands for a member that is not a node."""
    refuse_mask(members, incidence.nodes, what)
    try:
        return np.fromiter(
            map(incidence.node_index.get, members, repeat(-1)), np.int64, len(members)
        )
    except TypeError:
        distinct(members, what)  # raises, naming the cause
        raise


def _strangers(incidence: Incidence, members: list[Any], nodes: NDArray[np.int64]) -> list[int]:
    """Where the members stand that are neither a node nor the vertex of a hyperedge."""
    others: list[int] = np.flatnonzero(nodes < 0).tolist()
    edge_vertices = set(incidence.origin.edge_vertices) if others else set()
    is_two_sided = len(others) == len(incidence.edge_ids) > 0
    if is_two_sided and {members[i] for i in others} == set(incidence.edge_vertices()):
        return []
    return [i for i in others if members[i] not in edge_vertices]


class _NotAPartition(NotAPartition):  # type: ignore[misc]
    """NetworkX's error, whose own message would print the whole partition and name no node."""

    def __init__(self, message: str) -> None:
        nx.NetworkXError.__init__(self, message)


class _UnknownNode(_NotAPartition, nx.NodeNotFound):  # type: ignore[misc]
    """Among communities that may leave nodes out, a stranger is either kind of fault."""


def _not_a_partition(name: str, fault: str, rule: str = _EVERY_NODE) -> _NotAPartition:
    return _NotAPartition(f"{name} {rule}, but {fault}")
