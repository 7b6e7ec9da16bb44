"""The tab on fishing-induced evolution."""
