"""The one call to know."""

from collections.abc import Hashable, Iterable
from typing import Any

from .algorithms.attributed.evident import most_evident_with
from .algorithms.louvain.optimiser import search_options, starting_labels
from .communities import Communities
from .convert.attributes.arguments import Kinds, node_attributes
from .convert.communities import PartitionLike, canonical_labels
from .convert.dispatch import as_incidence
from .convert.provenance import Provenance, call_line


def find_communities(
    G: Any,
    *,
    attributes: Any = None,
    n_communities: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    fixed: PartitionLike | None = None,
    initial: PartitionLike | None = None,
    effort: int = 1,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
    attribute_kinds: Kinds = None,
    attribute_key: Hashable | None = None,
) -> Communities:
    """Find the communities that best explain which nodes occur together, with nothing to tune.

    It tries many resolutions, learns which sizes of hyperedge matter, and returns the partition
    with the most `community_evidence`, counting 2% extra for each doubling of the number of
    communities. If none is better than chance, it warns, and returns that of `clique_louvain`.
    Large connected components are searched apart, so that none changes another.

    Parameters
    ----------
    G : Hypergraph, graph, sparse matrix or collection of hyperedges
        A NetworkX or igraph graph may be bipartite, with the nodes on one side and their groups on
        the other. To start from a file or a data frame, use `read` or `from_table`.
    attributes : data frame, mapping by node, matrix, or names, optional
        What is known about the nodes: categories, numbers, text, tags or embeddings. Some may be
        missing. A frame is matched by its index or by a column of nodes. The rows of a dense or
        sparse matrix follow the order of the nodes, or of `nodes`. Names are those of the nodes'
        own attributes. Each counts as far as the hyperedges bear it out, and in full if they have
        no communities of their own.
    n_communities : int, optional
        Return exactly this many, by merging the nearest groups or by dividing groups. By default
        the data decides.
    min_size, max_size : int, optional
        The fewest and the most nodes in a community.
    fixed : ``{node: label}`` or sets of nodes, optional
        Nodes with one label stay together, and those with different labels stay apart. If there
        are `n_communities` labels, they spread from their nodes.
    initial : partition, optional
        Start from this partition, such as last month's. It may lack some nodes, and hold others
        that have since left.
    effort : int
        Try about this many times as many partitions.
    seed : int, random state or None
        The same seed gives the same result.
    nodes : iterable, optional
        The side of a bipartite graph that holds the nodes, if its marks do not say.
    weight : str or None
        The attribute that holds the hyperedges' weights. A weight, a membership weight or a number
        of repeats counts by its logarithm. None ignores weights.
    progress : bool
        Count the steps on standard error.
    n_jobs : int, optional
        Threads, as joblib counts them. The result is the same.
    attribute_kinds : ``{name: kind}`` or one kind for all, optional
        "category", "number", "text", "tags" or "embedding"; or "id", to ignore one. By default
        the values decide.
    attribute_key : column name, optional
        The column of a frame of `attributes` that holds the nodes, if that is not clear.

    Returns
    -------
    Communities
        A list of sets, largest first, in which every node is in one set. It also has ``.labels``,
        ``.edge_labels``, ``.evidence``, ``.sources``, ``.summary()`` and ``.write(path)``; and
        ``.levels``, which are the coarser and finer partitions that the data has.

    Warns
    -----
    NoStructureWarning
        If the result, under any constraints, is no better than chance.

    Raises
    ------
    ValueError
        If no partition meets `n_communities`, `min_size`, `max_size` and `fixed`; or if the
        `attributes` match no node, have the wrong number of rows, or hold an infinite value.

    Notes
    -----
    **Matching attributes to nodes.** A frame's key is a column named "node", or else an index that
    has a name or holds labels. Failing those, it is the column that names the most nodes, or
    pandas' row numbers if they name more. Where that choice is in doubt, a warning says which was
    taken. A node with no row has missing values, and a row with no node is ignored.

    **The kind of an attribute** is the first of these that fits. Text that spells numbers, amounts
    such as ``$4.50``, dates such as ``2024-12-31`` or lists of numbers is read as those. None, NaN,
    blank text, an empty list and a vector of zeros are missing values.

    - "category", if the frame's type says so, or if it has numbers with at most 20 values, which
      each come twice on average.
    - "embedding": lists of numbers that are not all whole, or that repeat. Its 32 main directions
      count.
    - "tags": other lists and sets, or text that is a list such as ``a; b``.
    - "id": whole numbers that all differ, and are evenly spaced or too close for that to be chance;
      or single words that all differ.
    - "number": other numbers, dates and durations. Outliers are drawn in, and columns that say the
      same share one weight.
    - "text": phrases, if most of them differ or they are long. Letter case is ignored, and Chinese,
      Japanese and Thai are cut into pairs of characters.
    - "category": anything else.

    A matrix of up to 10 columns is that many attributes. A wider one is a single attribute: tags,
    if at least three quarters of it is 0 or all its other values are equal, and otherwise an
    embedding. More than 64 columns of numbers in a frame are taken as such a matrix. Neighbouring
    columns of 0 and 1 that exclude each other, as ``pandas.get_dummies`` makes, are one category.

    Examples
    --------
    >>> H, groups = hm.planted_hypergraph(200, 8000, group_size=50, seed=0)
    >>> found = hm.find_communities(H, seed=0)
    >>> found == groups, found.evidence > 0
    (True, True)
    >>> [len(community) for community in hm.find_communities(H, n_communities=2, seed=0)]
    [100, 100]
    """
    options = search_options(1, 1e-7, seed, effort, progress, n_jobs)
    incidence = as_incidence(G, nodes, weight, keep_attributes=True, pin_weights="all")
    start = starting_labels(incidence, initial)
    options = options.within(incidence, n_communities, min_size, max_size, fixed)
    own = node_attributes(incidence, attributes, attribute_kinds, attribute_key, nodes)
    best, own = most_evident_with(incidence, own, start, options)
    bits = None if any(attribute.counts for attribute in own) else best.bits
    call = call_line(
        find_communities,
        attributes=attributes,
        attribute_kinds=attribute_kinds,
        attribute_key=attribute_key,
        n_communities=n_communities,
        min_size=min_size,
        max_size=max_size,
        fixed=fixed,
        initial=initial,
        nodes=nodes,
        weight=weight,
        effort=effort,
        seed=seed,
    )
    labels = canonical_labels(best.labels)
    known = Provenance(incidence, labels, bits, options.constraints, own, call)
    return Communities._found(known, options)
