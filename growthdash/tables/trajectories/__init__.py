"""Repeated sizes of the same fish, from a long or a wide table."""
