"""Communities through time, and the events in their lives."""
