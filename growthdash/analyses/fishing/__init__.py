"""Analyses of a fished stock."""
