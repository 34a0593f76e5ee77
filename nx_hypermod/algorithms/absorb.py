"""Giving lone nodes a community."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, label_sets, partition_labels
from ..convert.dispatch import as_incidence
from ..core.counted_edges import CountedEdges, counted_edges
from ..core.splits import count_splits, largest_in_each_row
from ..engine.arrays import Flags, Offsets
from ..models.projection.links import degree_links

# A hyperedge ties its members to at most this many communities, its largest, so that a huge
# one costs linear time and memory.
_COMMUNITIES_PER_EDGE = 64


def absorb_singletons(
    G: Any,
    communities: PartitionLike,
    *,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
) -> list[set[Any]]:
    """Move each node that is alone into the community that it is most tied to.

    A node in no whole hyperedge only lowers strict modularity, so the best partitions leave
    many nodes alone. Use this when every node needs a group; the score will usually fall.

    Nodes are tied as in `clique_projection`, with any membership weights. Nodes
    that touch a community of two or more join first, then the nodes that touch those, and so
    on. Where a whole component is lone nodes, each joins the node that it is most tied to.
    Isolated nodes stay alone. Of equal ties, the community with the earliest node wins.

    Parameters
    ----------
    G, communities, nodes, weight
        As in `hyper_modularity`.

    Returns
    -------
    list of sets
        Largest first.

    Examples
    --------
    >>> edges = [[1, 2], [3, 4], [1, 2, 3, 5]]
    >>> hm.absorb_singletons(edges, [{1, 2}, {3, 4}, {5}])
    [{1, 2, 5}, {3, 4}]
    """
    incidence = as_incidence(G, nodes, weight, pin_weights="weights")
    labels = partition_labels(incidence, communities).astype(np.int64)
    ties = _Ties(counted_edges(incidence), len(labels))
    settled = np.bincount(labels)[labels] > 1
    wave = np.flatnonzero(settled)
    while len(wave := ties.unsettled_neighbours(wave, settled)):
        lone, targets = ties.strongest(wave, labels, settled)
        labels[lone], settled[wave] = targets, True
    lone, targets = ties.strongest(np.flatnonzero(~settled), labels, ~settled)
    return label_sets(incidence, _merged(len(labels), labels[lone], targets)[labels])


class _Ties:
    """The degree-preserving projection, kept as an incidence matrix."""

    def __init__(self, edges: CountedEdges, node_count: int) -> None:
        self._by_edge, self._pair_weights = degree_links(edges, node_count)
        self._by_node = self._by_edge.T.tocsr()

    def unsettled_neighbours(self, nodes: Offsets, settled: Flags) -> Offsets:
        """The nodes that share a hyperedge with these, and are not settled."""
        members = self._by_edge[np.unique(self._by_node[nodes].indices)].indices
        return np.unique(members[~settled[members]]).astype(np.int64)

    def strongest(self, nodes: Offsets, labels: Offsets, visible: Flags) -> tuple[Offsets, Offsets]:
        """The nodes tied to visible members of other communities, and each one's strongest."""
        from scipy.sparse import csr_array

        own = self._by_node[nodes]
        edges, columns = np.unique(own.indices, return_inverse=True)
        entries = own.data * self._pair_weights[own.indices], columns, own.indptr
        ties = csr_array(entries, shape=(len(nodes), len(edges)))
        ties = (ties @ self._counts(edges, labels, visible)).tocoo()
        other = ties.col != labels[nodes[ties.row]]
        rows, communities = ties.row[other], ties.col[other]
        best = largest_in_each_row(rows, communities, ties.data[other], 1)
        return nodes[rows[best]], communities[best].astype(np.int64)

    def _counts(self, edges: Offsets, labels: Offsets, visible: Flags) -> Any:
        """How many visible members each hyperedge has in each of its largest communities."""
        from scipy.sparse import csr_array

        pins = self._by_edge[edges].tocoo()
        shown = visible[pins.col]
        rows, communities, counts = count_splits(
            pins.row[shown], labels[pins.col[shown]], pins.data[shown]
        )
        kept = largest_in_each_row(rows, communities, counts, _COMMUNITIES_PER_EDGE)
        entries = counts[kept], (rows[kept], communities[kept])
        return csr_array(entries, shape=(len(edges), len(labels)))


def _merged(count: int, firsts: Offsets, seconds: Offsets) -> Offsets:
    """A new label for each label, once the given pairs are merged."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = coo_array((np.ones(len(firsts)), (firsts, seconds)), shape=(count, count))
    return connected_components(pairs, directed=False)[1].astype(np.int64)
