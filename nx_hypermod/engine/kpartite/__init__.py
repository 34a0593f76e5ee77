"""Partitions of k-partite data by description length (Liu and Murata 2011). Costs are in nats."""
