"""Hypergraph community detection for NetworkX and igraph.

The names in ``__all__`` are the public interface. Every module below is private.
"""

import importlib as _importlib
import typing as _typing

__version__ = "0.1.0"

# A module is imported when a name of its own is first used, so a script loads only what it needs.
_HOMES = {
    "Blockmodel": ".blockmodel",
    "Hypergraph": ".hypergraph",
    "absorb_singletons": ".algorithms.absorb",
    "blockmodel_communities": ".algorithms.blockmodel.communities",
    "blockmodel_hypergraph": ".generators.blockmodel",
    "chung_lu_hypergraph": ".generators.chung_lu",
    "clique_louvain": ".algorithms.cliques",
    "clique_modularity": ".algorithms.cliques",
    "clique_projection": ".algorithms.cliques",
    "description_length": ".algorithms.kpartite",
    "draw_communities": ".drawing.communities",
    "draw_edge_profile": ".drawing.profile",
    "fit_blockmodel": ".algorithms.blockmodel.fit",
    "flow_communities": ".algorithms.flow",
    "flow_community": ".algorithms.flow",
    "from_igraph": ".convert.igraph",
    "from_incidence": ".convert.incidence",
    "from_networkx": ".convert.networkx",
    "from_table": ".convert.table",
    "hyper_conductance": ".algorithms.cuts",
    "hyper_greedy": ".algorithms.greedy",
    "hyper_louvain": ".algorithms.louvain",
    "hyper_louvain_partitions": ".algorithms.louvain",
    "hyper_louvain_sweep": ".algorithms.sweep",
    "hyper_modularity": ".algorithms.modularity",
    "hyperedge_cut": ".algorithms.cuts",
    "is_flow_community": ".algorithms.flow",
    "kpartite_blocks": ".algorithms.kpartite",
    "kpartite_communities": ".algorithms.kpartite",
    "kumar_communities": ".algorithms.kumar",
    "line_hypergraph": ".generators.lines",
    "planted_hypergraph": ".generators.planted",
    "planted_kpartite": ".generators.kpartite",
    "read": ".convert.files.formats",
    "to_igraph": ".convert.outputs",
    "to_incidence": ".convert.outputs",
    "to_labels": ".convert.outputs",
    "to_networkx": ".convert.outputs",
    "to_vertex_clustering": ".algorithms.clustering",
    "write": ".convert.files.formats",
}

if _typing.TYPE_CHECKING:
    from .algorithms.absorb import absorb_singletons as absorb_singletons
    from .algorithms.blockmodel.communities import blockmodel_communities as blockmodel_communities
    from .algorithms.blockmodel.fit import fit_blockmodel as fit_blockmodel
    from .algorithms.cliques import clique_louvain as clique_louvain
    from .algorithms.cliques import clique_modularity as clique_modularity
    from .algorithms.cliques import clique_projection as clique_projection
    from .algorithms.clustering import to_vertex_clustering as to_vertex_clustering
    from .algorithms.cuts import hyper_conductance as hyper_conductance
    from .algorithms.cuts import hyperedge_cut as hyperedge_cut
    from .algorithms.flow import flow_communities as flow_communities
    from .algorithms.flow import flow_community as flow_community
    from .algorithms.flow import is_flow_community as is_flow_community
    from .algorithms.greedy import hyper_greedy as hyper_greedy
    from .algorithms.kpartite import description_length as description_length
    from .algorithms.kpartite import kpartite_blocks as kpartite_blocks
    from .algorithms.kpartite import kpartite_communities as kpartite_communities
    from .algorithms.kumar import kumar_communities as kumar_communities
    from .algorithms.louvain import hyper_louvain as hyper_louvain
    from .algorithms.louvain import hyper_louvain_partitions as hyper_louvain_partitions
    from .algorithms.modularity import hyper_modularity as hyper_modularity
    from .algorithms.sweep import hyper_louvain_sweep as hyper_louvain_sweep
    from .blockmodel import Blockmodel as Blockmodel
    from .convert.files.formats import read as read
    from .convert.files.formats import write as write
    from .convert.igraph import from_igraph as from_igraph
    from .convert.incidence import from_incidence as from_incidence
    from .convert.networkx import from_networkx as from_networkx
    from .convert.outputs import to_igraph as to_igraph
    from .convert.outputs import to_incidence as to_incidence
    from .convert.outputs import to_labels as to_labels
    from .convert.outputs import to_networkx as to_networkx
    from .convert.table import from_table as from_table
    from .drawing.communities import draw_communities as draw_communities
    from .drawing.profile import draw_edge_profile as draw_edge_profile
    from .generators.blockmodel import blockmodel_hypergraph as blockmodel_hypergraph
    from .generators.chung_lu import chung_lu_hypergraph as chung_lu_hypergraph
    from .generators.kpartite import planted_kpartite as planted_kpartite
    from .generators.lines import line_hypergraph as line_hypergraph
    from .generators.planted import planted_hypergraph as planted_hypergraph
    from .hypergraph import Hypergraph as Hypergraph
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> _typing.Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(_importlib.import_module(_HOMES[name], __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
