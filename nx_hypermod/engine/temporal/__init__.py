"""Belief propagation through time: along hyperedges, and along the path of each node."""
