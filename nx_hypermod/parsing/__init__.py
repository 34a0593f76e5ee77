"""Plain Python values as hyperedges, and the signs that they were misread."""
