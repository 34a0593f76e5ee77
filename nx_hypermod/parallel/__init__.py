"""Where runs take place, and how they are watched: threads, Dask and progress bars."""
