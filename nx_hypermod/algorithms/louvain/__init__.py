"""Maximising hypergraph modularity, by Louvain with the refinement of Leiden."""
