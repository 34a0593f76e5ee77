"""A count of communities, bounds on their sizes, and fixed nodes."""
