"""What is known about the nodes, as further evidence for a partition."""
