"""Inference in the degree-corrected hypergraph blockmodel (Chodrow, Veldt and Benson 2021)."""
