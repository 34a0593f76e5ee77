"""The methods that compare.py and recovery.py run.

Each prepares its input, and returns the call to time. That gives a partition, or an array with a
label for each node and then, perhaps, for each hyperedge.
"""

import random
from collections import defaultdict
from functools import partial

import numpy as np
import scipy.sparse as sp

import nx_hypermod as hm


def ours(method, H: hm.Hypergraph, seed: int, **options):
    return partial(method, H, seed=seed, **options)


def projection(incidence):
    """The degree-preserving clique projection, as an upper triangle."""
    scaled = incidence @ sp.diags_array(1 / (incidence.sum(axis=0) - 1))
    return sp.triu(scaled @ incidence.T, k=1, format="coo")


def igraph_leiden(H: hm.Hypergraph, seed: int):
    import igraph

    igraph.Graph(edges=np.array([[0, 1]]))  # its first call imports more
    incidence = hm.to_incidence(H)

    def call():
        random.seed(seed)  # igraph draws from Python's generator
        ties = projection(incidence)
        graph = igraph.Graph(n=len(H), edges=np.column_stack(ties.coords))
        found = graph.community_leiden("modularity", weights=ties.data, n_iterations=2)
        return np.array(found.membership)

    return call


def networkx_louvain(H: hm.Hypergraph, seed: int):
    import networkx as nx

    incidence = hm.to_incidence(H)

    def call():
        G = nx.from_scipy_sparse_array(projection(incidence))
        return [
            {H.nodes[v] for v in found} for found in nx.community.louvain_communities(G, seed=seed)
        ]

    return call


def hypernetx_kumar(H: hm.Hypergraph, seed: int):
    import hypernetx
    from hypernetx.algorithms.clustering.hypergraph_modularity import kumar

    theirs = hypernetx.Hypergraph({e: set(edge) for e, edge in H.edges.items()})

    def call():
        random.seed(seed)
        return kumar(theirs)

    return call


def networkit_louvain(H: hm.Hypergraph, seed: int):
    """Louvain on the bipartite graph as a plain one, on one thread."""
    import networkit

    networkit.setNumberOfThreads(1)
    incidence = hm.to_incidence(H).tocoo()
    ends = incidence.row.astype(np.uint64), len(H) + incidence.col.astype(np.uint64)

    def call():
        networkit.setSeed(seed, False)
        graph = networkit.GraphFromCoo((np.ones(incidence.nnz), ends), n=sum(incidence.shape))
        return np.array(networkit.community.PLM(graph, False).run().getPartition().getVector())

    return call


def sknetwork_louvain(H: hm.Hypergraph, seed: int):
    """Louvain on Barber's modularity."""
    from sknetwork.clustering import Louvain

    incidence = sp.csr_matrix(hm.to_incidence(H), dtype=float)

    def call():
        louvain = Louvain(
            shuffle_nodes=True, random_state=seed, return_probs=False, return_aggregate=False
        )
        louvain.fit(incidence, force_bipartite=True)
        return np.r_[louvain.labels_row_, louvain.labels_col_]

    return call


def bipartite_infomap(H: hm.Hypergraph, seed: int):
    from infomap import Infomap

    incidence = hm.to_incidence(H).tocoo()
    links = list(zip(incidence.row.tolist(), (len(H) + incidence.col).tolist(), strict=True))

    def call():
        infomap = Infomap(two_level=True, silent=True, seed=seed + 1)  # it refuses 0
        infomap.bipartite_start_id = len(H)
        infomap.add_links(links)
        infomap.run()
        modules = infomap.get_modules()
        return np.array([modules[node] for node in range(len(H))])

    return call


def spectral(H: hm.Hypergraph, seed: int, count: int):
    """k-means on the leading singular vectors, with degrees raised by their mean. It needs k."""
    from sklearn.cluster import KMeans
    from sklearn.preprocessing import normalize
    from sklearn.utils.extmath import randomized_svd

    incidence = hm.to_incidence(H).astype(float)

    def call():
        left, right = (
            sp.diags_array((sums + sums.mean()) ** -0.5)
            for sums in (incidence.sum(axis=1), incidence.sum(axis=0))
        )
        vectors = randomized_svd(left @ incidence @ right, count, n_iter=30, random_state=seed)[0]
        return KMeans(count, n_init=10, random_state=seed).fit_predict(normalize(vectors))

    return call


def node_sets(H: hm.Hypergraph, found) -> list[set]:
    """The communities of the nodes, for what any method gives."""
    if not isinstance(found, np.ndarray):
        found = np.array(list(hm.to_labels(H, found).values()))
    members = defaultdict(set)
    for node, label in zip(H, found[: len(H)].tolist(), strict=True):
        members[label].add(node)
    return list(members.values())


METHODS = {
    "strict": partial(ours, hm.hyper_louvain),
    "linear": partial(ours, hm.hyper_louvain, rule="linear"),
    "blockmodel": partial(ours, hm.find_communities),
    "all_or_nothing": partial(ours, hm.blockmodel_communities, affinity="all_or_nothing"),
    "clique": partial(ours, hm.clique_louvain),
    "bipartite": partial(ours, hm.bipartite_louvain),
    "networkit": networkit_louvain,
    "sknetwork": sknetwork_louvain,
    "infomap": bipartite_infomap,
    "igraph": igraph_leiden,
    "networkx": networkx_louvain,
    "hypernetx": hypernetx_kumar,
}
