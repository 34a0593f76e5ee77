"""The pages to explore, each of which is one file with its style, script and data inside."""
