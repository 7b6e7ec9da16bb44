"""Figures of a fished stock."""
