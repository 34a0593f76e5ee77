"""A hypergraph as arrays, which every search shares: its contraction, components and scores."""
