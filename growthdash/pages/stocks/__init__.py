"""The page that compares stocks."""
