"""Figures of life histories."""
