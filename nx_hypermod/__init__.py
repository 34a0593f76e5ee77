"""Hypergraph community detection for NetworkX and igraph.

Begin with `find_communities`. It is for data that is made of groups, such as baskets of products
or the authors of papers. The members are called nodes, and the groups hyperedges. It needs no
tuning, and takes a bipartite graph, or a list of lists, as it is:

>>> import networkx as nx
>>> import nx_hypermod as hm
>>> found = hm.find_communities(nx.davis_southern_women_graph(), seed=0)
>>> [len(community) for community in found]  # a list of sets, as in NetworkX
[9, 9]
>>> found.evidence > 0  # so they are better than chance
True
>>> found.write("women.html")  # a page to explore; or .csv, .xlsx, or .gexf for Gephi

Where to go next, with ``help(hm.read)`` and so on for the details:

- `read` and `from_table` load a file or a data frame.
- `Communities` is the result, with its labels, its summary and its coarser and finer levels.
- `temporal_communities` follows the communities through time.
- `local_community` finds the community around one node.
- `hyper_louvain`, `clique_louvain`, `blockmodel_communities` and `kpartite_communities` are the
  published methods.

The names in ``__all__`` are the public interface. Every module below is private.
"""

from importlib import resources as _resources

from lazy_loader import attach_stub as _attach_stub

__version__ = "0.2.0"

# A module is imported when a name of its own is first used, so a script loads only what it needs.
with _resources.as_file(_resources.files(__name__) / "__init__.pyi") as _stub:  # even in a zip
    __getattr__, __dir__, __all__ = _attach_stub(__name__, str(_stub))
