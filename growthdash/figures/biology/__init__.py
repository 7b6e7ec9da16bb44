"""Figures of weight, maturity, ages, mortality and readers."""
