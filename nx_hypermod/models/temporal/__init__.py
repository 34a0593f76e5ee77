"""The evidence at each time, and what it costs that nodes change their communities."""
