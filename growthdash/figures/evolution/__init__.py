"""Figures of the evolution of growth plasticity."""
