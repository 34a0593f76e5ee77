"""Blockmodels whose rate may be any function of how an edge is split."""
