"""Random hypergraphs, one model a module."""
