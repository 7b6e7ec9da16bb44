"""The controls that choose, read and filter a file of fish."""
