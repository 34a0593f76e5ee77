"""The Louvain search, with the refinement of Leiden, for any credit table and tax."""
