"""Nested partitions around the default method's result, each of which pays for itself."""
