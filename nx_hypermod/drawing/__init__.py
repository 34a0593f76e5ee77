"""Pictures of a partition, with matplotlib."""
