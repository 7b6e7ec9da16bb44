"""The page on which growth curves are fitted to a file."""
