"""How to look for a good partition. The tuned numbers are in `tuning`."""
