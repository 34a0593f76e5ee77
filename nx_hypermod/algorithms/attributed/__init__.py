"""The default method, where the nodes have attributes."""
