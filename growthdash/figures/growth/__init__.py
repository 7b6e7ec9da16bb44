"""Figures of growth fits."""
