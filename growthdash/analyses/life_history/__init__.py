"""Analyses of life histories."""
