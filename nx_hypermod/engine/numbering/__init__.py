"""Giving equal things equal numbers, quickly enough for a large file."""
