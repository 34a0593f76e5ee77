"""What the public types and methods stand on: arrays, labels, weights, checks and warnings."""
