"""Communities of k-partite data, by description length (Liu and Murata 2011)."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ..convert.communities import PartitionLike, canonical_labels, label_sets
from ..convert.tuples import Tuples, as_tuples, partition_positions
from ..core.arguments import drawn_seed, switch
from ..models.kpartite import length_of
from ..parallel.progress import progress_bar
from ..search.kpartite.starts import minimise


def kpartite_communities(
    tuples: Any,
    *,
    seed: Any = None,
    columns: Sequence[Hashable] | None = None,
    nodes: Iterable[Hashable] | None = None,
    progress: bool = False,
    degree_corrected: bool = False,
) -> list[list[set[Any]]]:
    """Partition each type of node, such as users, items and tags, by `description_length`.

    Communities of different types may correspond many to many, and their numbers are found too.
    The result is one community of each type only if the search finds nothing shorter.

    Parameters
    ----------
    tuples : iterable of k-tuples, data frame, or bipartite graph
        Each tuple has one node of each of k types, for k of 2 or more. The same id in two positions
        is two nodes. Repeated tuples count once, and weights are not used.
    seed : int, random state or None
    columns : sequence, optional
        The columns of a pandas or Polars data frame that hold the types; by default, all.
    nodes : iterable, optional
        The first side of a bipartite graph, if it has no marks.
    progress : bool
        Count the descents on standard error.
    degree_corrected : bool
        Let the nodes of a community differ in how busy they are. Choose it where some nodes are in
        far more tuples than others, as in tagging; the default then sorts them by popularity.

    Returns
    -------
    list of partitions
        One for each position. Each is a list of sets, largest first.

    Examples
    --------
    >>> G = nx.davis_southern_women_graph()
    >>> women, events = hm.kpartite_communities(G, seed=0)
    >>> [len(community) for community in women], [len(community) for community in events]
    ([9, 9], [6, 5, 3])
    """
    data = as_tuples(tuples, columns, nodes).corrected(switch("degree_corrected", degree_corrected))
    return kpartite_partitions(data, seed, progress)


def kpartite_partitions(data: Tuples, seed: Any, progress: bool) -> list[list[set[Any]]]:
    """`kpartite_communities` of tuples that have been read."""
    rng = np.random.default_rng(drawn_seed(seed))
    with progress_bar(progress, "Searching", "descent") as advance:
        found = minimise(data.relation, rng, advance)
    return [label_sets(own, labels) for own, labels in zip(data.types, found, strict=True)]


def description_length(
    tuples: Any,
    partitions: Iterable[PartitionLike],
    *,
    columns: Sequence[Hashable] | None = None,
    nodes: Iterable[Hashable] | None = None,
    degree_corrected: bool = False,
) -> float:
    """The bits that it takes to describe m distinct tuples by their blocks. Fewer is better.

    Type t has ``n_t`` nodes in ``c_t`` communities. A block is one community of each type; it has
    N cells, the product of their sizes, and A of them are filled. The length is::

        sum_t n_t log2(c_t) + prod_t(c_t) log2(m + 1) + sum_blocks log2 C(N, A)

    The degree-corrected length (Peixoto 2017) states each node's degree k apart. With e for a
    community's degree, B blocks in all and F of them filled, it is::

        sum_t [n_t log2(c_t) + log2 C(n_t + m - 1, m)] + log2[min(B, m) C(B, F) C(m - 1, F - 1)]
            + sum_communities log2(e!) - sum_blocks log2(A!) - sum_nodes log2(k!)

    Parameters
    ----------
    tuples, columns, nodes, degree_corrected
        As in `kpartite_communities`.
    partitions : sequence
        For each position, sets of nodes or a ``{node: label}`` mapping. Empty sets do not count.

    Examples
    --------
    >>> G = nx.davis_southern_women_graph()
    >>> round(hm.description_length(G, [[G.graph["top"]], [G.graph["bottom"]]]), 3)
    238.332
    >>> round(hm.description_length(G, hm.kpartite_communities(G, seed=0)), 3)
    220.943
    """
    data = as_tuples(tuples, columns, nodes).corrected(switch("degree_corrected", degree_corrected))
    labels = list(map(canonical_labels, partition_positions(data, partitions)))
    return length_of(data.relation, labels) / math.log(2) if data.types else 0.0


def kpartite_blocks(
    tuples: Any,
    partitions: Iterable[PartitionLike],
    *,
    columns: Sequence[Hashable] | None = None,
    nodes: Iterable[Hashable] | None = None,
) -> list[dict[str, Any]]:
    """Which communities go with which: the blocks that hold a tuple, the fullest first.

    The parameters are those of `description_length`.

    Returns
    -------
    list of dicts, which ``pandas.DataFrame`` takes
        "communities" has the position of the block's community in each partition; for a mapping,
        as `to_labels` numbers them. "count" is its distinct tuples, "cells" the product of its
        communities' sizes, and "density" the first over the second.

    Examples
    --------
    >>> tuples = [("ann", "x"), ("bo", "x"), ("bo", "y"), ("cy", "y")]
    >>> for block in hm.kpartite_blocks(tuples, [[{"ann", "bo"}, {"cy"}], [{"x"}, {"y"}]]):
    ...     print(block)
    {'communities': (0, 0), 'count': 2, 'cells': 2, 'density': 1.0}
    {'communities': (0, 1), 'count': 1, 'cells': 2, 'density': 0.5}
    {'communities': (1, 1), 'count': 1, 'cells': 1, 'density': 1.0}
    """
    data = as_tuples(tuples, columns, nodes)
    labels = [own.astype(np.uint32) for own in partition_positions(data, partitions)]
    if not data.types:
        return []
    reduced = data.relation.reduced(labels)
    sizes = [own.astype(np.int64).tolist() for own in reduced.sizes]
    order = (-reduced.counts).argsort(kind="stable")
    rows = zip(*(members[order].tolist() for members in reduced.members), strict=True)
    blocks = []
    for row, count in zip(rows, reduced.counts[order].astype(np.int64).tolist(), strict=True):
        cells = math.prod(own[community] for own, community in zip(sizes, row, strict=True))
        blocks.append(
            {"communities": row, "count": count, "cells": cells, "density": count / cells}
        )
    return blocks
