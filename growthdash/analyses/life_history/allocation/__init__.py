"""Optimal allocation to reproduction: requests, results and their wording."""
