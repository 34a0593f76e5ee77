"""Flow communities: minimum cuts around a source, and peeling. All weights here are integers."""
