"""What to compute: one method a module, in plain Python and NumPy."""
