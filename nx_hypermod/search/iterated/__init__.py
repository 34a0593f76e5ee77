"""Iterated search, for a model whose parameters are fixed."""
