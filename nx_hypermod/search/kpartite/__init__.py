"""Minimising the description length of k-partite data."""
