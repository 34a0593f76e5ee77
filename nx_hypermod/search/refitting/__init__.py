"""Fit-then-search, for a model that learns its parameters from the partition."""
