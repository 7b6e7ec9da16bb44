"""Figures of a stock's past and of its projections."""
