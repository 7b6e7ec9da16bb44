"""Catch options for a user's stock."""
