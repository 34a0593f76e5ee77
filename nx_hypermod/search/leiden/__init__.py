"""The optimiser: node moves and Leiden iterations, with or without constraints."""
