"""The life-history page and its three tabs."""
