"""Layouts and thin callbacks."""
