"""Workspaces: every page's settings, and the data that they refer to, in one file."""
