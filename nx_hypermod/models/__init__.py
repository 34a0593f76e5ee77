"""What a good partition is. `contract` says what a search may ask of a model."""
