"""The evidence for a partition against chance, and the search for the one that has the most."""
