"""The search engine: arrays and scalars in, arrays out. It imports nothing from the rest."""
