"""A short title for each community, from what its members are called."""
