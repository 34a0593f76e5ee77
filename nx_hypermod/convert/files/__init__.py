"""Reading and writing files: one module for each format, and what the formats share."""
