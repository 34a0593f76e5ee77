"""Hypergraph community detection for NetworkX and igraph.

Begin with `find_communities`, which needs no tuning and takes a bipartite graph as it is.

The names in ``__all__`` are the public interface. Every module below is private.
"""

from importlib import resources as _resources

from lazy_loader import attach_stub as _attach_stub

__version__ = "0.2.0"

# A module is imported when a name of its own is first used, so a script loads only what it needs.
with _resources.as_file(_resources.files(__name__) / "__init__.pyi") as _stub:  # even in a zip
    __getattr__, __dir__, __all__ = _attach_stub(__name__, str(_stub))
