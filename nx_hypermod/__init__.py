"""Hypergraph community detection for NetworkX and igraph.

The names in ``__all__`` are the public interface. Every module below is private.
"""

from .algorithms.absorb import absorb_singletons
from .algorithms.blockmodel.communities import blockmodel_communities
from .algorithms.blockmodel.fit import fit_blockmodel
from .algorithms.cliques import clique_louvain, clique_modularity, clique_projection
from .algorithms.clustering import to_vertex_clustering
from .algorithms.cuts import hyper_conductance, hyperedge_cut
from .algorithms.flow import flow_communities, flow_community, is_flow_community
from .algorithms.greedy import hyper_greedy
from .algorithms.kpartite import description_length, kpartite_blocks, kpartite_communities
from .algorithms.kumar import kumar_communities
from .algorithms.louvain import hyper_louvain, hyper_louvain_partitions
from .algorithms.modularity import hyper_modularity
from .algorithms.sweep import hyper_louvain_sweep
from .blockmodel import Blockmodel
from .convert.files.formats import read, write
from .convert.igraph import from_igraph
from .convert.incidence import from_incidence
from .convert.networkx import from_networkx
from .convert.outputs import to_igraph, to_incidence, to_labels, to_networkx
from .convert.table import from_table
from .drawing.communities import draw_communities
from .drawing.profile import draw_edge_profile
from .generators.blockmodel import blockmodel_hypergraph
from .generators.chung_lu import chung_lu_hypergraph
from .generators.kpartite import planted_kpartite
from .generators.lines import line_hypergraph
from .generators.planted import planted_hypergraph
from .hypergraph import Hypergraph

__version__ = "0.1.0"

__all__ = [
    "Blockmodel",
    "Hypergraph",
    "absorb_singletons",
    "blockmodel_communities",
    "blockmodel_hypergraph",
    "chung_lu_hypergraph",
    "clique_louvain",
    "clique_modularity",
    "clique_projection",
    "description_length",
    "draw_communities",
    "draw_edge_profile",
    "fit_blockmodel",
    "flow_communities",
    "flow_community",
    "from_igraph",
    "from_incidence",
    "from_networkx",
    "from_table",
    "hyper_conductance",
    "hyper_greedy",
    "hyper_louvain",
    "hyper_louvain_partitions",
    "hyper_louvain_sweep",
    "hyper_modularity",
    "hyperedge_cut",
    "is_flow_community",
    "kpartite_blocks",
    "kpartite_communities",
    "kumar_communities",
    "line_hypergraph",
    "planted_hypergraph",
    "planted_kpartite",
    "read",
    "to_igraph",
    "to_incidence",
    "to_labels",
    "to_networkx",
    "to_vertex_clustering",
    "write",
]
