"""Following communities through time."""
