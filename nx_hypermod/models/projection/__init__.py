"""The clique projection, in every form that we use it."""
