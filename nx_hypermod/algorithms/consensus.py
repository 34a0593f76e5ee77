"""One partition from many runs, and how sure it is of each node."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..convert.communities import label_sets, partition_labels
from ..convert.constraints import CONSTRAINTS, checked_constraints
from ..convert.dispatch import as_incidence
from ..convert.provenance import provenance_of
from ..convert.sides import two_sided
from ..core.arguments import drawn_seed, whole_number
from ..core.counted_edges import CountedEdges, counted_edges
from ..core.incidence import Incidence, lone_nodes
from ..core.rounding import share_of
from ..core.splits import pluralities
from ..engine.arrays import Floats, Ids
from ..hypergraph import Hypergraph
from ..models.median import Median
from ..models.projection.ties import ties_of
from ..parallel.monitor import Monitor
from ..parallel.pool import worker_pool
from ..parallel.threads import checked_n_jobs
from ..search.constraints import Constraints
from ..search.iterated.effort import maximise_here
from .bipartite import bipartite_louvain
from .blockmodel.communities import blockmodel_communities


def consensus_communities(
    G: Any,
    method: Callable[..., Any] | None = None,
    *,
    runs: int = 20,
    seed: Any = None,
    nodes: Iterable[Hashable] | None = None,
    weight: Hashable | None = "weight",
    progress: bool = False,
    n_jobs: int | None = None,
) -> tuple[list[set[Any]], dict[Any, float]]:
    """Run a method with many seeds, and keep together the nodes that most runs do.

    The result is the partition found to differ least from the runs, counted in pairs of nodes. It
    depends on the seed far less than one run does.

    Parameters
    ----------
    G, nodes, weight
        As in `hyper_modularity`.
    method : function, optional
        It is called as ``method(H, seed=...)``. The default is the search of `find_communities`.
        The constraints of that function bind the consensus too, and so do those that another is
        given by ``functools.partial``. With `bipartite_louvain`, the result covers both sides.
    runs : int
    seed : int, random state or None
    progress : bool
    n_jobs : int, optional
        Threads for the runs. Under joblib's Dask backend they go to the cluster instead. The
        result is the same.

    Returns
    -------
    list of sets
        Largest first.
    ``{node: confidence}``
        From 0 to 1: the share of the runs that agree on the node, times the chance that its own
        community would still have most of its ties if its hyperedges were drawn again. It ranks
        the nodes, and is no test of the communities against chance.

    Examples
    --------
    >>> G = nx.barbell_graph(5, 1)  # node 5 lies between two cliques
    >>> communities, confidence = hm.consensus_communities(G, hm.clique_louvain, seed=0)
    >>> len(communities), confidence[0], confidence[5] < 0.9
    (2, 1.0, True)
    """
    runs, n_jobs = whole_number("runs", runs), checked_n_jobs(n_jobs)
    method = method or blockmodel_communities
    if not callable(method):
        raise TypeError(f"method must be a function, such as hyper_louvain, not {method!r}")
    seeds = np.random.default_rng(drawn_seed(seed)).integers(2**62, size=runs + 1).tolist()
    if is_two_sided := getattr(method, "func", method) is bipartite_louvain:
        incidence, items = two_sided(G, nodes, weight)
    else:
        incidence = items = as_incidence(G, nodes, weight, pin_weights="all")
    task = _Task(Hypergraph._from_incidence(incidence), method, is_two_sided)
    with worker_pool(task, n_jobs, runs, 1, progress) as pool:
        partitions, carried = zip(*pool.run_all([partial(_run, x) for x in seeds[1:]]), strict=True)
    # A plain list carries nothing, so then only a ``partial`` shows what was asked for.
    asked = map(getattr(method, "keywords", {}).get, CONSTRAINTS)
    constraints = carried[0] or checked_constraints(items, *asked)
    labels = _median(partitions, constraints, seeds[0])
    edges = _memberships(incidence) if is_two_sided else counted_edges(incidence)
    confidence = (_agreement(partitions, labels) * _support(edges, labels)).tolist()
    return label_sets(items, labels), dict(zip(items.nodes, confidence, strict=True))


class _Task(NamedTuple):
    H: Hypergraph
    method: Callable[..., Any]
    is_two_sided: bool


def _run(seed: int, task: _Task, monitor: Monitor) -> tuple[Ids, Constraints | None]:
    """The labels of one run, and any constraints that its result carries."""
    items: Incidence = task.H._incidence
    if task.is_two_sided:
        items = lone_nodes((*items.nodes, *items.edge_vertices()))
    monitor.on_level()
    found = task.method(task.H, seed=seed)
    labels, known = partition_labels(items, found), provenance_of(found)
    monitor.on_pass()
    if known is None or known.incidence.nodes != items.nodes:
        return labels, None
    return labels, known.constraints


def _median(partitions: Sequence[Ids], constraints: Constraints | None, seed: int) -> Ids:
    """It starts from the run that is nearest to the others."""
    if all(labels.max(initial=0) + 1 >= len(labels) for labels in partitions):
        return partitions[0]
    model = Median(partitions)
    start = max(partitions, key=lambda labels: model.fit(labels).score)
    return maximise_here(model, constraints, start, 1, seed, Monitor())


def _agreement(partitions: Sequence[Ids], labels: Ids) -> Floats:
    """The share of the runs that put a node with the bulk of its community, or left it alone."""
    sizes, votes = np.bincount(labels), np.zeros(len(labels))
    for run in partitions:
        is_with_bulk = run == pluralities(labels, run, len(sizes))[labels]
        votes += np.where(sizes[labels] > 1, is_with_bulk, np.bincount(run)[run] == 1)
    return votes / len(partitions)


def _support(edges: CountedEdges, labels: Ids) -> Floats:
    """The chance that a node's own community would still lead if its hyperedges were drawn again.

    With shares a and b of its n hyperedges' ties inside and to the runner-up, the lead ``a - b`` is
    about normal, with the variance ``(a + b - (a - b)**2) / n``. A lone node has no lead to lose.
    """
    from scipy.special import ndtr

    ties = ties_of(edges, labels.astype(np.int64))
    own, rival = ties.shares_inside(), share_of(ties.runners_up()[1], ties.totals)
    draws = np.maximum(np.bincount(edges.pins, minlength=len(labels)), 1)
    spread = np.sqrt(np.maximum(own + rival - (own - rival) ** 2, 1e-12) / draws)
    return np.where(
        (rival > 0) & (np.bincount(labels)[labels] > 1), ndtr((own - rival) / spread), 1.0
    )


def _memberships(incidence: Incidence) -> CountedEdges:
    """Each as a pair of vertices of the bipartite graph."""
    ends = incidence.pins, incidence.pin_edges() + len(incidence.nodes)
    pins = np.column_stack(ends).ravel().astype(np.uint32)
    return CountedEdges(np.full(len(incidence.pins), 2), pins, incidence.pin_weights_or_ones())
