"""The page of catch options."""
