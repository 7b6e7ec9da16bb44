"""Analyses of the evolution of growth plasticity."""
