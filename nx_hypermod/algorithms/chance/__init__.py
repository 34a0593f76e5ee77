"""Whether communities are real: their evidence, and tests by shuffling."""
