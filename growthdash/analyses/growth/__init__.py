"""Fit a growth model to a dataset, and put the result in words and tables."""
