"""Figures of a population with plastic growth."""
