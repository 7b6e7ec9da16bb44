"""Figures that compare species and areas."""
