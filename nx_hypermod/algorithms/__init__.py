"""The public methods, a module or a folder each, in plain Python and NumPy."""
