"""The methods that compare.py runs. Each prepares its input, and returns the call to time."""

import random
from functools import partial

import numpy as np
import scipy.sparse as sp

import nx_hypermod as hm


def ours(method, H: hm.Hypergraph, **options):
    hm.hyper_louvain([range(9)] * 999)  # compiles, or loads what was compiled
    return partial(method, H, seed=0, **options)


def projection(incidence):
    """The degree-preserving clique projection, as an upper triangle."""
    scaled = incidence @ sp.diags_array(1 / (incidence.sum(axis=0) - 1))
    return sp.triu(scaled @ incidence.T, k=1, format="coo")


def igraph_leiden(H: hm.Hypergraph):
    import igraph

    igraph.Graph(edges=np.array([[0, 1]]))  # its first call imports more
    incidence = hm.to_incidence(H)

    def call():
        random.seed(0)  # igraph draws from Python's generator
        ties = projection(incidence)
        graph = igraph.Graph(n=len(H), edges=np.column_stack(ties.coords))
        found = graph.community_leiden("modularity", weights=ties.data, n_iterations=2)
        return dict(zip(H, found.membership, strict=True))

    return call


def networkx_louvain(H: hm.Hypergraph):
    import networkx as nx

    incidence = hm.to_incidence(H)

    def call():
        G = nx.from_scipy_sparse_array(projection(incidence))
        return [
            {H.nodes[v] for v in found} for found in nx.community.louvain_communities(G, seed=0)
        ]

    return call


def hypernetx_kumar(H: hm.Hypergraph):
    import hypernetx
    from hypernetx.algorithms.clustering.hypergraph_modularity import kumar

    theirs = hypernetx.Hypergraph({e: set(edge) for e, edge in H.edges.items()})

    def call():
        random.seed(0)
        return kumar(theirs)

    return call


METHODS = {
    "strict": partial(ours, hm.hyper_louvain),
    "linear": partial(ours, hm.hyper_louvain, rule="linear"),
    "blockmodel": partial(ours, hm.blockmodel_communities),
    "all_or_nothing": partial(ours, hm.blockmodel_communities, affinity="all_or_nothing"),
    "igraph": igraph_leiden,
    "networkx": networkx_louvain,
    "hypernetx": hypernetx_kumar,
}
