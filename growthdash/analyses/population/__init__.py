"""Analyses of a population with plastic growth."""
