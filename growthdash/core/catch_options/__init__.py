"""Projections of a stock at age under different ways of fishing it."""
