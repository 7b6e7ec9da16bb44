"""Figures of the traits estimated from growth trajectories."""
