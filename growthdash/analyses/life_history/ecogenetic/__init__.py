"""Fishing-induced evolution in North Sea plaice."""
