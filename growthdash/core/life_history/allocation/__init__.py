"""Optimal allocation to reproduction (Vassor 2019)."""
